import networkx as nx
import numpy as np
import pandas as pd
import pytest

from mmbp.formats.memory import from_arrays, from_frame, from_networkx
from mmbp.problem.errors import InputError
from tests.formats.listing import edges_of


@pytest.mark.parametrize("kind", [np.float64, np.float32, object])
def test_floats_are_read_as_they_print(kind):
    instance = from_arrays(np.array([[0, 1], [3, 2]]), np.array([[3.9, 1], [0.1, -2]], kind))
    assert edges_of(instance) == ["0-1 3.9 1", "2-3 0.1 -2"]


def test_large_integers_stay_exact_beside_floats():
    assert edges_of(from_arrays([(0, 1)], [[2**53 + 1, 0.5]])) == [f"0-1 {2**53 + 1} 0.5"]


def test_n_adds_isolated_vertices():
    assert list(from_arrays([(3, 1)], n=4).labels) == [0, 1, 2, 3]
    assert from_arrays([], n=4).weights.shape == (0, 1)


def test_the_rules_of_files_apply(notes):
    edges = [("a", "b"), ("b", "b"), ("a", "b")]
    with pytest.raises(InputError, match="row 0 and row 2"):
        from_arrays(edges, note=notes.append)
    assert edges_of(from_arrays(edges, [1, 2, 3], duplicates="sum", note=notes.append)) == ["a-b 4"]
    assert "dropped 1 loop" in notes[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"edges": [(0, 1, 2)]}, "pairs of vertices"),
        ({"edges": [(0, 1), (2,)]}, "pairs of vertices"),
        ({"edges": [(0, None)]}, "vertex is missing"),
        ({"edges": [(0, 1)], "weights": [1, 2]}, "rows of weights"),
        ({"edges": [(0, 1)], "weights": np.array([np.nan])}, "row 0: the weight 'nan'"),
        ({"edges": [(0, 4)], "n": 4}, "vertex 4 is out of range"),
        ({"edges": [(0, 1)], "n": 10**12}, "pass the limit"),
        ({"edges": [(0, 1)], "weights": np.array([2**64 - 1], np.uint64)}, "too large"),
        ({"edges": [(0, 1)], "criteria": ["a", "b"]}, "2 criteria"),
    ],
)
def test_bad_arrays_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        from_arrays(**arguments)


def test_a_frame_names_its_vertices_and_criteria(notes):
    frame = pd.DataFrame({"why": "x", "from": ["7", "8"], "to": ["9", "10"], "heat": [1.5, 2], "wires": [3, 4]})
    instance = from_frame(frame, note=notes.append)
    assert (instance.labels, instance.criteria) == (("7", "9", "8", "10"), ("heat", "wires"))
    assert edges_of(instance) == ["10-8 2 4", "7-9 1.5 3"]
    assert "'why'" in notes[0]
    assert from_frame(frame, weights=["wires"]).weights.tolist() == [[3], [4]]


@pytest.mark.parametrize(("column", "message"), [("b", "row 1: a vertex"), ("w", "row 1: the weight")])
def test_a_gap_in_a_frame_is_refused(column, message):
    frame = pd.DataFrame({"a": [1, 2], "b": [2, 3], "w": [1, 2]}, dtype="Int64")
    frame.loc[1, column] = pd.NA
    with pytest.raises(InputError, match=message):
        from_frame(frame)


def test_a_networkx_graph_keeps_its_isolated_vertices_and_attributes():
    graph = nx.Graph([("a", "b", {"heat": 1.5, "wires": 2}), ("b", "c", {"wires": 3, "heat": 4})])
    graph.add_node("alone")
    instance = from_networkx(graph)
    assert (instance.n, instance.criteria) == (4, ("heat", "wires"))
    assert edges_of(instance) == ["a-b 1.5 2", "b-c 4 3"]


def test_a_directed_networkx_graph_follows_the_rule_for_pairs():
    assert edges_of(from_networkx(nx.path_graph(2).to_directed())) == ["0-1 1"]


def test_an_attribute_that_an_edge_lacks_is_refused():
    with pytest.raises(InputError, match="'weight'"):
        from_networkx(nx.Graph([(0, 1, {"weight": 2}), (1, 2, {})]))


def test_a_column_called_row_that_repeats_is_no_index():
    frame = pd.DataFrame({"row": [0, 0, 1], "col": [1, 2, 2], "w": [5, 6, 7]})
    assert edges_of(from_frame(frame)) == ["0-1 5", "0-2 6", "1-2 7"]


def test_columns_may_be_given_as_a_slice_of_the_frames_own():
    frame = pd.DataFrame({"p": ["A"], "q": ["B"], "x": [1], "y": [2]})
    assert edges_of(from_frame(frame, ends=frame.columns[:2], weights=frame.columns[2:])) == ["A-B 1 2"]
