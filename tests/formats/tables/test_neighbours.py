"""Adjacency lists and SIF."""

import networkx as nx
import pytest

from mmbp.problem.errors import InputError
from tests.formats.listing import edges_of

EDGES = ["p-q 1", "p-r 1", "p-s 1", "q-r 1"]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("p q r s\nq r\nr\ns\nt\n", "graph.txt"),
        ("p,q,r,s\nq,r\nr\ns\nt\n", "graph.csv"),
        ("p q r s\nq p r\nr p q\ns p\nt\n", "graph.txt"),
        ("p: q, r, s\nq: r\nt:\n", "graph.txt"),
        ("p q r s\nq r\nt\n", "graph.adjlist"),
        ("p\tbinds\tq\tr\np\tis near\ts\nq\tbinds\tr\nt\n", "graph.sif"),
        ("p binds q r s\nq 1 r\nt\n", "graph.sif"),
        ("p pp q r s\nq pd r\nt\n", "graph.txt"),
    ],
)
def test_every_neighbour_is_an_edge_and_a_lone_vertex_is_kept(load, text, name):
    instance = load(text, name)
    assert (instance.n, edges_of(instance)) == (5, EDGES)


@pytest.mark.parametrize("delimiter", " ,\t")
def test_a_list_by_networkx_is_known_by_its_comments(load, tmp_path, monkeypatch, delimiter):
    monkeypatch.setattr("sys.argv", ["ring.py", "0", "1"])
    nx.write_adjlist(nx.cycle_graph(4), tmp_path / "ring", delimiter=delimiter)
    assert edges_of(load((tmp_path / "ring").read_bytes())) == ["0-1 1", "0-3 1", "1-2 1", "2-3 1"]


def test_names_hold_spaces_between_tabs(load):
    assert edges_of(load("gene A\tpp\tgene B\n", "graph.sif")) == ["gene A-gene B 1"]
    assert edges_of(load("gene A\tgene B\ngene B\ngene C\n", "graph.adjlist")) == ["gene A-gene B 1"]


@pytest.mark.parametrize(
    ("text", "name", "flags", "message"),
    [
        ("p pp q\nq pp\n", "graph.sif", {}, "line 2: expected a vertex, an interaction"),
        ("p pp q\n", "graph.sif", {"weights": "2"}, "no columns"),
        ("p 1\nq {'weight': 2}\n", "graph.adjlist", {}, "line 2: .* no attributes"),
    ],
)
def test_a_damaged_list_is_refused(load, text, name, flags, message):
    with pytest.raises(InputError, match=message):
        load(text, name, **flags)
