"""Where the data of a table begin, and the evidence on whether the row above names the columns."""

import re
from collections.abc import Sequence
from itertools import dropwhile

from mmbp.formats.readings import Evidence
from mmbp.formats.tables.cells import Row, Sheet
from mmbp.formats.tables.words import counts_up, holds_numbers, is_header_word, is_word, letters, named_ends
from mmbp.formats.text.numerals import is_number
from mmbp.problem.errors import InputError

_HEADING_ROWS = 20
_TITLE_ROWS = 3
_NO_EDGES = "no edges found: expected rows of two vertices and their weights"


def below_titles(rows: Sequence[Row]) -> list[Row]:
    """A title is one cell of text. A lone number is none: it may be a count, or what is left of an edge."""
    return list(dropwhile(lambda row: row.filled == 1 and not any(map(is_number, row.cells)), rows))


def split_heading(sheet: Sheet, *, headed: bool) -> tuple[Row | None, list[Row]]:
    """The header if there is one, and the first rows of data."""
    header, rows, note = None, below_titles(sheet.sample), sheet.source.note
    if rows and headed:
        at = _header_position(rows)
        header, rows = rows[at], rows[at + 1 :]
        if at:
            note(f"the rows above the header in line {header.line} are passed over as a title")
    if not rows:
        raise InputError(_NO_EDGES)
    if not header and rows[0] != sheet.sample[0]:
        note(f"line {sheet.sample[0].line} is passed over as a title; edges start at line {rows[0].line}")
    if header and _is_units_row(rows):
        note(f"line {rows.pop(0).line} is passed over as a row of units")
    return header, rows


def _is_units_row(rows: list[Row]) -> bool:
    cells = rows[0].cells
    lacks_ends = len(rows) > 1 and not any(cells[:2]) and rows[0].filled + 2 <= rows[1].filled
    return lacks_ends and not any(map(is_number, cells))


def _header_position(rows: list[Row]) -> int:
    """Of the rows above the first weight, one that says from and to, or else the fullest."""
    top = list(enumerate(rows[:_HEADING_ROWS]))
    weighted = [at for at, row in top if row.filled > 2 and any(map(is_number, row.cells[2:]))]
    numbered = [at for at, row in top if is_number(row.cells[0])]
    first = (weighted or numbered or [0])[0]
    named = [at for at, row in top if named_ends(row.cells) and (at <= first or _follows_title(at, row))]
    above = [at for at in range(first) if rows[at].filled <= len(rows[first].cells)] or range(first)
    return named[0] if named else max(above, key=lambda at: rows[at].filled, default=0)


def _follows_title(at: int, row: Row) -> bool:
    """Whether from and to are column names even below what looks like an edge. u and v may well be vertices."""
    return at <= _TITLE_ROWS and "u" not in map(letters, row.cells) and not any(map(is_number, row.cells))


class TopRow:
    """The row that is either the header or an edge, and what speaks for each.

    Attributes:
        numbers: The numbers that it has where an edge has weights.
        misfits: The columns where it has a word above numbers.
    """

    def __init__(self, sheet: Sheet) -> None:
        if not (rows := below_titles(sheet.sample)):
            raise InputError(_NO_EDGES)
        at = _header_position(rows)
        self.sheet, self.row, self.body = sheet, rows[at], rows[at + 1 :]
        self.cells = [cell for cell in self.row.cells if cell]
        self.numbers = list(filter(is_number, self.cells[2:]))
        self.numeric = [holds_numbers([row.cell(at) for row in self.body]) for at in range(len(self.row.cells))]
        self.misfits = [at for at, cell in enumerate(self.row.cells) if self.numeric[at] and is_word(cell)]

    def as_edge(self) -> Evidence:
        if self._is_written_by_pandas():
            return Evidence.NONE
        if self._has_known_vertices():
            return Evidence.CERTAIN if self.numbers or not self.misfits else Evidence.LIKELY
        return Evidence.LIKELY if self.numbers or not self.body else Evidence.POSSIBLE

    def as_header(self) -> Evidence:
        if self._is_written_by_pandas() or (self._numbers_the_columns() and len(self.cells) > 3 and self.body):
            return Evidence.CERTAIN
        above_numbered_vertices = self.misfits[:2] == [0, 1]
        if above_numbered_vertices or (self.body and named_ends(self.cells)) or self._is_worded_as_header():
            return Evidence.STRONG
        if self.misfits or (self.body and _is_series(self.numbers)):
            return Evidence.LIKELY
        # Spreadsheets mostly have a header, and lists with spaces mostly do not.
        return Evidence.NONE if self.sheet.separator == " " or any(self.numeric[2:]) else Evidence.POSSIBLE

    def _is_written_by_pandas(self) -> bool:
        """An empty cell above an index, or the default names 0, 1, 2 above vertices that are words."""
        index = [row.cells[0] for row in self.body]
        if index and index[0] and not self.row.cells[0] and (len(self.cells) > 2 or counts_up(index)):
            return True
        return self._numbers_the_columns() and any(is_word(cell) for row in self.body for cell in row.cells[:2])

    def _numbers_the_columns(self) -> bool:
        return self.cells[0] == "0" and counts_up(self.cells)

    def _has_known_vertices(self) -> bool:
        """Whether its first two cells are numbers, or a later row has one of them too."""
        span = 3 if is_number(self.cells[0]) else 2  # the first column may be an index, or weights
        ends = {*self.cells[:2], *filter(is_word, self.cells[2:span])}
        later = (row for row in self.sheet if row.line > self.row.line)
        return all(map(is_number, self.cells[:2])) or any(not ends.isdisjoint(row.cells[:span]) for row in later)

    def _is_worded_as_header(self) -> bool:
        ends, rest = self.cells[:2], self.cells[2:]
        if self.numbers:
            return False
        if not self.body:
            return _is_familiar(self.cells) or bool(rest)
        names_weights = len(rest) > 1 or ends == ["a", "b"] or any(map(is_header_word, rest))
        stands_out = _is_familiar(self.cells) and not _is_familiar(self.body[0].cells)
        return stands_out or (bool(self.misfits) and names_weights)


def _is_familiar(cells: list[str]) -> bool:
    return bool(named_ends(cells)) or all(map(is_header_word, cells[:2]))


def _is_series(numbers: list[str]) -> bool:
    """Whether numbers could name columns: years, or 1, 2, 3 and so on."""
    counting = len(numbers) > 2 and numbers[0] == "1" and counts_up(numbers)
    return counting or (bool(numbers) and all(re.fullmatch("(19|20)[0-9]{2}", number) for number in numbers))
