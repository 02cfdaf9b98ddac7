"""GML, the Graph Modelling Language."""

import re

import networkx as nx

from mmbp.formats.documents.graphs import document_text, list_graph, parsing
from mmbp.formats.listing import Listing
from mmbp.formats.text.source import Source

# Strings and comments are matched only to be left alone.
_TO_REWRITE = re.compile(
    r'"[^"]*"|#.*'
    r"|(?P<graph>\bgraph\s*\[)"
    r"|(?P<setting>\b(directed|multigraph|key)\s+\d+\b)"
    r"|(?<![\w.])(?P<digits>\d+)(?=[eE][-+]?\d)"
)


def parse(source: Source) -> Listing:
    with parsing("GML"):
        graph = nx.parse_gml(_TO_REWRITE.sub(_rewrite, document_text(source)), label=None)
    named_by = "label" if any("label" in data for _, data in graph.nodes(data=True)) else "name"
    for *_, data in graph.edges(data=True):
        data.pop("label", None)
    return list_graph(source, graph, named_by=named_by)


def _rewrite(match: re.Match[str]) -> str:
    if match["graph"]:
        return match["graph"] + " directed 1 multigraph 1 "
    if match["digits"]:  # NetworkX would read 1e-3 as 1, followed by an attribute e
        return match["digits"] + ".0"
    return "" if match["setting"] else match[0]
