"""The flags that say which problem is asked."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

_FLAGS = {
    "problem": click.option(
        "--problem",
        type=click.Choice(("bisection", "cut", "cover"), case_sensitive=False),
        default="bisection",
        show_default=True,
        help="Parts of equal size; parts of any size; or the edges that touch chosen vertices.",
    ),
    "parts": click.option("--parts", type=int, metavar="Q", help="How many parts, up to 64.  [default: 2]"),
    "sizes": click.option("--sizes", metavar="A,B,...", help="The exact size of each part."),
    "imbalance": click.option("--imbalance", metavar="P", help="A part may pass the equal share by P per cent."),
    "choose": click.option("--choose", type=int, metavar="S", help="For cover: how many vertices to choose."),
    "minimise": click.option(
        "--minimise", "--minimize", "minimise", is_flag=True, help="Make the largest sum as small as possible."
    ),
    "fix": click.option(
        "--fix", type=click.Path(path_type=Path), metavar="FILE", help="Rows vertex,part: these vertices stay there."
    ),
}


def problem_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags, and hand them to `command` as one checked `request`. It stands below `read_options`."""

    @functools.wraps(command)
    def gathered(*args: Any, **kwargs: Any) -> Any:
        from mmbp.formats.assignment import load_assignment
        from mmbp.problem.request import Request

        given = {name: kwargs.pop(name) for name in _FLAGS}
        if given["fix"]:
            given["fix"] = load_assignment(given["fix"], "fix", kwargs["read_options"].get("encoding"))
        return command(*args, request=Request.of(**given), **kwargs)

    for add_flag in reversed(_FLAGS.values()):
        add_flag(gathered)
    return gathered


def pins_file() -> Path | None:
    """The file that the running command was given with --fix."""
    file: Path | None = click.get_current_context().params["fix"]
    return file
