"""The runner's side of the host processes: starting them, sharing them and ending them."""

import atexit
import os
import pickle
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

import msgspec

from mmbp.problem.errors import InputError
from mmbp.runner.isolation import messages
from mmbp.runner.isolation.lifetime import kill_group
from mmbp.runner.loadout import Loadout
from mmbp.solvers import registry

Stopped = Callable[[], bool]
"""Asked many times a second: whether the user wants the work to end."""

_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
)
_LOAD_SECONDS = 1800  # far above a first compilation on a busy machine
_LINGER_SECONDS = 1.0


class Host:
    """A process that has one solver loaded. It is a `subprocess`, since `multiprocessing` needs a main guard
    in the user's script and cannot start from a Dask worker."""

    def __init__(self, loadout: Loadout) -> None:
        self._name = loadout.spec.name
        self._lock = threading.Lock()
        self._loaded: messages.Loaded | None = None
        self._socket, far_end = socket.socketpair()
        lifeline, held_end = os.pipe()
        self._lifeline = os.fdopen(held_end, "wb")
        variables = dict.fromkeys(_THREAD_VARIABLES, str(loadout.threads)) | {"PYTHONPATH": os.pathsep.join(sys.path)}
        with far_end, os.fdopen(lifeline, "rb"):
            descriptors = (far_end.fileno(), lifeline)
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-u", "-m", "mmbp.runner.isolation", *map(str, descriptors)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=descriptors,
                env=os.environ | variables,
                start_new_session=True,
            )
        self._socket.sendall(pickle.dumps(loadout))
        self._socket.settimeout(0.1)

    def wait_until_loaded(self, stopped: Stopped) -> bool:
        """Returns false if stopped first, and raises InputError if the solver cannot be loaded."""
        deadline, line = time.monotonic() + _LOAD_SECONDS, b""
        with self._lock:
            while self._loaded is None:
                if stopped():
                    return False
                try:
                    line += (received := self._socket.recv(1 << 16))
                except TimeoutError:
                    if time.monotonic() > deadline:
                        self._loaded = messages.Loaded(f"the solver {self._name} hung while it was loaded")
                    continue
                except OSError:
                    received = b""
                if not received:
                    self._loaded = messages.Loaded(f"the solver {self._name} crashed while it was loaded")
                elif line.endswith(b"\n"):
                    self._loaded = msgspec.json.decode(line, type=messages.Loaded)
        if self._loaded.refusal:
            self.close()
            raise InputError(self._loaded.refusal)
        return True

    def start_run(self, descriptors: Sequence[int]) -> None:
        """Have a keeper forked, with the far ends of the run's link, event pipe and log pipe."""
        socket.send_fds(self._socket, [b"r"], descriptors)

    def is_alive(self) -> bool:
        return self._socket.fileno() >= 0 and self._process.poll() is None

    def close(self) -> None:
        """End the host. Runs under way do not depend on it."""
        self._socket.close()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(0.5 if self._loaded else 0)  # time to remove its temporary files
        if self._process.poll() is None:
            kill_group(self._process.pid)
            self._process.wait()
        self._lifeline.close()


class _Hosts:
    """The hosts of this process. They linger after their last use, so that a loop of runs loads once."""

    def __init__(self) -> None:
        self._hosts: dict[Loadout, Host] = {}
        self._lock = threading.Lock()
        self._users = 0
        self._timer: threading.Timer | None = None
        atexit.register(self._close_if_unused)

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
                if not self._users:
                    self._timer = threading.Timer(_LINGER_SECONDS, self._close_if_unused)
                    self._timer.daemon = True
                    self._timer.start()

    def host(self, key: Loadout) -> Host:
        """The solver's host, started now if there is none."""
        with self._lock:
            if key in self._hosts and not self._hosts[key].is_alive():
                self._hosts.pop(key).close()
            if key not in self._hosts:
                self._hosts[key] = Host(key)
            return self._hosts[key]

    def _close_if_unused(self) -> None:
        with self._lock:
            while self._hosts and not self._users:
                self._hosts.popitem()[1].close()


hosts = _Hosts()


def load_solvers(loadouts: Sequence[Loadout], stopped: Stopped) -> None:
    """Load the solvers side by side, and raise InputError if one cannot be."""
    with hosts.in_use():
        # An own solver is the likelier to be refused, and should not wait for a compilation.
        for host in list(map(hosts.host, sorted(loadouts, key=lambda loadout: not registry.is_own(loadout.spec)))):
            host.wait_until_loaded(stopped)
