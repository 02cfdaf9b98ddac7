"""The flags of every command that reads instance files."""

import functools
from collections.abc import Callable
from typing import Any

import click

from mmbp.formats.options import CHOICES

_FLAGS = {
    "input_format": ("NAME", f"The file's format: {', '.join(CHOICES['input_format'])}.  [default: detected]"),
    "weights": ("A,B,...", "The columns of weights, in order, or 'none'.  [default: all that hold numbers]"),
    "ends": ("A,B", "The two columns of vertices in a table.  [default: detected]"),
    "duplicates": (None, "What to do with a repeated pair of vertices.  [default: refuse]"),
    "header": (None, "Whether a table starts with column names.  [default: detected]"),
    "decimal": (None, "The decimal mark.  [default: detected]"),
    "encoding": ("NAME", "The file's encoding, such as cp1251.  [default: detected]"),
    "sheet": ("NAME", "The sheet of a workbook, by name or number.  [default: the only one with a table]"),
    "comments": (None, "Whether a line like '#rust ann 2' is a comment.  [default: detected]"),
    "two_mode": (None, "Whether the two ends of edges are numbered apart.  [default: detected]"),
}


def read_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags, and hand those that were given to `command` as one dictionary, `read_options`."""

    @functools.wraps(command)
    def gathered(*args: Any, **kwargs: Any) -> Any:
        given = {name: value for name in _FLAGS if (value := kwargs.pop(name)) is not None}
        return command(*args, read_options=given, **kwargs)

    for name, (metavar, text) in reversed(_FLAGS.items()):
        kind = click.Choice(CHOICES[name], case_sensitive=False) if name in CHOICES else str
        click.option("--" + name.replace("_", "-"), type=kind, metavar=metavar, help=text)(gathered)
    return gathered
