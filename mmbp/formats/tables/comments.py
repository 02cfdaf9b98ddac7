"""The evidence on whether a line like `#rust ann 2` is a comment or a row."""

from mmbp.formats.listing import Listing
from mmbp.formats.options import quote
from mmbp.formats.readings import Evidence, Parser, Reading, settle
from mmbp.formats.tables.cells import COMMENT_SIGNS, Row, open_sheet
from mmbp.formats.text.numerals import is_number
from mmbp.formats.text.source import Source


def settle_comments(source: Source, parse: Parser) -> Listing:
    sheet = open_sheet(source)
    if source.options.comments or not (suspects := sheet.rowlike_comments):
        return parse(source)
    names = {cell for row in sheet for cell in row.cells}
    first = suspects[0]
    evidence = _as_rows(suspects, names)
    has_weights = any(is_number(cell) for cell in first.cells[2:])
    dropped = f"line {first.line} is read as a comment; if it is a row, give --comments no"
    as_comments = Reading(
        f"line {first.line} is a comment", Evidence.LIKELY, {"comments": "yes"}, parse, dropped if has_weights else ""
    )
    kept = f"{quote(first.cells[0])} in line {first.line} is read as a vertex; --comments yes overrules"
    as_rows = Reading(f"{quote(first.cells[0])} is a vertex", evidence, {"comments": "no"}, parse, kept)
    return settle(source, [as_comments, as_rows])


def _as_rows(suspects: list[Row], names: set[str]) -> Evidence:
    """`names` are the cells of the rows that are no comments."""
    inside_rows = names.union(*(row.cells[1:2] for row in suspects))
    signs = {row.cells[0][0] for row in suspects}
    if any(len(name) > 1 and name[0] in signs for name in inside_rows):
        return Evidence.STRONG
    return Evidence.LIKELY if any(_may_be_edge(row, names) for row in suspects) else Evidence.NONE


def _may_be_edge(row: Row, names: set[str]) -> bool:
    """An edge that was commented out has a known vertex after the sign, and a remark has neither vertex nor weight."""
    bare = row.cells[0].lstrip(COMMENT_SIGNS)
    if bare in names or is_number(bare):
        return False
    return row.cell(1) in names or any(map(is_number, row.cells[2:]))
