"""Where the runs of a campaign take place."""

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from typing import Protocol

from mmbp.formats.options import Note
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance
from mmbp.runner.hosts import hosts, load_solvers
from mmbp.runner.interruption import Interruption
from mmbp.runner.loadout import Loadout
from mmbp.runner.proof.ledger import Ledger
from mmbp.runner.run import Run
from mmbp.runner.supervisor import Outcome, supervise


class Executor(Protocol):
    def slots(self) -> int:
        """How many runs can take place at once just now."""

    def load(self, loadouts: Sequence[Loadout], stopped: Interruption) -> None:
        """Load the solvers ahead of the first run, and raise InputError if one cannot be."""

    def submit(self, run: Run, instance: Instance, ledger: Ledger | None = None) -> Future[Outcome]:
        """Start a run. The ledger is saved as the run goes on, or at least when it ends."""

    def interrupt(self) -> None:
        """End the runs under way, which then give their best so far."""

    def close(self) -> None:
        """Abandon whatever is still under way."""


def on_cluster(address: str, jobs: int | None, note: Note) -> Executor:
    try:
        from mmbp.runner.cluster import ClusterExecutor
    except ModuleNotFoundError:
        raise InputError("--scheduler needs Dask; install it with: pip install 'dask[distributed]'") from None
    return ClusterExecutor(address, jobs, note)


class LocalExecutor:
    """Runs on this machine, each followed by a thread."""

    def __init__(self, jobs: int, note: Note) -> None:
        self._note = note
        self._jobs = jobs
        self._stopped = Interruption()
        self._stack = ExitStack()
        self._stack.enter_context(hosts.in_use())
        self._threads = self._stack.enter_context(ThreadPoolExecutor(jobs))

    def slots(self) -> int:
        return self._jobs

    def load(self, loadouts: Sequence[Loadout], stopped: Interruption) -> None:
        load_solvers(loadouts, stopped, self._note)

    def submit(self, run: Run, instance: Instance, ledger: Ledger | None = None) -> Future[Outcome]:
        return self._threads.submit(supervise, run, instance, self._stopped, self._note, ledger)

    def interrupt(self) -> None:
        self._stopped.request()

    def close(self) -> None:
        self.interrupt()
        self._stack.close()
