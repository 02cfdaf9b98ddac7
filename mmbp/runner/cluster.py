"""Runs on a Dask cluster. Graphs and solver files travel with the tasks, and records come back."""

import asyncio
import logging
import threading
import time
import uuid
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from typing import Any

import distributed
import msgspec

from mmbp import __version__
from mmbp.formats.options import Note
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance
from mmbp.runner.host import Stopped
from mmbp.runner.hosts import load_solvers
from mmbp.runner.interruption import Interruption
from mmbp.runner.isolation.messages import Ended, one_line
from mmbp.runner.loadout import Loadout
from mmbp.runner.proof.ledger import Ledger
from mmbp.runner.run import Run
from mmbp.runner.supervisor import Outcome, supervise
from mmbp.runner.transcript import Transcript

_CONNECT_SECONDS = 5
_ANSWER_SECONDS = 120
_RECOUNT_SECONDS = 1

_interrupted_campaigns: set[str] = set()  # on a worker


class ClusterExecutor:
    """A run takes one thread of a worker. Dask repeats a run whose worker dies."""

    def __init__(self, address: str, jobs: int | None, note: Note) -> None:
        self._address = address
        self._jobs = jobs
        self._note = note
        self._campaign = uuid.uuid4().hex
        self._slots, self._counted = 1, -float("inf")
        self._graph: tuple[Instance, Any] | None = None
        self._tasks: set[Any] = set()
        for logger in ("distributed", "distributed.client"):  # they log failures that are reported here
            logging.getLogger(logger).setLevel(logging.CRITICAL)
        warnings.filterwarnings("ignore", "Sending large graph")
        self._client = _connect(address)
        self._ask(partial(self._client.subscribe_topic, self._campaign, lambda event: note(event[1])))

    def slots(self) -> int:
        if time.monotonic() > self._counted + _RECOUNT_SECONDS:
            threads = sum(self._ask(self._count_threads).values())
            if not threads and self._slots:
                self._note(f"the cluster at {self._address} has no workers; waiting for one")
            self._slots, self._counted = min(threads, self._jobs or threads), time.monotonic()
        return max(1, self._slots)

    def load(self, loadouts: Sequence[Loadout], stopped: Interruption) -> None:
        if not loadouts:
            return
        # One task a slot reaches most workers. The others load with their first run.
        tasks = [self._submit(_load, self._campaign, loadouts, __version__) for _ in range(self.slots())]
        while not all(task.done() for task in tasks) and not stopped():
            self.slots()
            time.sleep(0.05)
        try:
            for task in () if stopped() else tasks:
                task.result()
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"the cluster cannot run mmbp: {one_line(repr(error))}") from None

    def submit(self, run: Run, instance: Instance, ledger: Ledger | None = None) -> Future[Outcome]:
        if self._graph is None or self._graph[0] is not instance:
            # A task, unlike scattered data, outlasts the worker that holds its result.
            self._graph = instance, self._submit(_same, instance)
        task = self._submit(_supervise, self._campaign, run, self._graph[1])
        self._tasks.add(task)
        outcome: Future[Outcome] = Future()
        task.add_done_callback(partial(self._deliver, outcome, run, instance, ledger))
        return outcome

    def interrupt(self) -> None:
        def tell_workers() -> None:
            with suppress(Exception):  # any that miss it stop when their task is cancelled
                self._client.run(_interrupt, self._campaign, on_error="ignore")

        threading.Thread(target=tell_workers, daemon=True).start()

    def close(self) -> None:
        with suppress(OSError):
            self._client.close(timeout=1)

    def _count_threads(self) -> Any:
        return self._client.sync(self._client.scheduler.ncores, callback_timeout=_ANSWER_SECONDS)

    def _submit(self, function: Callable[..., object], *arguments: object) -> Any:
        return self._ask(partial(self._client.submit, function, *arguments, pure=False))

    def _ask(self, request: Callable[[], Any]) -> Any:
        try:
            if self._client.status == "running":
                return request()
        except (OSError, distributed.client.ClosedClientError):
            pass
        raise self._lost()

    def _lost(self) -> InputError:
        return InputError(f"lost the Dask scheduler at {self._address}; the same command resumes")

    def _deliver(
        self, outcome: Future[Outcome], run: Run, instance: Instance, ledger: Ledger | None, task: Any
    ) -> None:
        self._tasks.discard(task)
        try:
            outcome.set_result(_entered(task.result(), ledger) if ledger else task.result())
        except distributed.CancelledError:
            outcome.set_exception(self._lost())
        except Exception as error:
            transcript = Transcript(run, instance)
            transcript.ended = Ended(0, "error", one_line(f"the cluster could not do the run: {error!r}"))
            outcome.set_result(Outcome(transcript.record()))


def _connect(address: str) -> Any:
    dask: Any = distributed

    async def greet() -> None:
        security = dask.Security().get_connection_args("client")
        await (await dask.comm.connect(address, **security)).close()

    try:
        # A client would wait for ever on a port that accepts the connection and then says nothing.
        asyncio.run(asyncio.wait_for(greet(), _CONNECT_SECONDS))
        return dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        cause = "" if isinstance(error, OSError) else f": {one_line(str(error))}"
        raise InputError(f"no Dask scheduler answers at {address}{cause}") from None


def _entered(outcome: Outcome, ledger: Ledger) -> Outcome:
    """Save the certificate of a run on a worker, which has sent its leaves with its record."""
    record = outcome.record
    if record.side and record.status != "error":
        ledger.offer(record.side)
        for update in outcome.updates:
            ledger.add(update)
        ledger.save(record.t_tot)
    saved = msgspec.structs.replace(record, certificate=ledger.saved_as, message=record.message or ledger.failure)
    return Outcome(saved, outcome.log)


def _same(instance: Instance) -> Instance:
    return instance


def _interrupt(campaign: str) -> None:
    _interrupted_campaigns.add(campaign)


def _load(campaign: str, loadouts: Sequence[Loadout], version: str) -> None:
    if version != __version__:
        raise InputError(f"this is mmbp {version}, but a worker has mmbp {__version__}")
    load_solvers(loadouts, _unwanted(campaign), _note_to_runner(campaign))


def _supervise(campaign: str, run: Run, instance: Instance) -> Outcome:
    return supervise(run, instance, _unwanted(campaign), _note_to_runner(campaign))


def _note_to_runner(campaign: str) -> Note:
    worker: Any = distributed.get_worker()
    return partial(worker.log_event, campaign)


def _unwanted(campaign: str) -> Stopped:
    """Dask lets a cancelled task run on, so a task must notice for itself that its runner is gone."""
    worker: Any = distributed.get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: campaign in _interrupted_campaigns or task.state == "cancelled"
