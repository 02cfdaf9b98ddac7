"""The types and options that several commands share."""

import os
import re
import sys
from collections.abc import Mapping
from typing import TextIO

import click

from mmbp.display.escape import for_terminal

_AMOUNT = re.compile(r"\s*((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([a-z]*)\s*", re.IGNORECASE)
_SECONDS = {"": 1, "ms": 0.001, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
_BYTES = {prefix + ending: 1024**power for power, prefix in enumerate("kmgt", 1) for ending in ("", "b", "ib")} | {
    "": 1024**2,
    "b": 1,
}
_LONGEST_LIST = 1_000_000


def _amount(text: str, units: Mapping[str, float], least: float, most: float, example: str) -> float:
    match = _AMOUNT.fullmatch(text)
    amount = float(match[1]) * units.get(match[2].lower(), 0) if match else 0
    if not least <= amount <= most:
        raise click.BadParameter(f"{text!r} is not {example}")
    return amount


def duration(text: str | float) -> float:
    """Seconds, from `90`, `90s`, `10m`, `2h` or `7d`."""
    # Rounded, so that 1.1h and 3960 are one limit.
    return round(_amount(str(text), _SECONDS, 1e-6, 1e9, "a positive time such as 90, 90s, 10m or 2h"), 6)


def memory_size(text: str) -> int:
    """Bytes, from `500M` or `4G`. A bare number is megabytes, as in SLURM."""
    return int(_amount(text, _BYTES, 1, 2**50, "a positive size such as 500M or 4G"))


def integer_list(text: str) -> tuple[int, ...]:
    """Distinct whole numbers in rising order, from `1,2,5` or `1-10,20`."""
    numbers: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\d{1,18})(?:-(\d{1,18}))?\s*", part)
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not 0 < len(span) <= _LONGEST_LIST:
            raise click.BadParameter(f"{text!r} is not a list of whole numbers such as 1,2,5 or 1-10")
        numbers.update(span)
    return tuple(sorted(numbers))


def note(message: str) -> None:
    """Tell the user something that is no result. The work goes on if nobody can be told."""
    try:
        click.echo(for_terminal(message), err=True)
    except OSError:
        _discard(sys.stderr)


def show(result: str, *, end: str = "\n") -> None:
    """Print a result. A reader that has had enough, as `head` does, costs neither a file nor the exit code."""
    try:
        click.echo(result + end, nl=False)
    except BrokenPipeError:
        _discard(sys.stdout)


def _discard(stream: TextIO) -> None:
    """Or what is left in the stream's buffer would fail again as Python ends."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, stream.fileno())
    os.close(nowhere)


time_limit = click.option(
    "--time-limit",
    type=duration,
    default="60s",
    show_default=True,
    metavar="T",
    help="Wall time a run: seconds, or 90s, 10m, 2h.",
)
memory_limit = click.option(
    "--memory-limit", type=memory_size, metavar="M", help="Resident memory a run, such as 500M or 4G."
)
threads = click.option(
    "--threads", type=click.IntRange(min=1), default=1, show_default=True, metavar="N", help="Threads a run."
)
retry = click.option("--retry", is_flag=True, help="Repeat the runs that failed.")
