"""Cytoscape's SIF: a vertex, the kind of interaction, then one or more vertices. A vertex may stand alone."""

from mmbp.formats.listing import Listing
from mmbp.formats.options import check_no_columns
from mmbp.formats.readings import Evidence, Reading
from mmbp.formats.tables.adjacency_list import list_neighbours
from mmbp.formats.tables.cells import Row, Sheet, open_sheet
from mmbp.formats.tables.comments import settle_comments
from mmbp.formats.tables.words import named_ends, names_an_attribute
from mmbp.formats.text.source import Source
from mmbp.problem.errors import InputError

_USUAL_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}


def parse(source: Source) -> Listing:
    check_no_columns(source.options, "SIF")
    return settle_comments(source, _parse_rows)


def _parse_rows(source: Source) -> Listing:
    # Names may hold spaces only in a file that has tabs, and commas in any.
    tabbed = any("\t" in text for text in source.content.texts)
    sheet = open_sheet(source)
    if tabbed or any(" " in text for text in source.content.texts[:1] if "," not in text.partition(" ")[0]):
        sheet = Sheet(source, "\t" if tabbed else " ")
    rows = []
    for line, cells in sheet:
        vertex, *rest = filter(None, cells)
        if len(rest) == 1:
            raise InputError(f"line {line}: expected a vertex, an interaction and at least one more vertex")
        rows.append(Row(line, [vertex, *rest[1:]]))
    if rows and (source.options.header or _header(sheet.sample[0])) == "yes":
        source.note(f"line {rows.pop(0).line} is passed over as a header")
    source.note("read as SIF: vertices in column 1 and from column 3 on; every edge weighs 1")
    return list_neighbours(rows)


def _header(row: Row) -> str:
    return "yes" if names_an_attribute(row.cell(1)) and named_ends(row.cells) else "no"


def reading(sheet: Sheet) -> Reading:
    linked = [row for row in sheet.sample if row.filled > 1]
    usual = bool(linked) and all(row.filled > 2 and row.cell(1) in _USUAL_INTERACTIONS for row in linked)
    has_weights = any(row.cells[-1].replace(".", "").isdecimal() and not row.cells[0].isdecimal() for row in linked)
    evidence = Evidence.STRONG if usual and not has_weights else Evidence.NONE
    return Reading("it is SIF", evidence, {"input_format": "sif"}, parse)
