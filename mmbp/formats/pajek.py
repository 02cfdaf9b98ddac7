"""Pajek: `*Vertices n` and their names, then sections of edges, arcs, lists of neighbours or a matrix.

NetworkX's reader loses vertices that have no line, merges those of one name, and misreads a second section.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from mmbp.formats import numbered
from mmbp.formats.listing import Listing
from mmbp.formats.options import quote
from mmbp.formats.text.numerals import is_number, is_zero
from mmbp.formats.text.source import Rows, Source
from mmbp.formats.vertices import Labels, vertex_number
from mmbp.problem.errors import InputError

_VERTEX = re.compile(r'(\d{1,30})(?:\s+(?:"([^"]*)"|(\S+)).*)?')
_STYLE = re.compile(r"[a-z]{1,3}\d?", re.IGNORECASE)  # such as `c Blue`, after the vertices or the weight
_ABOUT_VERTICES = ("*partition", "*vector", "*permutation", "*cluster")


def parse(source: Source) -> Listing:
    sections = list(_sections(source.content))
    vertices = [section for kind, section in sections if kind == "*vertices"]
    if len(vertices) != 1:
        raise InputError(f"a Pajek network has one line '*Vertices n', not {len(vertices)}")
    n, *first_mode = numbered.read_header(vertices[0], "*Vertices n [rows]", words=1)
    numbered.check_header(vertices[0], n, 0)
    if not (links := [(kind, section) for kind, section in sections if kind not in ("*vertices", "*network")]):
        raise InputError("no section of edges or arcs follows the vertices: the file is truncated")
    entries = [entry for kind, section in links for entry in _entries(kind, section, n, sum(first_mode))]
    rows = Rows([text for _, text in entries], [number for number, _ in entries])
    listing = numbered.list_edges(source, rows, n, may_start_at_zero=False)
    criteria = ("weight",) if listing.criteria else ()
    return replace(listing, labels=_labels(source, vertices[0][1:], n), criteria=criteria)


def _sections(rows: Rows) -> Iterator[tuple[str, Rows]]:
    starts = [row for row, text in enumerate(rows.texts) if text[0] == "*"]
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
        kind = rows.fields(start)[0].lower()
        if kind in _ABOUT_VERTICES:
            return
        yield kind, rows[start:end]


def _entries(kind: str, section: Rows, n: int, first_mode: int) -> Iterator[tuple[int, str]]:
    """Each edge as its line's number and the text `u v w`."""
    if kind not in ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"):
        raise section.error(0, f"unknown section {quote(section.texts[0])}")
    if kind == "*matrix":
        numbered.check_count(section, first_mode or n, len(section) - 1, "rows")
    for row in range(1, len(section)):
        fields, line = section.fields(row), section.numbers[row]
        if kind == "*matrix":
            if len(fields) != n - first_mode:
                raise section.error(row, f"{len(fields)} entries where {n - first_mode} are expected")
            heads = enumerate(fields, first_mode + 1)
            yield from ((line, f"{row} {head} {weight}") for head, weight in heads if not is_zero(weight))
        elif kind.endswith("list"):
            yield from ((line, f"{fields[0]} {head} 1") for head in fields[1:])
        elif len(fields) < 2:
            raise section.error(row, f"an edge needs two vertices, found {quote(section.texts[row])}")
        else:
            unweighted = len(fields) == 2 or (len(fields) > 3 and _STYLE.fullmatch(fields[2]))
            yield line, " ".join([*fields[:2], "1" if unweighted else fields[2]])


def _labels(source: Source, rows: Rows, n: int) -> Labels:
    """The names, where a vertex with none goes by its number."""
    names: dict[int, str] = {}
    for row, text in enumerate(rows.texts):
        if not (vertex := _VERTEX.fullmatch(text)) or not 1 <= int(vertex[1]) <= n:
            raise rows.error(row, f"expected a vertex from 1 to {n} and its name, found {quote(text)}")
        if name := (vertex[2] or vertex[3] or "").strip():
            names[int(vertex[1])] = name
    if not names:
        return range(1, n + 1)
    labels = tuple(names.get(number, str(number)) for number in range(1, n + 1))
    numbers = tuple(number for label in labels if is_number(label) and (number := vertex_number(label)) is not None)
    if len(set(labels)) < n:
        source.note("some vertices share a name, so all go by their numbers")
        return range(1, n + 1)
    return numbers if len(set(numbers)) == n else labels
