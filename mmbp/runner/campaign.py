"""Carry out the runs that remain, and store each record the moment its run ends."""

import os
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait

import msgspec

from mmbp.engine.proof.updates import Task
from mmbp.formats.options import Note
from mmbp.runner.executor import Executor
from mmbp.runner.inputs import Inputs
from mmbp.runner.interruption import Interruption
from mmbp.runner.plan import remaining
from mmbp.runner.proof.certificate import UnusableCertificateError
from mmbp.runner.proof.ledger import Ledger
from mmbp.runner.record import Record
from mmbp.runner.run import Run
from mmbp.runner.store import CERTIFICATES, Store
from mmbp.runner.supervisor import Outcome

_POLL_SECONDS = 0.1
_WIND_UP_SECONDS = 2.5


class Campaign:
    """Runs that another runner has under way in the same folder are left to it, and awaited."""

    def __init__(
        self, inputs: Inputs, store: Store, executor: Executor, on_record: Callable[[Record], None], note: Note
    ) -> None:
        self._note = note
        self._inputs = inputs
        self._store = store
        self._executor = executor
        self._on_record = on_record
        self._waiting: deque[Run] = deque()
        self._elsewhere: list[Run] = []
        self._under_way: dict[Future[Outcome], Run] = {}

    def carry_out(self, runs: Sequence[Run], stopped: Interruption, *, retry: bool) -> None:
        """Do each run that still remains when its turn comes."""
        self._waiting.extend(runs)
        while (self._waiting or self._under_way) and not stopped():
            while self._waiting and len(self._under_way) < self._executor.slots() and not stopped():
                self._start(self._waiting.popleft(), retry)
            self._collect()
            if not self._waiting:
                self._waiting.extend(self._elsewhere)
                self._elsewhere.clear()
        if self._under_way:
            self._executor.interrupt()
            deadline = time.monotonic() + _WIND_UP_SECONDS
            while self._under_way and time.monotonic() < deadline:
                self._collect()

    def _start(self, run: Run, retry: bool) -> None:
        if not self._store.claim(run.identity):
            self._elsewhere.append(run)
        elif remaining([run], self._store, retry=retry):
            self._under_way[self._submit(run)] = run
        else:
            self._finish(self._store.records[run.identity])

    def _submit(self, run: Run) -> Future[Outcome]:
        """A run with a certificate carries on from it, for what is left of its time."""
        instance = self._inputs.load(run.checksum)
        if not run.proof:
            return self._executor.submit(run, instance)
        ledger = Ledger(instance.leading(run.k), run.checksum, self._store.certificate_file(run.identity))
        try:
            ledger.load()
        except UnusableCertificateError as error:
            self._note(f"{error}; the run starts again")
        future = self._executor.submit(ledger.carrying_on(run, Task(spent=ledger.seconds)), instance, ledger)
        future.add_done_callback(lambda _: ledger.close())
        return future

    def _collect(self) -> None:
        if self._elsewhere and not self._under_way:
            time.sleep(_POLL_SECONDS)
        for future in wait(self._under_way, _POLL_SECONDS, FIRST_COMPLETED).done:
            path = self._inputs.sources[self._under_way.pop(future).checksum].path
            record, log, _ = future.result()
            source = os.path.relpath(path.parent.resolve() / path.name, self._store.folder.resolve())
            record = msgspec.structs.replace(
                record,
                source=source.encode(errors="replace").decode(),
                read_options=self._inputs.read_options,
                certificate=record.certificate and f"{CERTIFICATES}/{record.certificate}",
            )
            self._finish(self._store.append(record, log))

    def _finish(self, record: Record) -> None:
        self._store.release(record.identity)
        self._on_record(record)
