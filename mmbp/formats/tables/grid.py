"""A table seen as a matrix: its entries, and the names of its rows and columns where it has any."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property

from mmbp.formats.tables.cells import Row
from mmbp.formats.tables.words import is_word, letters
from mmbp.formats.text.numerals import is_zero
from mmbp.formats.vertices import vertex_number

BLOCK = 60  # patterns are looked for in so many rows and columns
_NO_ENTRY = re.compile(r"nan|n/?a|<na>|null|none|[-\u2013\u2014.x]|", re.IGNORECASE)
_TRUTHS = {"true": "1", "false": "0"}


def is_blank(cell: str) -> bool:
    return bool(_NO_ENTRY.fullmatch(cell))


def entry(cell: str) -> str:
    """The cell as a weight, or empty where it stands for no edge."""
    cell = _TRUTHS.get(cell.lower(), cell)
    return "" if is_blank(cell) or is_zero(cell) else cell


def is_name(cell: str) -> bool:
    return is_word(cell) and not is_blank(cell) and cell.lower() not in _TRUTHS


def gist(name: str) -> str:
    """What is left of a name in the header after R has turned `RAM A` into `RAM.A`, and `1` into `X1`."""
    return re.sub(r"^x(?=\d)", "", letters(unicodedata.normalize("NFC", name))) or name


@dataclass(frozen=True)
class Grid:
    """A matrix as it is written.

    Attributes:
        rows: The entries. A triangle that was written without its other half is filled up.
        corner: The cell above the rows' names.
        header: The row of the columns' names, as written.
        is_staircase: Whether each row was written one entry longer than the last, or each one shorter.
    """

    rows: list[Row]
    row_names: list[str]
    column_names: list[str]
    corner: str
    header: list[str]
    is_staircase: bool

    @cached_property
    def width(self) -> int:
        return len(self.column_names) or max((len(row.cells) for row in self.rows), default=0)

    @property
    def is_square(self) -> bool:
        return len(self.rows) == self.width

    @cached_property
    def block(self) -> list[list[str]]:
        """The weights of the top left square. A word among them is a fault to report, and spoils no pattern."""
        size = min(len(self.rows), self.width, BLOCK)
        return [[entry(row.cell(column)) for column in range(size)] for row in self.rows[:size]]

    @property
    def diagonal(self) -> set[str]:
        return {row[at] for at, row in enumerate(self.block) if not is_name(row[at])}

    @property
    def is_hollow(self) -> bool:
        return self.diagonal == {""}

    @cached_property
    def is_symmetric(self) -> bool:
        return all(_nearly_equal(upper, lower) for upper, lower in self._facing_entries())

    @property
    def is_triangular(self) -> bool:
        return any(not any(half) for half in zip(*self._facing_entries(), strict=True))

    @property
    def shared_names(self) -> int:
        return len(set(map(gist, self.row_names)) & set(map(gist, self.column_names)))

    @property
    def has_sound_names(self) -> bool:
        """Whether the names could be vertices: all different, and words or whole numbers."""
        return all(
            len(set(names)) == len(names) and all(is_name(name) or vertex_number(name) is not None for name in names)
            for names in (self.row_names, self.column_names)
        )

    def _facing_entries(self) -> list[tuple[str, str]]:
        return [(self.block[j][i], self.block[i][j]) for i in range(len(self.block)) for j in range(i)]


def _nearly_equal(one: str, other: str) -> bool:
    try:
        return one == other or f"{float(one):.10g}" == f"{float(other):.10g}"
    except ValueError:
        return is_name(one) or is_name(other)
