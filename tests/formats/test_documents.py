"""GraphML, GEXF, GML, node-link JSON and Pajek."""

import json

import networkx as nx
import pytest

from mmbp.problem.errors import InputError
from tests.formats.listing import edges_of

WRITERS = {
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "gexf": lambda graph: "\n".join(nx.generate_gexf(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links"), indent=1),
}
each_writer = pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)


def team(kind=nx.Graph):
    graph = kind()
    graph.add_edge("Zoé", "007", weight=1.5, hours=20, kind="old")
    graph.add_edge("007", "A & B", weight=-0.25, hours=3, kind="new")
    graph.add_node("alone")
    return graph


@each_writer
def test_numeric_attributes_are_the_criteria_whatever_the_ending(load, write):
    instance = load(write(team()))
    assert (instance.n, instance.criteria) == (4, ("weight", "hours"))
    assert edges_of(instance) == ["007-A & B -0.25 3", "007-Zoé 1.5 20"]
    assert edges_of(load(write(team()), weights="hours")) == ["007-A & B 3", "007-Zoé 20"]


@each_writer
def test_an_edge_with_no_attributes_weighs_1(load, write):
    assert edges_of(load(write(nx.path_graph(3)))) == ["0-1 1", "1-2 1"]


@each_writer
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph])
def test_repeated_pairs_follow_the_rule_of_every_file(load, write, kind):
    graph = team(kind)
    graph.add_edge("007", "Zoé", weight=1.0, hours=1, kind="old")
    with pytest.raises(InputError, match="--duplicates sum"):
        load(write(graph))
    assert edges_of(load(write(graph), duplicates="sum")) == ["007-A & B -0.25 3", "007-Zoé 2.5 21"]


@each_writer
def test_an_attribute_that_an_edge_lacks_is_refused(load, write):
    graph = team()
    del graph.edges["Zoé", "007"]["hours"]
    with pytest.raises(InputError, match="'hours' of the edge between 'Zoé' and '007' is missing"):
        load(write(graph))


@each_writer
def test_a_truncated_document_is_refused(load, write):
    with pytest.raises(InputError, match="truncated"):
        load(write(team())[:-30])


SAVED = {
    "graphml of igraph, with a default": """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="v" for="node" attr.name="name" attr.type="string"/>
        <key id="e" for="edge" attr.name="weight" attr.type="double"><default>1</default></key>
        <graph edgedefault="undirected">
        <node id="n0"><data key="v">A</data></node><node id="n1"><data key="v">B</data></node>
        <node id="n2"><data key="v">C</data></node>
        <edge source="n0" target="n1"><data key="e">2.5</data></edge><edge source="n1" target="n2"/>
        </graph></graphml>""",
    "graphml of Cytoscape": """<?xml version="1.0"?><graphml>
        <key id="SUID" for="edge" attr.name="SUID" attr.type="long"/>
        <key id="s" for="edge" attr.name="selected" attr.type="boolean"/>
        <key id="w" for="edge" attr.name="score" attr.type="double"/>
        <graph edgedefault="directed"><node id="A"/><node id="B"/><node id="C"/>
        <edge source="A" target="B"><data key="SUID">71</data><data key="s">false</data><data key="w">2.5</data></edge>
        <edge source="B" target="C"><data key="SUID">72</data><data key="s">true</data><data key="w">1</data></edge>
        </graph></graphml>""",
    "gexf of Gephi": """<?xml version='1.0' encoding='UTF-8'?>
        <gexf xmlns="http://gexf.net/1.3" version="1.3" xmlns:viz="http://gexf.net/1.3/viz">
        <graph defaultedgetype="undirected" mode="static"><nodes>
        <node id="0" label="A"><viz:size value="10.0"/></node><node id="1" label="B"/><node id="2" label="C"/>
        </nodes><edges><edge id="5" source="0" target="1" weight="2.5"/><edge id="6" source="1" target="2"/></edges>
        </graph></gexf>""",
    "gml with a creator": """Creator "a program"\ngraph\n[\n directed 0
        node [ id 0 label "A" ] node [ id 1 label "B" ] node [ id 2 label "C" ]
        edge [ source 0 target 1 value 25e-1 ] edge [ source 1 target 2 value 1 ]\n]""",
    "json of D3": """{"nodes": [{"name": "A"}, {"name": "B"}, {"name": "C"}],
        "links": [{"source": 0, "target": 1, "value": 2.5}, {"source": 1, "target": 2, "value": 1}]}""",
    "pajek": '*Vertices 3\n1 "A" 0.1 0.2 box\n2 "B"\n3 C\n*Arcs\n1 2 2.5 c Blue\n*Edges\n2 3\n',
    "pajek with a matrix": "*Network n\n*vertices 3\n1 A\n2 B\n3 C\n*matrix\n0 2.5 0\n2.5 0 1\n0 1 0\n",
    "pajek of NetworkX": "\n".join(nx.generate_pajek(nx.Graph([("A", "B", {"weight": 2.5}), ("B", "C")]))),
}


@pytest.mark.parametrize("kind", SAVED)
def test_a_document_as_really_saved_gives_the_clean_graph(load, kind):
    assert edges_of(load(SAVED[kind])) == ["A-B 2.5", "B-C 1"]


def test_pajek_keeps_the_vertices_that_have_no_line(load):
    instance = load("*Vertices 5\n*Edgeslist\n1 2 3\n")
    assert (instance.n, edges_of(instance)) == (5, ["1-2 1", "1-3 1"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<graphml><graph><node id="A"/><edge source="A" target="B"/></graph></graphml>', "'B', which .* not declare"),
        ("<graphml><graph/><graph/></graphml>", "2 graphs"),
        ('{"nodes": [{"id": "A"}], "links": [{"source": "A", "target": "B"}]}', "not among the nodes"),
        ('{"rows": []}', "no node-link graph"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: vertex '3' is out of range"),
        ("*Vertices 2\n1 A\n", "truncated"),
        ("*Vertices 99999999999\n*Edges\n1 2\n", "pass the limit"),
    ],
)
def test_a_faulty_document_is_refused_with_its_cause(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize("kind", ["graphml", "gexf"])
@pytest.mark.parametrize("outside", [True, False])
def test_xml_resolves_no_entity(load, tmp_path, kind, outside):
    (tmp_path / "name.txt").write_text("Eve")
    value = f'SYSTEM "{(tmp_path / "name.txt").as_uri()}"' if outside else '"Eve"'
    with pytest.raises(InputError, match="declares entities"):
        load(f"<!DOCTYPE {kind} [<!ENTITY name {value}>]>\n" + WRITERS[kind](team()).replace("old", "&name;"))
