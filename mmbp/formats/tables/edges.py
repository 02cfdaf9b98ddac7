"""An edge a row: CSV, TSV, sheets and edge lists, with column names or without.

The open questions are settled in turn: comments, the header, the columns of vertices, and their modes.
"""

from array import array
from collections.abc import Iterator
from functools import partial
from operator import itemgetter

from mmbp.formats import exact
from mmbp.formats.listing import Listing
from mmbp.formats.options import counted, find_columns, quote
from mmbp.formats.readings import Evidence, Reading, settle
from mmbp.formats.tables import ends as end_columns
from mmbp.formats.tables.cells import Sheet, open_sheet
from mmbp.formats.tables.columns import Layout, Table, find_layout, tabulate
from mmbp.formats.tables.comments import settle_comments
from mmbp.formats.tables.heading import TopRow, split_heading
from mmbp.formats.tables.words import TOTAL_NAMES, counts_up, name_two_modes
from mmbp.formats.text import bulk, numerals, truncation
from mmbp.formats.text.source import Rows, Source
from mmbp.formats.vertices import index_names, index_two_modes
from mmbp.problem.errors import InputError
from mmbp.problem.limits import check_size


def parse(source: Source) -> Listing:
    return settle_comments(source, _settle_header)


def _settle_header(source: Source) -> Listing:
    if source.options.header:
        return _settle_ends(source)
    sheet = open_sheet(source)
    check_size(2, 0, max(1, min((row.filled for row in sheet.sample), default=0) - 3))  # before any cell is judged
    top = TopRow(sheet)
    line = f"line {top.row.line}"
    as_edge = Reading(f"{line} is an edge", top.as_edge(), {"header": "no"}, _settle_ends)
    as_header = Reading(f"{line} names the columns", top.as_header(), {"header": "yes"}, _settle_ends)
    return settle(source, [as_edge, as_header])


def _settle_ends(source: Source) -> Listing:
    table = tabulate(*split_heading(open_sheet(source), headed=source.options.header == "yes"))
    if source.options.ends:
        if len(ends := find_columns(source.options.ends, table.names)) != 2:
            raise InputError("an edge needs two columns of vertices (see --ends)")
        return _settle_modes(table, ends, source)
    readings = [
        Reading(
            f"the vertices are in columns {ends[0] + 1} and {ends[1] + 1}",
            evidence,
            {"ends": ",".join(map(table.key, ends))},
            partial(_settle_modes, table, list(ends)),
            _counter_note(table, ends[0]),
        )
        for ends, evidence in end_columns.candidates(table, summed=source.options.duplicates == "sum").items()
    ]
    return settle(source, readings)


def _counter_note(table: Table, at: int) -> str:
    cells = table.columns.get(at, [])
    may_be_index = at == min(table.columns) and len(table.columns) > 3 and len(cells) > 4 and counts_up(cells)
    return f"column {at + 1} is read as vertices; if it only counts the rows, give --ends" if may_be_index else ""


def _settle_modes(table: Table, ends: list[int], source: Source) -> Listing:
    list_edges = partial(_list_edges, table, ends)
    names = [table.names[at] for at in ends]
    overlap = end_columns.Pair(*(table.columns.get(at, []) for at in ends)).shares_names
    if source.options.two_mode or not (overlap and name_two_modes(names)):
        return list_edges(source)
    both = " and ".join(map(quote, names))
    together = Reading(f"{both} are the same vertices", Evidence.LIKELY, {"two_mode": "no"}, list_edges)
    apart = Reading("they are numbered apart", Evidence.LIKELY, {"two_mode": "yes"}, list_edges)
    return settle(source, [together, apart])


def _list_edges(table: Table, columns: list[int], source: Source) -> Listing:
    sheet = open_sheet(source)
    layout = find_layout(sheet, table, columns)
    source.note(layout.describe())
    criteria = [layout.names[at] for at in layout.weights]
    check_size(2, 0, max(1, len(criteria)))
    names: list[str] = []
    texts: list[str] = []
    lines = array("q")
    for line, cells in _edge_rows(sheet, layout, table.start):
        names += cells[:2]
        texts.append("\t".join(cells[2:]))
        lines.append(line)
    weights = exact.ones(len(lines))
    if criteria:
        rows = Rows(texts, lines, "\t")
        mark = numerals.decimal_mark(source, rows, semicolons=sheet.separator == ";")
        weights = bulk.parse_rows(rows, len(criteria), mark, names=criteria)[1]
        truncation.check_ending(source, rows)
    if source.options.two_mode == "yes":
        ends, labels = index_two_modes(names[::2], names[1::2], [table.names[at] for at in columns])
    else:
        ends, labels = index_names(names)
    words = [label for label in labels if isinstance(label, str) and not numerals.is_number(label)]
    if 0 < 2 * len(words) < len(labels):
        source.note(f"most vertices are numbers but {quote(words[0])} is not, so all are read as names")
    return Listing(ends=ends.reshape(-1, 2), weights=weights, labels=labels, places=lines, criteria=criteria)


def _edge_rows(sheet: Sheet, layout: Layout, start: int) -> Iterator[tuple[int, tuple[str, ...]]]:
    """The two vertices and the weights of each row from line `start` on."""
    width = len(layout.names)
    used = layout.ends + layout.weights
    choose = itemgetter(*used)
    for row in sheet:
        if row.line < start:
            continue
        if len(row.cells) == width and all(chosen := choose(row.cells)):
            yield row.line, chosen
            continue
        # Between spaces no cell can be empty, so in a short row there is no telling which is missing.
        if any(row.cells[width:]) or (sheet.separator == " " and len(row.cells) < width):
            raise InputError(f"line {row.line}: {counted(len(row.cells), 'field')} where {width} are expected")
        chosen = tuple(map(row.cell, used))
        if all(chosen):
            yield row.line, chosen
        elif "".join(chosen[:2]).lower() in TOTAL_NAMES and not all(chosen[:2]):
            sheet.source.note(f"line {row.line} is passed over as a row of totals")
        else:
            at = used[chosen.index("")]
            kind = "vertex" if at in layout.ends else "weight"
            state = "empty" if at < len(row.cells) else "missing: the row is short or truncated"
            raise InputError(f"line {row.line}: the {kind} in column {quote(layout.names[at] or at + 1)} is {state}")
