"""GraphML."""

import re

import networkx as nx

from mmbp.formats.documents import markup
from mmbp.formats.documents.graphs import list_graph, parsing
from mmbp.formats.listing import Listing
from mmbp.formats.text.source import Source

_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"
_GENERATED_ID = re.compile(r"n\d+")  # igraph and yEd keep the real names in an attribute


def parse(source: Source) -> Listing:
    with parsing("GraphML"):
        root = markup.parse_tree(source)
        for element in root.iter():
            element.tag = element.tag if element.tag.startswith("{") else _NAMESPACE + element.tag
        for key in markup.elements(root, "key"):
            key.set("attr.name", key.get("attr.name") or key.get("id", ""))
        for element in markup.elements(root, "graph"):
            element.set("edgedefault", "directed")
        for edge in markup.elements(root, "edge"):
            markup.drop_attributes(edge, "id", "directed")
        graph = nx.read_graphml(markup.as_file(root), force_multigraph=True)
    generated = all(_GENERATED_ID.fullmatch(node) for node in graph)
    named_by = "name" if any("name" in data for _, data in graph.nodes(data=True)) else "label"
    return list_graph(source, graph, named_by=named_by if generated else None)
