"""A line on the terminal that follows a run."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from mmbp.answer.text import describe_gap
from mmbp.runner.record import Step

if TYPE_CHECKING:
    from rich.text import Text


class _Line:
    def __init__(self, time_limit: float) -> None:
        self._time_limit = time_limit
        self.follow(Step(0.0, None, None))

    def follow(self, step: Step) -> None:
        self._step = step
        self._start = time.monotonic() - step.t

    def __rich__(self) -> "Text":
        from rich.text import Text

        value, bound = self._step.value, self._step.bound
        parts = [f"{time.monotonic() - self._start:.1f} s of {self._time_limit:g} s"]
        parts += [f"{name} {number:f}" for name, number in (("value", value), ("bound", bound)) if number is not None]
        if value is not None and bound is not None:
            parts.append(f"gap {describe_gap(value, bound)}")
        return Text("   ".join(parts)).append("   Ctrl-C stops", "dim")


@contextmanager
def show_steps(time_limit: float) -> Iterator[Callable[[Step], None] | None]:
    """Gives the function to call with each step, or None where standard error is no terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console  # only a terminal waits for these
    from rich.live import Live

    line = _Line(time_limit)
    with Live(line, console=Console(stderr=True), transient=True, refresh_per_second=5):
        yield line.follow
