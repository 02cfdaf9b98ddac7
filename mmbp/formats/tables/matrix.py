"""An adjacency matrix in a table: with names or bare, full or triangular, of one mode or of two."""

from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mmbp.formats import exact
from mmbp.formats.exact import Exact
from mmbp.formats.listing import Listing
from mmbp.formats.options import check_no_columns, quote
from mmbp.formats.readings import Evidence, Reading, settle
from mmbp.formats.tables.cells import Sheet, open_sheet
from mmbp.formats.tables.framing import lay_out
from mmbp.formats.tables.grid import Grid, entry, gist, is_blank
from mmbp.formats.tables.words import counts_up
from mmbp.formats.text import bulk, numerals, truncation
from mmbp.formats.text.source import Rows, Source
from mmbp.formats.vertices import Labels, index_names, index_two_modes, vertex_number
from mmbp.problem.arrays import Ints
from mmbp.problem.errors import InputError
from mmbp.problem.limits import check_size

_LAST_ROWS = 8  # their numbers show whether the very last one is cut short
_TWO_MODE_ADVICE = "if its rows and columns are different things, give --two-mode yes"


def parse(source: Source) -> Listing:
    check_no_columns(source.options, "a matrix")
    sheet = open_sheet(source)
    grid = lay_out(list(sheet), source.options.header)
    if grid is None or not grid.rows or not grid.width:
        raise InputError("no matrix found: expected rows of numbers")
    if source.options.header or not _may_start_with_names(grid):
        return _list_entries(sheet, grid)
    bare = Reading(f"line {grid.rows[0].line} holds weights", Evidence.LIKELY, {"header": "no"}, parse)
    named = Reading("it numbers the vertices", Evidence.LIKELY, {"header": "yes"}, parse)
    return settle(source, [bare, named])


def _may_start_with_names(grid: Grid) -> bool:
    """A bare symmetric matrix has the same numbers in its first row and column, as has one with numbers for names."""
    if grid.row_names or grid.column_names or grid.width < 4:
        return False
    corner, *names = grid.rows[0].cells
    if names != [row.cell(0) for row in grid.rows[1:]]:
        return False
    if corner:  # 0 beside 1, 2, 3 may also be the distances along a path
        return names[0] == "1" and counts_up(names)
    return len(set(names)) == len(names) and all(vertex_number(name) is not None for name in names)


def _list_entries(sheet: Sheet, grid: Grid) -> Listing:
    source, options = sheet.source, sheet.source.options
    _check_rows(grid)
    two_mode = options.two_mode == "yes" if options.two_mode else _names_two_modes(grid)
    tails, heads, labels = _two_modes(grid) if two_mode else _one_mode(grid)
    spellings, codes = _encode(grid)
    rows, columns = np.nonzero(_listed_cells(spellings, codes, tails, heads))
    check_size(len(labels), len(rows) // 2, 1)
    weights = exact.ones(len(rows)) if options.weights else _weights(sheet, grid, spellings, codes[rows, columns])
    ends, places = np.column_stack([tails[rows], heads[columns]]), np.array([row.line for row in grid.rows])[rows]
    source.note(_describe(grid, len(labels), two_mode=two_mode))
    may_be_two_mode = not (grid.row_names and grid.column_names) and len(grid.diagonal) > 1
    conflict = "the matrix is not symmetric" + (f" ({_TWO_MODE_ADVICE})" if may_be_two_mode else "")
    return Listing(ends=ends, weights=weights, labels=labels, places=places.tolist(), conflict=conflict)


def _describe(grid: Grid, n: int, *, two_mode: bool) -> str:
    if two_mode:
        vertices = f"its {len(grid.rows)} rows and its {grid.width} columns are different vertices"
    else:
        vertices = f"{n} vertices, {'named by it' if grid.row_names or grid.column_names else 'numbered from 1'}"
    return f"read as a {'triangular ' * grid.is_staircase}matrix: {vertices}; its entries are the one criterion"


def _check_rows(grid: Grid) -> None:
    for row in grid.rows:
        if len(row.cells) < grid.width or any(row.cells[grid.width :]):
            raise InputError(f"line {row.line}: {len(row.cells)} entries where the matrix has {grid.width} columns")
    for kind, names in (("row", grid.row_names), ("column", grid.column_names)):
        if "" in names:
            raise InputError(f"{kind} {names.index('') + 1} of the matrix has no name")
        if len(index_names(names)[1]) < len(names):
            raise InputError(f"two {kind}s of the matrix are called {quote(Counter(names).most_common(1)[0][0])}")


def _names_two_modes(grid: Grid) -> bool:
    """Rows and columns may also be named in two styles, as R does with 1, 2, 3 and V1, V2, V3."""
    patterned = grid.is_symmetric or grid.is_triangular
    one_mode_pattern = (patterned and grid.is_hollow) or (grid.is_symmetric and counts_up(grid.row_names))
    named_apart = bool(grid.row_names and grid.column_names) and not grid.shared_names
    return named_apart and not (grid.is_square and grid.width > 2 and one_mode_pattern)


def _two_modes(grid: Grid) -> tuple[Ints, Ints, Labels]:
    rows = grid.row_names or _numbers(len(grid.rows))
    indices, labels = index_two_modes(rows, grid.column_names or _numbers(grid.width), ["row", "column"], paired=False)
    return indices[: len(rows)], indices[len(rows) :], labels


def _one_mode(grid: Grid) -> tuple[Ints, Ints, Labels]:
    """The vertex of each row, that of each column, and their labels."""
    rows, columns = grid.row_names, grid.column_names
    if not grid.is_square:
        shape = f"the matrix has {len(grid.rows)} rows and {grid.width} columns"
        cut_short = columns[: len(rows)] == rows if rows and columns else grid.is_hollow and grid.is_symmetric
        numbered = not rows or counts_up(rows)
        advice = f"; {_TWO_MODE_ADVICE}" if numbered and not (cut_short and grid.is_hollow) else ""
        raise InputError(f"{shape}: it is truncated, or not an adjacency matrix{advice}")
    is_respelled = set(rows) != set(columns) and list(map(gist, rows)) == list(map(gist, columns))
    if is_respelled or not grid.shared_names:
        generic_rows = counts_up(rows) and bool(columns) and not gist(columns[0]).lstrip("v").isdecimal()
        rows = columns = (columns if generic_rows else rows or columns) or _numbers(grid.width)
    # A triangle with no diagonal has no row for its first or last vertex, and no column for the other.
    shifted = rows[1:] == columns[:-1] or rows[:-1] == columns[1:]
    indices, labels = index_names(rows + columns)
    tails, heads = indices[: len(rows)], indices[len(rows) :]
    if len(strays := np.flatnonzero(~np.isin(tails, heads))) and not (shifted and grid.is_triangular):
        raise InputError(f"the row {quote(rows[strays[0]])} of the matrix has no column of that name")
    return tails, heads, labels


def _numbers(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]


def _encode(grid: Grid) -> tuple[Rows, Ints]:
    """Each different cell with the line where it first stands, and for every entry its position among those.

    A large matrix has few different cells, so each is judged once.
    """
    positions: dict[str, int] = {}
    lines: list[int] = []
    codes = np.empty((len(grid.rows), grid.width), np.int64)
    for at, row in enumerate(grid.rows):
        codes[at] = [positions.setdefault(cell, len(positions)) for cell in row.cells[: grid.width]]
        lines += [row.line] * (len(positions) - len(lines))
    return Rows(list(positions), lines, "\t"), codes


def _listed_cells(spellings: Rows, codes: Ints, tails: Ints, heads: Ints) -> NDArray[np.bool_]:
    """A zero is no edge. But unless the matrix is triangular, it contradicts a weight that faces it."""
    listed: NDArray[np.bool_] = np.array([bool(entry(cell)) for cell in spellings.texts])[codes]
    _, rows, columns = np.intersect1d(tails, heads, return_indices=True)
    order = np.argsort(rows)
    square = np.ix_(rows[order], columns[order])  # the vertices that have both a row and a column
    weighted = listed[square]
    if np.triu(weighted, 1).any() and np.tril(weighted, -1).any():
        written = np.array([not is_blank(cell) for cell in spellings.texts])[codes[square]]
        listed[square] |= weighted.T & written
    return listed


def _weights(sheet: Sheet, grid: Grid, spellings: Rows, codes: Ints) -> Exact:
    numbers = replace(spellings, texts=[entry(cell) or "0" for cell in spellings.texts])
    written = [(text, line) for text, line in zip(numbers.texts, numbers.numbers, strict=True) if text != "0"]
    mark = numerals.decimal_mark(sheet.source, _as_rows(written), semicolons=sheet.separator == ";")
    units, decimals = bulk.parse_rows(numbers, 1, mark)[1]
    last_cells = [(cell, row.line) for row in grid.rows[-_LAST_ROWS:] for cell in row.cells if entry(cell)]
    truncation.check_ending(sheet.source, _as_rows(last_cells))
    return Exact(units[codes], decimals)


def _as_rows(cells: list[tuple[str, int]]) -> Rows:
    return Rows([cell for cell, _ in cells], [line for _, line in cells], "\t")
