"""The hosts of this process: sharing them between runs, and ending them."""

import atexit
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from mmbp.formats.options import Note
from mmbp.runner.host import Host, Stopped
from mmbp.runner.loadout import Loadout
from mmbp.solvers import registry

MOST_LINGERING = 4
_PAUSE_SECONDS = 1.0  # a loop of calls keeps all its hosts


class _Hosts:
    """Hosts outlast their runs, so that a solver is loaded once.

    After a pause, only the most recently used hosts of built-in solvers stay. They end when Python does.
    """

    def __init__(self) -> None:
        self._hosts: dict[Loadout, Host] = {}  # the most recently used comes last
        self._reset()
        atexit.register(self._close_unused, keep=0)
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._reset)

    def _reset(self) -> None:
        while self._hosts:
            self._hosts.popitem()[1].disown()
        self._lock = threading.Lock()
        self._compiling = threading.Lock()
        self._users = 0
        self._timer: threading.Timer | None = None

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Keep the hosts alive."""
        with self._lock:
            self._users += 1
            if self._timer:
                self._timer.cancel()
        try:
            yield
        finally:
            with self._lock:
                self._users -= 1
                if not self._users and self._surplus(MOST_LINGERING):
                    self._timer = threading.Timer(_PAUSE_SECONDS, self._close_unused, [MOST_LINGERING])
                    self._timer.daemon = True
                    self._timer.start()

    def start(self, loadout: Loadout) -> Host:
        """The loadout's host, started now if there is none."""
        with self._lock:
            host = self._hosts.pop(loadout, None)
            if host and not host.is_alive():
                host.close()
                host = None
            self._hosts[loadout] = host or Host(loadout)
            return self._hosts[loadout]

    def ready(self, loadout: Loadout, stopped: Stopped, note: Note) -> Host | None:
        """The host once it is loaded, or None if stopped first. Raises InputError if it cannot be loaded."""
        running = self._hosts.get(loadout)
        # Hosts with kits load one at a time, so that each finds in the cache what the last has compiled.
        turn = self._compiling if loadout.kits and not (running and running.loaded) else threading.Lock()
        while not turn.acquire(timeout=0.1):
            if stopped():
                return None
        try:
            host = self.start(loadout)
            return host if host.wait_until_loaded(stopped, note) else None
        finally:
            turn.release()

    def _surplus(self, keep: int) -> list[Loadout]:
        kept = [loadout for loadout, host in reversed(self._hosts.items()) if host.may_linger()][:keep]
        return [loadout for loadout in self._hosts if loadout not in kept]

    def _close_unused(self, keep: int) -> None:
        with self._lock:
            for loadout in () if self._users else self._surplus(keep):
                self._hosts.pop(loadout).close()


hosts = _Hosts()


def load_solvers(loadouts: Sequence[Loadout], stopped: Stopped, note: Note) -> None:
    """Load the solvers, and raise InputError if one cannot be. `note` hears of any compilation."""
    with hosts.in_use():
        for loadout in loadouts:
            if not loadout.kits:
                hosts.start(loadout)  # these load side by side
        # An own solver is the likelier to be refused, and should not wait for a compilation.
        for loadout in sorted(loadouts, key=lambda loadout: not registry.is_own(loadout.spec)):
            if stopped() or not hosts.ready(loadout, stopped, note):
                return
