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
    dropped = f"line {first.line} is read as a comment; if it is a row, give --comments no"
    doubt = dropped if _has_weights(first) else ""
    as_comments = Reading(f"line {first.line} is a comment", Evidence.LIKELY, {"comments": "yes"}, parse, doubt)
    kept = f"{quote(first.cells[0])} in line {first.line} is read as a vertex; --comments yes overrules"
    as_rows = Reading(f"{quote(first.cells[0])} is a vertex", evidence, {"comments": "no"}, parse, kept)
    return settle(source, [as_comments, as_rows])


def _as_rows(suspects: list[Row], names: set[str]) -> Evidence:
    """`names` are the cells of the rows that are no comments."""
    inside_rows = names.union(*(row.cells[1:2] for row in suspects))
    signs = {row.cells[0][0] for row in suspects}
    if any(len(name) > 1 and name[0] in signs for name in inside_rows):
        return Evidence.STRONG
    # An edge that was commented out has a known vertex after the sign.
    unknown = [
        row for row in suspects if (bare := row.cells[0].lstrip(COMMENT_SIGNS)) not in names and not is_number(bare)
    ]
    is_linked = any(row.cell(1) in names for row in unknown)
    is_weighted = any(map(_has_weights, unknown)) and suspects[-1].line > 1  # a first line alone is rather a header
    return Evidence.LIKELY if is_linked or is_weighted else Evidence.NONE


def _has_weights(row: Row) -> bool:
    return any(map(is_number, row.cells[2:]))
