"""Telling the user that the wait is a compilation."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event

_SECONDS_A_LINE = 5


@contextmanager
def reporting(heading: str, on_progress: Callable[[str], None]) -> Iterator[None]:
    """Pass on `heading` once a compilation starts within the block, and after that a line every few seconds."""
    with event.install_listener("numba:compile", _Reporter(heading, on_progress)):
        yield


class _Reporter(event.Listener):  # type: ignore[misc]
    def __init__(self, heading: str, on_progress: Callable[[str], None]) -> None:
        self._heading, self._on_progress = heading, on_progress
        self._compiled = 0
        self._last_line: float | None = None

    def on_start(self, _: Any) -> None:
        if self._last_line is None:
            self._say(self._heading)
        elif time.monotonic() > self._last_line + _SECONDS_A_LINE:
            self._say(f"  {self._compiled} functions compiled so far")

    def on_end(self, _: Any) -> None:
        self._compiled += 1

    def _say(self, line: str) -> None:
        self._last_line = time.monotonic()
        self._on_progress(line)
