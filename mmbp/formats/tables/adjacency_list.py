"""A row a vertex: its name, then those of its neighbours."""

import re
from collections.abc import Iterable
from dataclasses import replace

from mmbp.formats import exact
from mmbp.formats.listing import Listing
from mmbp.formats.options import check_no_columns
from mmbp.formats.readings import Evidence, Reading
from mmbp.formats.tables.cells import Row, Sheet, open_sheet
from mmbp.formats.tables.comments import settle_comments
from mmbp.formats.tables.words import is_header_word, is_word
from mmbp.formats.text.source import Source
from mmbp.formats.vertices import index_names, vertex_number
from mmbp.problem.errors import InputError

_VERTEX_AND_COLON = re.compile(r"[^:,;\t{]+:(\s[^:]*)?")
_SAMPLE_LINES = 1000


def parse(source: Source) -> Listing:
    check_no_columns(source.options, "an adjacency list")
    if _is_stamped(source):
        source = replace(source, lines=["", *source.lines[1:]])
    return settle_comments(source, _parse_rows)


def _is_stamped(source: Source) -> bool:
    """NetworkX starts with two comments: the command that ran it, which can look like a row, and the time."""
    return source.lines[0].startswith("#") and any(line.startswith("# GMT ") for line in source.lines[1:2])


def _has_colons(source: Source) -> bool:
    texts = source.content.texts[:_SAMPLE_LINES]
    return len(texts) > 1 and all(map(_VERTEX_AND_COLON.fullmatch, texts))


def _separated(sheet: Sheet) -> Sheet:
    """Many rows may be a lone vertex, so here a separator need not split most lines."""
    if sheet.has_tuples or sheet.has_attributes or (sheet.separator != " " and not _has_colons(sheet.source)):
        return sheet
    start = "\n".join(sheet.source.content.texts[:_SAMPLE_LINES])
    return replace(sheet, separator=next((separator for separator in "\t;," if separator in start), " "))


def _parse_rows(source: Source) -> Listing:
    rows = [Row(row.line, _names(row)) for row in _separated(open_sheet(source))]
    if rows and (source.options.header == "yes" or (not source.options.header and _is_header(rows))):
        source.note(f"line {rows.pop(0).line} is passed over as a header")
    for row in rows:
        if any(name.startswith("{") for name in row.cells):
            raise InputError(f"line {row.line}: an adjacency list holds no attributes; save the graph as an edge list")
    source.note("read as an adjacency list: each row is a vertex and its neighbours; every edge weighs 1")
    return list_neighbours(rows)


def list_neighbours(rows: Iterable[Row]) -> Listing:
    """Each row is a vertex and its neighbours, if any."""
    names: list[str] = []
    positions: list[int] = []
    lines: list[int] = []
    for line, cells in rows:
        for neighbour in range(1, len(cells)):
            positions += [len(names), len(names) + neighbour]
            lines.append(line)
        names += cells
    indices, labels = index_names(names)
    return Listing(ends=indices[positions].reshape(-1, 2), weights=exact.ones(len(lines)), labels=labels, places=lines)


def _names(row: Row) -> list[str]:
    """A colon may follow the vertex, as in `a: b c`."""
    vertex, *neighbours = filter(None, row.cells)
    if ": " in vertex:  # `a: b, c`, split at its commas
        return [*map(str.strip, vertex.split(": ", 1)), *neighbours]
    return [vertex.removesuffix(":") or vertex, *(name for name in neighbours if name != ":")]


def _is_header(rows: list[Row]) -> bool:
    first = rows[0].cells
    recurs = any(not set(first).isdisjoint(row.cells) for row in rows[1:])
    return len(first) > 1 and len(first[0]) > 1 and first[0].isalpha() and is_header_word(first[0]) and not recurs


def reading(sheet: Sheet) -> Reading:
    meaning = "each row is a vertex and its neighbours"
    return Reading(meaning, _evidence(_separated(sheet)), {"input_format": "adjlist"}, parse)


def _evidence(sheet: Sheet) -> Evidence:
    """Rows of differing lengths, each for another vertex, are also what a damaged list of edges has."""
    if _is_stamped(sheet.source):
        return Evidence.CERTAIN
    rows = list(map(_names, sheet.sample))
    vertices = {cells[0] for cells in rows}
    names = {name for cells in rows for name in cells}
    numbered = all(vertex_number(name) is not None for name in names)
    if len(vertices) < max(len(rows), 3) or not (numbered or all(map(is_word, names))):
        return Evidence.NONE
    if _has_colons(sheet.source) and any(name in vertices for cells in rows for name in cells[1:]):
        return Evidence.STRONG
    lengths = {len(cells) for cells in rows}
    arcs = {(cells[0], name) for cells in rows for name in cells[1:]}
    each_has_a_row = names == vertices and all(len(set(cells)) == len(cells) for cells in rows)
    symmetric = each_has_a_row and all((head, tail) in arcs for tail, head in arcs)
    if symmetric and max(lengths) > 2 and (len(rows) > 3 or not numbered):
        return Evidence.LIKELY if numbered and len(lengths) == 1 else Evidence.STRONG
    if each_has_a_row and len(lengths) > (2 if numbered else 1):
        return Evidence.STRONG
    # Only the last row of a truncated list of edges is short.
    uneven = len({len(cells) for cells in rows[:-1]}) > 1
    has_gaps = any("" in row.cells[: row.filled] for row in sheet.sample)
    third_names_recur = any(name in vertices for cells in rows for name in cells[2:])
    plausible = uneven and not has_gaps and third_names_recur and (len(lengths) > 2 or not numbered)
    return Evidence.LIKELY if plausible and not is_header_word(rows[0][0] + "0") else Evidence.NONE
