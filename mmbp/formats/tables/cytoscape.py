"""Cytoscape's table of edges, which has both vertices in one cell: `Ann (knows) Bob`."""

import csv
import io
from dataclasses import replace
from itertools import product

from mmbp.formats.listing import Listing
from mmbp.formats.options import quote
from mmbp.formats.readings import Evidence, Reading
from mmbp.formats.tables import edges
from mmbp.formats.tables.cells import Row, Sheet, open_sheet
from mmbp.formats.tables.words import named_ends
from mmbp.formats.text.source import Source
from mmbp.problem.errors import InputError

_COLUMNS = (("name", "interaction"), ("shared name", "shared interaction"))
_HEADING_ROWS = 5


def parse(source: Source) -> Listing:
    """The table is read like any list of edges, once it has two more columns for the vertices."""
    sheet = open_sheet(source)
    if not (found := _find_header(sheet)):
        raise InputError("expected Cytoscape's columns 'name' and 'interaction'")
    header, columns = found
    lines = [""] * (len(source.lines) + 1)
    lines[header.line - 1] = _join([*header.cells, "source", "target"], sheet.separator)
    for row in (row for row in sheet if row.line > header.line):
        name, interaction = map(row.cell, columns)
        ends = name.split(f" ({interaction}) ")
        if len(ends) != 2 or len(row.cells) != len(header.cells):
            raise InputError(f"line {row.line}: expected a whole row with a name like 'a (pp) b', found {quote(name)}")
        lines[row.line - 1] = _join([*row.cells, *ends], sheet.separator)
    return edges.parse(replace(source, lines=lines).given(source.note, header="yes"))


def _find_header(sheet: Sheet) -> tuple[Row, list[int]] | None:
    """The row that names the columns, and the positions of an edge's name and of its interaction."""
    for row, pair in product(sheet.sample[:_HEADING_ROWS], _COLUMNS):
        names = [cell.lower() for cell in row.cells]
        if all(name in names for name in pair):
            return row, [names.index(name) for name in pair]
    return None


def _join(cells: list[str], separator: str) -> str:
    line = io.StringIO()
    csv.writer(line, delimiter=separator, lineterminator="").writerow(cell.replace("\n", " ") for cell in cells)
    return line.getvalue()


def reading(sheet: Sheet) -> Reading:
    return Reading("it is Cytoscape's table of edges", _evidence(sheet), {"input_format": "cytoscape"}, parse)


def _evidence(sheet: Sheet) -> Evidence:
    if not (found := _find_header(sheet)) or named_ends(found[0].cells):
        return Evidence.NONE
    name, interaction = found[1]
    is_joined = any(f" ({row.cell(interaction)}) " in row.cell(name) for row in sheet.sample)
    return Evidence.CERTAIN if is_joined else Evidence.NONE
