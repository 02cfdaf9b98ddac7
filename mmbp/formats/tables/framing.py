"""Which cells of a table are the entries of a matrix, and which are names, titles or totals around them."""

from collections.abc import Sequence
from itertools import product
from typing import Literal

from mmbp.formats.readings import Evidence
from mmbp.formats.tables.cells import Row
from mmbp.formats.tables.grid import BLOCK, Grid, entry, gist, is_name
from mmbp.formats.tables.heading import below_titles
from mmbp.formats.tables.words import TOTAL_NAMES, counts_up, holds_fractions
from mmbp.formats.text.numerals import is_number

_TITLE_ROWS = 4
_SPARE_ROWS = 3  # with more rows than columns by so many, no frame is square


def lay_out(rows: Sequence[Row], header: str | None) -> Grid | None:
    """`header` is the user's word on whether the first row names the columns.

    Words show where the names are. Numbers do not, so then the frame is the one most like an adjacency matrix.
    """
    rows = _without_margins(_from_first_row(below_titles(rows)))
    if len(rows) < 2:
        return None
    headed = header == "yes" if header else _has_header(rows)
    named = _has_row_names(rows[0].cells, rows[1:]) if headed else _has_row_names([], rows)
    suggested = _frame(rows, headed=headed, named=named)
    if (suggested.row_names and suggested.column_names) or len(rows) > suggested.width + _SPARE_ROWS:
        return suggested
    frames = product((headed,) if header else (True, False), (True, False))
    others = [_frame(rows, headed=headed, named=named) for headed, named in frames]
    return max([suggested, *(grid for grid in others if not is_number(grid.corner))], key=_as_adjacency)


def _as_adjacency(grid: Grid) -> Evidence:
    if not grid.is_square or grid.width < 3 or not grid.has_sound_names:
        return Evidence.NONE
    if grid.row_names and grid.column_names:
        return Evidence.STRONG if grid.row_names == grid.column_names else Evidence.NONE
    if not grid.is_hollow or any(is_name(cell) for row in grid.block for cell in row):
        return Evidence.NONE
    if grid.is_symmetric or grid.is_triangular:
        return Evidence.STRONG
    return Evidence.LIKELY if grid.width > 4 else Evidence.NONE


def _frame(rows: list[Row], *, headed: bool, named: bool) -> Grid:
    """`headed` takes the first row for names, and `named` the first column."""
    names, body = (rows[0].cells, rows[1:]) if headed else ([], rows)
    if not named:
        return _filled_up(body, [], names, "", names)
    row_names = [row.cell(0) for row in body]
    is_one_short = bool(names) and (max(len(row.cells) for row in body) > len(names) or names == row_names)
    corner, column_names = ("", names) if is_one_short or not names else (names[0], names[1:])
    body = [Row(row.line, row.cells[1:]) for row in body]
    if column_names and _is_total(column_names[-1], row_names):
        column_names, body = column_names[:-1], [Row(row.line, row.cells[: len(column_names) - 1]) for row in body]
    if column_names and _is_total(row_names[-1], column_names):
        row_names, body = row_names[:-1], body[:-1]
    return _filled_up(body, row_names, column_names, corner, names)


def _is_total(name: str, others: list[str]) -> bool:
    """pandas calls its totals `All`, in both directions."""
    return name.lower() in TOTAL_NAMES or (name == "All" and len(others) > 2)


def _from_first_row(rows: list[Row]) -> list[Row]:
    """The rows below titles of several cells, and below a line `n` or `n n`."""
    width = max((row.filled for row in rows[:BLOCK]), default=0)
    for at, row in enumerate(rows[1:_TITLE_ROWS], 1):
        is_header = row.filled >= width - 1 and all(map(is_name, filter(None, row.cells)))
        if is_header and all(above.filled < row.filled for above in rows[:at]):
            return rows[at:]
    is_size = len(rows) > 3 and rows[0].filled <= 2 and set(rows[0].cells) - {""} == {str(len(rows) - 1)}
    return rows[1:] if is_size and rows[1].filled >= len(rows) - 1 else rows


def _without_margins(rows: list[Row]) -> list[Row]:
    """Empty columns at either side are no part of the matrix."""
    if not rows:
        return rows
    start = min(next(at for at, cell in enumerate(row.cells) if cell) for row in rows)
    end = max(next(at for at in range(len(row.cells), 0, -1) if row.cells[at - 1]) for row in rows)
    return [Row(row.line, row.cells[start:end]) for row in rows]


def _has_header(rows: list[Row]) -> bool:
    corner, *names = rows[0].cells
    if any(map(is_name, names)):
        return True
    if is_number(corner):
        return corner == "0" and counts_up(rows[0].cells) and len(rows) == len(names) + 2 > 3  # those of pandas
    if not all(names) or not rows[1].cells[0]:
        return False
    if len(names) > 2 and counts_up(names) and not (is_name(corner) and len(names) == len(rows)):
        return True
    if is_name(corner):
        return (
            names == [row.cells[0] for row in rows[1:]] and len(set(names)) == len(names) and not holds_fractions(names)
        )
    return corner == "" != rows[1].cell(1)  # else it is the start of an empty diagonal


def _has_row_names(header: list[str], body: list[Row]) -> bool:
    first = [row.cell(0) for row in body]
    if 2 * sum(map(is_name, first[:BLOCK])) > len(first[:BLOCK]):
        return True
    if not header:
        return counts_up(first) and all(len(row.cells) == len(body) + 1 for row in body)
    names_are_numbers = all(map(is_number, header[1:])) and not is_number(header[0])
    longer_than_header = all(len(row.cells) == len(header) + 1 for row in body)
    same_names = list(map(gist, header[1:])) == list(map(gist, first))
    return not header[0] or names_are_numbers or longer_than_header or same_names


def _filled_up(body: list[Row], row_names: list[str], column_names: list[str], corner: str, header: list[str]) -> Grid:
    """Rows that hold just one half of the matrix get the other half, and a diagonal if they lack it."""
    half = _written_half(body)
    if half is None or len(column_names) > 2 * len(body):
        return Grid(body, row_names, column_names, corner, header, is_staircase=False)
    is_lower = half == "lower"
    halves = [list(filter(None, row.cells)) for row in body]
    n = len(column_names) or len(body)
    lines = [row.line for row in body]
    if not row_names and (len(body) < n or not (column_names or _has_diagonal(halves, is_lower=is_lower))):
        n = len(body) + 1
        halves, lines = ([[], *halves], [lines[0], *lines]) if is_lower else ([*halves, []], [*lines, lines[-1]])
    padded = [cells + [""] * (n - len(cells)) if is_lower else [""] * (n - len(cells)) + cells for cells in halves]
    return Grid(list(map(Row, lines, padded)), row_names, column_names, corner, header, is_staircase=True)


def _written_half(body: list[Row]) -> Literal["lower", "upper"] | None:
    """The half that the rows hold, if each has one entry more than the last, or each one fewer."""
    counts = [row.filled for row in body]
    if len(counts) < 2:
        return None
    if counts[0] <= 1 and counts == list(range(counts[0], counts[-1] + 1)):
        return "lower" if all(all(row.cells[: row.filled]) for row in body) else None
    if counts[-1] <= 1 and counts == list(range(counts[0], counts[-1] - 1, -1)):
        return "upper" if all(row.cells[-1] for row in body if row.filled) else None
    return None


def _has_diagonal(halves: list[list[str]], *, is_lower: bool) -> bool:
    """Zeros, or the ones of a matrix of correlations."""
    diagonal = {entry(half[-1 if is_lower else 0]) for half in halves}
    others = [cell for half in halves[:BLOCK] for cell in (half[:-1] if is_lower else half[1:])]
    return diagonal == {""} or (len(diagonal) == 1 and holds_fractions(others))
