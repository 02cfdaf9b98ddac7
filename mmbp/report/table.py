"""A table as plain text entries, which the writers escape and lay out."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

Row = list[str | None]
"""None is an entry that is unknown or does not apply."""

DASH = "-"


class Column(NamedTuple):
    """`group` is the heading above neighbouring columns, in the upper row of the header.

    A column that `is_appended` ends a CSV row, so that the columns of the first release keep their positions.
    """

    name: str
    unit: str = ""
    group: str = ""
    is_text: bool = False
    is_appended: bool = False

    @property
    def heading(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


INSTANCE = Column("instance", is_text=True)
K = Column("k")
GAP = Column("gap", "%")


@dataclass(frozen=True)
class Table:
    """`blocks` are rows that belong together, such as those of one instance.

    `problem` describes the one problem of all its rows. It is empty in a document on the plain bisection alone.
    """

    key: str
    title: str
    columns: Sequence[Column]
    blocks: Sequence[Sequence[Row]]
    notes: Sequence[str] = ()
    problem: str = ""

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.problem})" if self.problem else self.title

    @property
    def rows(self) -> list[Row]:
        return [row for block in self.blocks for row in block]


def spans(columns: Sequence[Column]) -> list[tuple[str, int]]:
    """The upper row of the header as (heading, number of columns); empty if one row will do."""
    groups = [(group, len(list(members))) for group, members in groupby(column.group for column in columns)]
    return groups if any(group for group, _ in groups) else []


def exact(value: Decimal | None) -> str | None:
    return None if value is None else f"{value:f}"


def fixed(number: float | None, digits: int = 3) -> str | None:
    return None if number is None else f"{number:.{digits}f}"


def percent(share: float | None) -> str | None:
    """Only a share of exactly zero prints as zero, so that an open gap never looks closed."""
    if share is None:
        return None
    return fixed(max(100 * share, 0.001) if share > 0 else 100 * share)


def yes_or_no(fact: bool) -> str:
    return "yes" if fact else "no"
