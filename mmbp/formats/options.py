"""What a user can say about an input, and how messages quote it."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from mmbp.problem.errors import InputError

Note = Callable[[str], None]
Columns = str | Sequence[str]
"""Names of columns: a list, or one text with commas between them."""

CHOICES = {
    "input_format": ("native", "edgelist", "csv", "tsv", "metis", "dimacs", "mtx"),
    "duplicates": ("refuse", "sum"),
    "header": ("yes", "no"),
    "decimal": ("point", "comma"),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `reader.read`. None leaves the matter to detection."""

    input_format: str | None = None
    weights: Columns | None = None
    ends: Columns | None = None
    duplicates: str | None = None
    header: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for option, choices in CHOICES.items():
            if (given := getattr(self, option)) not in (None, *choices):
                raise InputError(f"{option} must be one of {', '.join(choices)}, not {given!r}")


def find_columns(wanted: Columns, names: Sequence[str]) -> list[int]:
    """The positions of the columns asked for, by name in any letter case or else by number from 1."""
    if isinstance(wanted, str):
        wanted = [wanted] if wanted in names else [key.strip() for key in wanted.split(",")]
    positions = [_find_column(str(key), names) for key in wanted]
    if len(set(positions)) < len(positions):
        raise InputError(f"a column is chosen twice in {quote(','.join(map(str, wanted)))}")
    return positions


def _find_column(key: str, names: Sequence[str]) -> int:
    matches = (
        [position for position, name in enumerate(names) if key and name == key]
        or [position for position, name in enumerate(names) if key and name.casefold() == key.casefold()]
        or [position for position in range(len(names)) if str(position + 1) == key]
    )
    if len(matches) > 1:
        raise InputError(f"{len(matches)} columns are called {quote(key)}: choose by number, from 1")
    if not matches:
        known = ", ".join([quote(name) for name in names if name][:30])
        raise InputError(f"there is no column {quote(key)}; the columns are {known or 'unnamed'}")
    return matches[0]


def quote(value: object) -> str:
    """A user's value for a message: short, on one line and free of control codes."""
    if not isinstance(value, str):
        return str(value)
    return repr(value if len(value) <= 40 else value[:37] + "...")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def print_note(text: str) -> None:
    print(f"note: {text}", file=sys.stderr)
