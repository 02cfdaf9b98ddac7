"""From a document, through NetworkX, to a listing.

Each format has NetworkX read its document as a directed multigraph. So every edge arrives as it was written, and
the rules for repeated pairs are those of any other file.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from mmbp.formats.listing import Listing
from mmbp.formats.options import quote, quote_all
from mmbp.formats.text.numerals import is_plain_number
from mmbp.formats.text.source import Source
from mmbp.formats.values import attribute_columns, choose_criteria, list_values
from mmbp.formats.vertices import index_names
from mmbp.problem.errors import InputError

MAX_DOCUMENT_CHARACTERS = 250 * 10**6  # parsed, a document takes many times its size


def document_text(source: Source) -> str:
    if (size := sum(map(len, source.lines))) > MAX_DOCUMENT_CHARACTERS:
        raise InputError(f"{size} characters pass the limit of {MAX_DOCUMENT_CHARACTERS:,} for this format")
    return "\n".join(source.lines)


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """Libraries meet a damaged document with errors of every class, and with warnings about what they skip."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = f"{error} is missing or unknown" if isinstance(error, KeyError) else str(error)
        shown = "".join(letter if letter.isprintable() else " " for letter in cause[:200])
        raise InputError(f"not sound {kind}, or truncated: {shown}") from None


def list_graph(source: Source, graph: Any, *, named_by: str | None = None) -> Listing:
    """The vertices go by their attribute `named_by`, if it tells them all apart."""
    names = [str(data.get(named_by, "")).strip() for _, data in graph.nodes(data=True)]
    indices, labels = index_names(names)
    if not all(names) or len(labels) < len(names):
        indices, labels = index_names([str(node) for node in graph])
    if len(labels) < len(graph):
        raise InputError("two vertices are written alike, such as 1 and '1': rename one")
    position = {node: at for at, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = indices[[position[end] for u, v, _ in edges for end in (u, v)]]
    defaults = graph.graph.get("edge_default")
    defaults = defaults if isinstance(defaults, dict) else {}
    columns = attribute_columns([data | defaults | data for _, _, data in edges])
    columns = choose_criteria(columns, source.options.weights, source.note)
    for criterion, values in columns:
        for row, value in enumerate(values):
            if not is_plain_number(str(value)):
                pair = " and ".join(quote(labels[end]) for end in ends[2 * row : 2 * row + 2])
                state = "is missing" if value is None else f"is {quote(str(value))}, not a number"
                raise InputError(f"the attribute {quote(criterion)} of the edge between {pair} {state}")
    criteria = quote_all([criterion for criterion, _ in columns])
    source.note(f"the criteria are the attributes {criteria}" if columns else "every edge weighs 1")
    return replace(list_values(ends, labels, columns), places=())
