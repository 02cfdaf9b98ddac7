"""XML, parsed so that no entity is ever expanded or fetched."""

from collections.abc import Iterator
from io import BytesIO
from xml.etree.ElementTree import Element, tostring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from mmbp.formats.documents.graphs import document_text
from mmbp.formats.options import quote
from mmbp.formats.text.source import Source
from mmbp.problem.errors import InputError


def parse_tree(source: Source) -> Element:
    """A document of one flat graph, whose edges join vertices that it declares."""
    try:
        root: Element = fromstring(document_text(source).lstrip())
    except DefusedXmlException:
        raise InputError("the XML declares entities, which are never resolved: write their text in place") from None
    if (graphs := len(list(elements(root, "graph")))) != 1:
        raise InputError(f"the file holds {graphs} graphs, nested or side by side, where one is expected")
    declared = {node.get("id") for node in elements(root, "node")}
    for edge in elements(root, "edge"):
        for end in (edge.get("source"), edge.get("target")):
            if end is None or (declared and end not in declared):
                raise InputError(f"an edge names the vertex {quote(end)}, which the file does not declare")
    return root


def elements(root: Element, name: str) -> Iterator[Element]:
    """Those of this name in the root's own namespace."""
    namespace, brace, _ = root.tag.rpartition("}")
    return root.iter(namespace + brace + name)


def drop_attributes(element: Element, *names: str) -> None:
    for name in names:
        element.attrib.pop(name, None)


def as_file(root: Element) -> BytesIO:
    return BytesIO(tostring(root))
