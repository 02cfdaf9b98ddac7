"""The runner's side of one host process."""

import os
import pickle
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from mmbp.formats.options import Note
from mmbp.problem.errors import InputError
from mmbp.runner.isolation import messages
from mmbp.runner.isolation.lifetime import kill_group
from mmbp.runner.isolation.surroundings import Surroundings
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


def blocking_pair() -> tuple[socket.socket, socket.socket]:
    """Two connected sockets that block, which they would not after the user's `socket.setdefaulttimeout`."""
    pair = socket.socketpair()
    for end in pair:
        end.setblocking(True)
    return pair


class Host:
    """A process that has one solver loaded. It is a `subprocess`, since `multiprocessing` needs a main guard
    in the user's script and cannot start from a Dask worker.

    Attributes:
        loaded: The host's last word on loading, once it has come.
    """

    def __init__(self, loadout: Loadout) -> None:
        self.loaded: messages.Loaded | None = None
        self._loadout = loadout
        self._is_own = registry.is_own(loadout.spec)
        self._lock = threading.Lock()
        self._unread = b""
        self._socket, far_end = blocking_pair()
        lifeline, held_end = os.pipe()
        self._lifeline = os.fdopen(held_end, "wb", buffering=0)
        with far_end, os.fdopen(lifeline, "rb"):
            descriptors = (far_end.fileno(), lifeline)
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-u", "-m", "mmbp.runner.isolation", *map(str, descriptors)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=descriptors,
                env=self._environment(),
                start_new_session=True,
            )
        with suppress(OSError):  # a host that died at once shows as one that crashed while loading
            self._socket.sendall(pickle.dumps(loadout))
        self._socket.settimeout(0.1)

    def _environment(self) -> dict[str, str]:
        path = os.pathsep.join(entry for entry in sys.path if isinstance(entry, str))  # imports skip the others too
        return os.environ | dict.fromkeys(_THREAD_VARIABLES, str(self._loadout.threads)) | {"PYTHONPATH": path}

    def surroundings(self) -> Surroundings | None:
        """What a run is to take over from this process as it is now. An own solver keeps what its import set up."""
        return None if self._is_own else Surroundings.here(self._environment())

    def wait_until_loaded(self, stopped: Stopped, note: Note) -> bool:
        """Returns false if stopped first, and raises InputError if the solver cannot be loaded."""
        deadline = time.monotonic() + _LOAD_SECONDS
        with self._lock:
            while self.loaded is None:
                if stopped():
                    return False
                if time.monotonic() > deadline:
                    self._give_up("hung")
                else:
                    self._listen(note)
        if self.loaded.refusal:
            self.close()
            raise InputError(self.loaded.refusal)
        return True

    def _listen(self, note: Note) -> None:
        try:
            received = self._socket.recv(1 << 16)
        except TimeoutError:
            return
        except OSError:
            received = b""
        if not received:
            self._give_up("crashed")
        *lines, self._unread = (self._unread + received).split(b"\n")
        for message in map(messages.decode_from_host, lines):
            if isinstance(message, messages.Compiling):
                note(message.line)
            else:
                self.loaded = message

    def _give_up(self, verb: str) -> None:
        self.loaded = messages.Loaded(f"the solver {self._loadout.spec.name} {verb} while it was loaded")

    def start_run(self, descriptors: Sequence[int]) -> None:
        """Have a keeper forked, with the far ends of the run's link, event pipe and log pipe."""
        socket.send_fds(self._socket, [b"r"], descriptors)

    def is_alive(self) -> bool:
        return self._socket.fileno() >= 0 and self._process.poll() is None

    def may_linger(self) -> bool:
        """Whether it may wait for later calls. An own solver's may not, or edits to its modules would go unseen."""
        return not self._is_own and self.loaded is not None

    def close(self) -> None:
        """End the host. Runs under way do not depend on it."""
        self._socket.close()
        if self._is_own and self.loaded:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(0.5)  # time to remove its temporary files
        if self._process.poll() is None:
            kill_group(self._process.pid)
            self._process.wait()
        self._lifeline.close()

    def disown(self) -> None:
        """In a fork of the runner: let go of the host, which stays the runner's and must end with it."""
        self._socket.close()
        self._lifeline.close()
        self._process.returncode = 0  # it is no child of the fork, which must not wait for it
