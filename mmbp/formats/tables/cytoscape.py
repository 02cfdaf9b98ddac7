"""Cytoscape's table of edges, which has both vertices in one cell: `Ann (knows) Bob`."""

import csv
import io
from dataclasses import replace

from mmbp.formats.listing import Listing
from mmbp.formats.options import quote
from mmbp.formats.readings import Evidence, Reading
from mmbp.formats.tables import edges
from mmbp.formats.tables.cells import Sheet, open_sheet
from mmbp.formats.tables.words import named_ends
from mmbp.formats.text.source import Source
from mmbp.problem.errors import InputError


def parse(source: Source) -> Listing:
    """The table is read like any list of edges, once it has two more columns for the vertices."""
    sheet = open_sheet(source)
    if not (columns := _columns(sheet)):
        raise InputError("expected Cytoscape's columns 'name' and 'interaction'")
    header, *rows = sheet
    lines = [""] * (len(source.lines) + 1)
    lines[header.line - 1] = _join([*header.cells, "source", "target"], sheet.separator)
    for row in rows:
        name, interaction = map(row.cell, columns)
        ends = name.split(f" ({interaction}) ")
        if len(ends) != 2 or len(row.cells) != len(header.cells):
            raise InputError(f"line {row.line}: expected a whole row with a name like 'a (pp) b', found {quote(name)}")
        lines[row.line - 1] = _join([*row.cells, *ends], sheet.separator)
    return edges.parse(replace(source, lines=lines).given(source.note, header="yes"))


def _columns(sheet: Sheet) -> list[int]:
    """The positions of an edge's name and of its interaction, if the first row names both."""
    names = sheet.sample[0].cells if sheet.sample else []
    for pair in (("name", "interaction"), ("shared name", "shared interaction")):
        if all(name in names for name in pair):
            return [names.index(name) for name in pair]
    return []


def _join(cells: list[str], separator: str) -> str:
    line = io.StringIO()
    csv.writer(line, delimiter=separator, lineterminator="").writerow(cell.replace("\n", " ") for cell in cells)
    return line.getvalue()


def reading(sheet: Sheet) -> Reading:
    columns = _columns(sheet)
    fits = columns and not named_ends(sheet.sample[0].cells)
    joined = fits and any(f" ({row.cell(columns[1])}) " in row.cell(columns[0]) for row in sheet.sample)
    evidence = Evidence.CERTAIN if joined else Evidence.NONE
    return Reading("it is Cytoscape's table of edges", evidence, {"input_format": "cytoscape"}, parse)
