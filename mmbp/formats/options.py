"""What a user can say about an input, and how messages quote it."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from mmbp.problem.errors import InputError

Note = Callable[[str], None]
Columns = str | Sequence[str]
"""Names of columns: a list, or one text with commas between them."""

CHOICES = {
    "input_format": (
        *("native", "edgelist", "csv", "tsv", "matrix", "adjlist", "sif", "cytoscape", "metis", "dimacs", "mtx"),
        *("konect", "pajek", "graphml", "gexf", "gml", "json"),
    ),
    "duplicates": ("refuse", "sum"),
    "header": ("yes", "no"),
    "decimal": ("point", "comma"),
    "comments": ("yes", "no"),
    "two_mode": ("yes", "no"),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """The arguments of `reader.read`. None leaves the matter to detection.

    `first_release` is no argument: it asks for the rules of version 0.1.0, to find the graph of a stored run.
    """

    input_format: str | None = None
    weights: Columns | None = None
    ends: Columns | None = None
    duplicates: str | None = None
    header: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    comments: str | None = None
    two_mode: str | None = None
    first_release: bool = False

    def __post_init__(self) -> None:
        for option, choices in CHOICES.items():
            if (given := getattr(self, option)) not in (None, *choices):
                raise InputError(f"{option} must be one of {', '.join(choices)}, not {given!r}")


def check_no_columns(options: Options, kind: str) -> None:
    if options.ends or options.weights not in (None, "none"):
        raise InputError(f"{kind} has no columns of vertices or weights to choose: leave out --ends and --weights")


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


def quote_all(values: Sequence[str], most: int = 8) -> str:
    rest = f" and {len(values) - most} more" if len(values) > most else ""
    return ", ".join(map(quote, values[:most])) + rest


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def print_note(text: str) -> None:
    print(f"note: {text}", file=sys.stderr)
