"""The evidence that a table is a matrix. As likely as a list of edges, it makes the reader ask."""

from itertools import filterfalse, islice

from mmbp.formats.readings import Evidence, Reading
from mmbp.formats.tables import matrix
from mmbp.formats.tables.cells import Sheet
from mmbp.formats.tables.ends import Pair
from mmbp.formats.tables.framing import lay_out
from mmbp.formats.tables.grid import BLOCK, Grid, entry, is_name
from mmbp.formats.tables.words import are_twins, counts_up, ends_in_header, holds_fractions, names_an_attribute
from mmbp.formats.text.numerals import is_number
from mmbp.formats.vertices import vertex_number

_SPARE_ROWS = 10


def reading(sheet: Sheet) -> Reading:
    rows = sheet.sample
    width = max((len(row.cells) for row in rows), default=0)
    if width + _SPARE_ROWS > len(rows) > BLOCK:
        rows = list(islice(sheet, width + _SPARE_ROWS))
    grid = lay_out(rows, sheet.source.options.header)
    evidence = _evidence(grid) if grid and _holds_entries(grid) else Evidence.NONE
    flags = {"input_format": "matrix"}
    if grid and evidence == Evidence.LIKELY and not grid.is_square and not sheet.source.options.two_mode:
        meaning = "it is a matrix whose rows and columns are different things"
        return Reading(meaning, evidence, flags | {"two_mode": "yes"}, matrix.parse)
    return Reading("it is a matrix", evidence, flags, matrix.parse)


def _columns(grid: Grid) -> list[list[str]]:
    return [[row.cell(at) for row in grid.rows[:BLOCK]] for at in range(min(grid.width, BLOCK))]


def _is_text(cells: list[str]) -> bool:
    return 2 * sum(map(is_name, cells)) >= max(1, sum(map(bool, cells)))


def _holds_entries(grid: Grid) -> bool:
    """Whether the columns are numbers. The second vertex of an edge would be text, and a last one may be a remark."""
    if len(grid.rows) < 2 or grid.width < 2:
        return False
    columns = _columns(grid)
    may_have_remarks = len(columns) > 3 and grid.row_names and grid.column_names
    return not any(map(_is_text, columns[:-1] if may_have_remarks else columns))


def _evidence(grid: Grid) -> Evidence:
    if _names_match(grid):
        return Evidence.CERTAIN
    if ends_in_header(grid.header) or len(set(grid.row_names)) < len(grid.row_names):
        return Evidence.NONE
    return max(_from_pattern(grid), _from_names(grid), _from_first_columns(grid))


def _names_match(grid: Grid) -> bool:
    """Whether rows and columns have the same names. pandas numbers both from 0 in a list of edges too."""
    rows, columns = grid.row_names, grid.column_names
    if not rows or not columns:
        return False
    if any(map(is_name, rows)):
        return 2 * grid.shared_names >= min(len(rows), len(columns)) and grid.shared_names > 1
    by_default = columns[0] == "0" and counts_up(columns) and not grid.corner
    is_filled = all(len(row.cells) >= grid.width for row in grid.rows[:-1])
    if by_default or not is_filled:
        return False
    return grid.shared_names == len(rows) == len(columns) and (len(rows) > 2 or not grid.corner)


def _from_pattern(grid: Grid) -> Evidence:
    """Symmetry, a triangle and a level diagonal. Three short edges can show any one of them by chance."""
    size, level = len(grid.block), len(grid.diagonal) == 1
    if grid.is_staircase:
        has_zeros = any(is_number(row.cell(at)) and not entry(row.cell(at)) for at, row in enumerate(grid.rows))
        may_be_cut_metis = grid.width <= 4 and not has_zeros and grid.rows[0].filled > 1 and not grid.header
        is_tiny = sum(row.filled for row in grid.rows) <= 3 and not grid.header
        return Evidence.LIKELY if may_be_cut_metis or is_tiny else Evidence.STRONG
    if size < 3 or len(grid.rows) > grid.width or any(len(row.cells) < size for row in grid.rows[: size - 1]):
        return Evidence.NONE
    patterned = grid.is_symmetric or grid.is_triangular
    if patterned and (grid.is_hollow or (level and grid.is_square)):
        return Evidence.CERTAIN
    if not grid.is_square or not (grid.is_hollow or (patterned and size > 3)):
        return Evidence.NONE
    return Evidence.CERTAIN if grid.row_names or (size > 3 and not _starts_with_edges(grid)) else Evidence.LIKELY


def _from_names(grid: Grid) -> Evidence:
    """A name for each row and each column, and only numbers between them."""
    rows, columns = grid.row_names, grid.column_names
    if not rows or not columns:
        return Evidence.LIKELY if rows and grid.is_square and grid.width > 2 and is_name(rows[0]) else Evidence.NONE
    if not is_name(rows[0]):  # an index, unless the columns are numbered as no list of edges has them
        by_default = columns[0] == "0" and not grid.corner and not (grid.is_square and grid.width > 3)
        return Evidence.LIKELY if all(map(is_number, columns)) and not by_default else Evidence.NONE
    if not grid.corner:
        return Evidence.LIKELY if _starts_with_edges(grid) else Evidence.CERTAIN
    names_weights = any(map(names_an_attribute, columns))
    return Evidence.LIKELY if (grid.width > 2 or are_twins(*columns)) and not names_weights else Evidence.NONE


def _from_first_columns(grid: Grid) -> Evidence:
    """Whether a list of edges would be absurd, with next to no vertices or with fractions for them."""
    if len(grid.rows) < 3 or grid.width < 3 or len({len(row.cells) for row in grid.rows[:-1]}) > 1:
        return Evidence.NONE
    columns = list(filterfalse(_is_text, _columns(grid)))
    if all(not entry(cell) or vertex_number(entry(cell)) == 1 for cells in columns for cell in cells):
        return Evidence.CERTAIN
    empty_starts = sum(not entry(tail) and not entry(head) for tail, head in zip(*columns[:2], strict=True))
    has_no_edges = grid.width > 4 and not grid.row_names and not _starts_with_edges(grid)
    is_odd_square = grid.is_square and (holds_fractions(columns[0]) or has_no_edges)
    is_sparse = empty_starts > 1 and grid.width > 3
    names_only_columns = grid.header and not grid.row_names  # as a list of edges does
    return Evidence.LIKELY if (is_odd_square or is_sparse) and not names_only_columns else Evidence.NONE


def _starts_with_edges(grid: Grid) -> bool:
    pair = Pair(*_columns(grid)[:2])
    return pair.is_simple and all(vertex_number(cell) is not None for cell in pair.tails + pair.heads)
