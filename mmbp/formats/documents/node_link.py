"""Node-link JSON, as NetworkX and D3 write it: a list of nodes, and a list of links or edges."""

import json
from typing import Any

import networkx as nx

from mmbp.formats.documents.graphs import document_text, list_graph, parsing
from mmbp.formats.listing import Listing
from mmbp.formats.text.source import Source
from mmbp.problem.errors import InputError


def parse(source: Source) -> Listing:
    with parsing("node-link JSON"):
        # Numbers stay text, to keep every digit.
        nodes, links = _lists(json.loads(document_text(source), parse_float=str))
        for link in links:
            link.pop("key", None)
        key = _identifying_key(nodes, links)
        numbered = nodes if key else [node | {"position": at} for at, node in enumerate(nodes)]
        document = {"directed": True, "multigraph": True, "nodes": numbered, "edges": links}
        graph = nx.node_link_graph(document, name=key or "position", edges="edges")
    named_by = "id" if any("id" in node for node in nodes) else "name"
    return list_graph(source, graph, named_by=None if key else named_by)


def _lists(document: Any) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    fields = document if isinstance(document, dict) else {}
    nodes, links = fields.get("nodes"), fields.get("links", fields.get("edges"))
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise InputError("this JSON is no node-link graph: expected the lists 'nodes' and 'links' or 'edges'")
    return [node if isinstance(node, dict) else {"id": node} for node in nodes], links


def _identifying_key(nodes: list[dict[str, Any]], links: list[dict[str, Any]]) -> str | None:
    """The key of a node by which links refer to it, or None if they give its position in the list."""
    ends = {json.dumps(link[end]) for link in links for end in ("source", "target")}
    for key in ("id", "name"):
        if all(key in node for node in nodes) and ends <= {json.dumps(node[key]) for node in nodes}:
            return key
    has_numbers = any(isinstance(node.get("id"), int) for node in nodes)
    if has_numbers or not ends <= set(map(str, range(len(nodes)))):
        raise InputError("a link names a vertex that is not among the nodes")
    return None
