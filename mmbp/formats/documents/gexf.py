"""GEXF, the format of Gephi."""

import re

import networkx as nx

from mmbp.formats.documents import markup
from mmbp.formats.documents.graphs import list_graph, parsing
from mmbp.formats.listing import Listing
from mmbp.formats.text.source import Source

# The versions agree on vertices, edges and attributes, and each has had several addresses.
_ANY_VERSION = re.compile(r"^(\{[^}]*\})?")
_KNOWN_VERSION = "{http://www.gexf.net/1.2draft}"
_NOT_CRITERIA = ("id", "type", "start", "end")


def parse(source: Source) -> Listing:
    with parsing("GEXF"):
        root = markup.parse_tree(source)
        for element in root.iter():
            if "/viz}" not in element.tag:
                element.tag = _ANY_VERSION.sub(_KNOWN_VERSION, element.tag)
        for element in markup.elements(root, "graph"):
            element.set("defaultedgetype", "directed")
        edges = list(markup.elements(root, "edge"))
        weighted = any("weight" in edge.attrib for edge in edges)
        for edge in edges:
            markup.drop_attributes(edge, *_NOT_CRITERIA, "label")
            if weighted:  # Gephi leaves out a weight of 1
                edge.set("weight", edge.get("weight", "1"))
        graph = nx.read_gexf(markup.as_file(root))
    for *_, data in graph.edges(data=True):
        data.pop("networkx_key", None)
        for name in [name for name in data if name != "weight"]:  # the weight is the first criterion
            data[name] = data.pop(name)
    return list_graph(source, graph, named_by="label")
