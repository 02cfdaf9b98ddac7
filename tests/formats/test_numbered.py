"""The formats that declare their size: native, METIS, DIMACS and Matrix Market."""

import pytest

from mmbp.problem.errors import InputError
from tests.formats.listing import edges_of

MTX = "%%MatrixMarket matrix "
WEIGHTED = {
    "native": "5 3\n1 2 5\n2 3 -6\n3 4 7\n",
    "native with comments": "# path\n5 3 \n% first\n1\t2\t5.0 # heavy\n\n3 2 -6\n3 4 .7e1\n",
    "native from a spreadsheet": "5;3;\n1;2;5,0\n2;3;-6\n3;4;7\n",
    "metis": "% path\n5 3 1\n2 5\n1 5 3 -6\n2 -6 4 7\n3 7\n\n",
    "metis with vertex weights": "5 3 011 2\n9 9 2 5\n9 9 1 5 3 -6\n9 9 2 -6 4 7\n9 9 3 7\n9 9\n",
    "dimacs": "c path\np edge 5 3\nn 1 9\ne 1 2 5\ne 2 3 -6\ne 3 4 7\n",
    "mtx": MTX + "coordinate integer symmetric\n% path\n5 5 4\n1 1 9\n2 1 5\n3 2 -6\n4 3 7\n",
    "dense mtx": MTX + "array real symmetric\n5 5\n" + "0 5 0 0 0 0 -6 0 0 0 7 0 0 0 0.0\n".replace(" ", "\n"),
}
UNWEIGHTED = {
    "native from savetxt": "5 3\n" + "".join(f"{v:.18e} {v + 1:.18e}\n" for v in (1, 2, 3)),
    "native": "5 3\n1 2\n2 3\n3 4\n",
    "metis": "5 3\n2\n1 3\n2 4\n3\n\n",
    "dimacs counting lines": "p edge 5 4\ne 1 2\ne 2 1\ne 2 3\ne 3 4\n",
    "dimacs counting edges": "p col 5 3\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 3 4\ne 4 3\n",
    "mtx": MTX + "coordinate pattern general\n5 5 3\n1 2\n2 3\n3 4\n",
}
CYCLE = "5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n"


@pytest.mark.parametrize("kind", WEIGHTED)
@pytest.mark.parametrize("cut", [0, 1], ids=["ended", "no final newline"])
def test_content_alone_tells_the_format(load, kind, cut):
    text = WEIGHTED[kind]
    instance = load(text[: len(text) - cut], "path")
    assert (list(instance.labels), edges_of(instance)) == ([1, 2, 3, 4, 5], ["1-2 5", "2-3 -6", "3-4 7"])


@pytest.mark.parametrize("kind", UNWEIGHTED)
def test_an_edge_with_no_weight_weighs_one(load, kind):
    instance = load(UNWEIGHTED[kind], "path")
    assert (instance.n, edges_of(instance)) == (5, ["1-2 1", "2-3 1", "3-4 1"])


@pytest.mark.parametrize("kind", ["metis with vertex weights", "dimacs"])
def test_vertex_weights_are_ignored_with_a_note(load, notes, kind):
    load(WEIGHTED[kind])
    assert "vertex weights are ignored" in notes[0]


def test_numbering_from_zero_is_kept_in_the_labels(load):
    instance = load("4 1\n0 2 5\n")
    assert (list(instance.labels), edges_of(instance)) == ([0, 1, 2, 3], ["0-2 5"])


def test_weights_can_be_chosen_where_they_have_no_names(load):
    assert edges_of(load("2 1\n1 2 5 6 7\n", weights="w3,w1")) == ["1-2 7 5"]
    assert edges_of(load("2 1\n1 2 5 6 7\n", weights="none")) == ["1-2 1"]


def test_a_graph_may_have_no_edges(load):
    instance = load("6 0\n")
    assert (instance.n, instance.weights.shape) == (6, (0, 1))


def test_a_file_that_is_both_metis_and_native_needs_its_ending_or_the_flag(load):
    with pytest.raises(InputError, match="--input-format"):
        load(CYCLE)
    assert edges_of(load(CYCLE, "cycle.graph"))[0] == "1-2 1"
    assert edges_of(load(CYCLE, input_format="native"))[0] == "1-3 1"


def test_a_triangle_is_no_metis_file_with_loops(load):
    assert edges_of(load("3 3\n1 2\n1 3\n2 3\n")) == ["1-2 1", "1-3 1", "2-3 1"]


@pytest.mark.parametrize(
    ("text", "name", "n", "note"),
    [
        ("7 7 2\n1 2 1\n2 3 1\n", "size.txt", 7, "the header 'n n m'"),
        ("3 4\n2\n1 3\n2\n", "doubled.graph", 3, "counts each edge twice"),
        ("p edge 3 2\nd 2 L1\nv 0 1\nv 1 1\nv 2 0\nx LIMIT 2\ne 1 2\ne 2 3\n", "plane.col", 3, "coordinates"),
        (MTX + "coordinate pattern symmetric\n% 5 5 2\n2 1\n3 2\n", "size.edges", 5, "the comment in line 2"),
    ],
)
def test_a_header_of_another_habit_is_read_with_a_note(load, notes, text, name, n, note):
    instance = load(text, name)
    assert (instance.n, edges_of(instance)) == (n, ["1-2 1", "2-3 1"])
    assert note in notes[0]


@pytest.mark.parametrize(
    ("text", "flags", "n"),
    [
        ("% bip unweighted\n% 3 2 4\n1 1\n1 2\n2 1\n", {}, 6),
        ("% bip unweighted\n1\t1\n1\t2\n2\t1\n", {}, 4),
        ("% bip positive\n% 3 2 2\n1 1 1 1700000000\n1 2 1 1700000060\n2 1 1 1700000090\n", {}, 4),
        ("1 1\n1 2\n2 1\n", {"two_mode": "yes"}, 4),
        (MTX + "coordinate pattern general\n2 3 3\n1 1\n1 2\n2 1\n", {"two_mode": "yes"}, 5),
    ],
)
def test_two_kinds_of_vertices_are_numbered_apart(load, text, flags, n):
    instance = load(text, **flags)
    assert (instance.n, edges_of(instance)) == (n, ["left 1-right 1 1", "left 1-right 2 1", "left 2-right 1 1"])


def test_a_konect_file_of_one_kind_of_vertices_is_checked_against_its_size(load):
    text = "% sym weighted\n% 2 4 4\n1 2 0.5\n2 3 4\n"
    assert (load(text).n, edges_of(load(text))) == (4, ["1-2 0.5", "2-3 4"])
    with pytest.raises(InputError, match="truncated"):
        load(text.removesuffix("2 3 4\n"))


def test_content_outweighs_a_misleading_ending(load):
    assert edges_of(load(WEIGHTED["native"], "path.graph")) == ["1-2 5", "2-3 -6", "3-4 7"]


@pytest.mark.parametrize("text", ["1 2\n2 3\n3 1\n", "4 1\n1 2\n2 3\n", "3 2 1\n1 2 1\n1 3 1\n"])
def test_a_first_line_that_cannot_be_the_size_is_an_edge(load, text):
    assert load(text).m == 3


@pytest.mark.parametrize("text", ["4 5\n1 2\n2 3\n3 4\n", "4 5 1\n1 2 3\n2 3 3\n3 4 3\n1 3 3\n1 4 3\n"])
def test_a_first_line_that_may_be_the_size_is_an_edge_only_by_the_flag(load, text):
    with pytest.raises(InputError, match="--input-format edgelist"):
        load(text)
    assert load(text, input_format="edgelist").m == text.count("\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4 3\n1 2 5\n2 3 6\n", "line 1: .* 3 edges but 2 follow: the file is truncated"),
        ("4 1\n1 2 5\n2 3 6\n", "line 1: .* 1 edges but 2 follow"),
        ("4 3\n1 2 5 5\n2 3 6\n3 4 7 7\n", "line 3: 3 fields"),
        ("4 2\n1 2 5\n2 9 6\n", "line 3: vertex '9' is out of range"),
        ("4 2\n0 2 5\n2 4 6\n", "line 3: vertex '4' .* 0 to 3 .line 2 has a vertex 0"),
        ("4 2\n1 2 5\n2.5 3 6\n", "line 3: vertex '2.5'"),
        ("4 2\n1 2 5\n2 3 1.2.3\n", "line 3: '1.2.3' is not a number"),
        ("4 2\n1 2 5\n2 3 .-3\n", "line 3: '.-3' is not a number"),
        ("4 2\n1 2 5\n2 3 1e999\n", "line 3: '1e999' is too large"),
        ("1 0\n", "line 1: .* at least 2 vertices"),
        ("4000000000000 1\n1 2 5\n", "line 1: 4000000000000 vertices pass the limit"),
        ("9000000 90000000\n1 2 5\n", "line 1: .* truncated"),
        ("2 1\n1 2" + " 1" * 1001 + "\n", "1001 weights an edge pass the limit"),
        ("p edge 4 3\ne 1 2\ne 2 3\n", "line 1: .* truncated"),
        ("p edge 4 1\nz 1 2\n", "line 2: a DIMACS line"),
        (
            MTX + "coordinate real general\n2 2 2\n1 2 1\n2 1 3\n",
            "line 3 and line 4: .* not symmetric; .* --dup",
        ),
        (MTX + "coordinate real general\n2 3 1\n1 2 1\n", "line 2: .* square"),
        (MTX + "coordinate real general\n2 2 1\n1 2", "line 3: .* 3 fields, not 2"),
        (MTX + "coordinate complex general\n2 2 1\n1 2 1 1\n", "line 1: only a real"),
        (MTX + "array real general\n9000000 9000000\n1\n", "line 2: .* pass the limit"),
    ],
    ids=lambda value: value[:40],
)
def test_a_damaged_file_is_refused_with_file_line_and_cause(load, text, message):
    with pytest.raises(InputError, match=f"graph.txt: {message}"):
        load(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 2 1\n2 5\n1 5 3 7\n2 8\n", "line 3: vertex 2 lists 3, which does not list it alike"),
        ("3 2 1\n2 5\n1 5 3\n2 7\n", "line 3: a weight is missing"),
        ("5 3\n2\n1 3\n", "line 1: .* 5 vertices but 2 follow"),
        ("3 3\n2\n1 3\n2\n", "line 1: .* 3 edges but 2 follow"),
    ],
)
def test_a_damaged_metis_file_is_refused(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text, "path.graph")
