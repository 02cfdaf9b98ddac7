"""Ctrl-C as a request, to be answered when it is safe."""

import signal
import threading
from types import FrameType
from typing import Self


class Interruption:
    """Within its block, the signals that would raise KeyboardInterrupt only make a call of it return true."""

    def __init__(self) -> None:
        self._requested = False
        self._deferred: list[signal.Signals] = []

    def __call__(self) -> bool:
        return self._requested

    def request(self, number: int = 0, frame: FrameType | None = None) -> None:
        self._requested = True

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                if signal.getsignal(number) is signal.default_int_handler:
                    signal.signal(number, self.request)
                    self._deferred.append(number)
        return self

    def __exit__(self, *exception: object) -> None:
        while self._deferred:
            signal.signal(self._deferred.pop(), signal.default_int_handler)
