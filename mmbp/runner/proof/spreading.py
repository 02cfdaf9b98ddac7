"""One proof on many workers. Each gets some open leaves for a few seconds, and returns what became of them."""

import math
import time
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from itertools import accumulate, count

from mmbp.engine.proof.updates import OpenLeaf, Task
from mmbp.problem.errors import InputError
from mmbp.runner.executor import Executor
from mmbp.runner.interruption import Interruption
from mmbp.runner.isolation.messages import Ended
from mmbp.runner.loadout import Loadout
from mmbp.runner.proof.leaves import Key, key_of
from mmbp.runner.proof.ledger import Ledger
from mmbp.runner.record import FAILURES
from mmbp.runner.run import MAX_SEED, Run
from mmbp.runner.supervisor import Outcome
from mmbp.runner.transcript import Transcript

# Tuned on 500_1k with two workers, where a share takes about 0.2 s to start.
_SHARE_SECONDS, _SPLITTING_SECONDS = 8.0, 1.5
_MOST_LEAVES, _MOST_BYTES = 500, 4_000_000  # of a share
_MOST_FAILURES = 3
_POLL_SECONDS, _WIND_UP_SECONDS = 0.1, 2.5


class Spreading:
    """Goes on with a run that has handed over its tree, as if it were still that run."""

    def __init__(self, transcript: Transcript, ledger: Ledger, executor: Executor) -> None:
        self._transcript, self._ledger, self._executor = transcript, ledger, executor
        self._lent: dict[Future[Outcome], list[Key]] = {}
        self._waiting: list[OpenLeaf] = ledger.open_leaves()
        self._seeds = count(transcript.run.seed + 1)
        self._failures: list[Ended] = []

    def carry_out(self, stopped: Interruption) -> None:
        transcript = self._transcript
        try:
            with transcript.clock_paused():  # workers may have to compile
                self._executor.load([Loadout.of(self._run(self._waiting[:1], 0), transcript.instance)], stopped)
            while self._ledger.bound != self._ledger.score and self._time_left() > 0 and not stopped():
                self._lend()
                self._collect()
                if len(self._failures) >= _MOST_FAILURES:
                    break
            self._wind_up()
            failure = self._failures[-1] if len(self._failures) >= _MOST_FAILURES else Ended(0)
        except InputError as error:
            failure = Ended(0, "error", str(error))
        self._ledger.save(transcript.elapsed())
        transcript.ended = Ended(transcript.elapsed(), failure.failure, failure.message)
        transcript.cut_short = "interrupted" if stopped() else None

    def _time_left(self) -> float:
        return self._transcript.run.time_limit - self._transcript.elapsed()

    def _lend(self) -> None:
        """Half of the leaves are kept back for whoever is free next. While they are few, shares only split them."""
        slots = self._executor.slots()
        while self._waiting and len(self._lent) < slots:
            dealt = self._waiting[:: 2 * slots][:_MOST_LEAVES]
            sizes = accumulate(len(leaf.above) for leaf in dealt)
            share = [leaf for leaf, size in zip(dealt, sizes, strict=True) if size <= _MOST_BYTES] or dealt[:1]
            lent = set(map(id, share))
            self._waiting = [leaf for leaf in self._waiting if id(leaf) not in lent]
            seconds = _SHARE_SECONDS if len(self._waiting) >= 2 * slots else _SPLITTING_SECONDS
            future = self._executor.submit(self._run(share, seconds), self._transcript.instance)
            self._lent[future] = [key_of(leaf.path) for leaf in share]

    def _run(self, share: list[OpenLeaf], seconds: float) -> Run:
        left = max(self._time_left(), _POLL_SECONDS)
        run = replace(self._transcript.run, seed=next(self._seeds) % MAX_SEED, time_limit=left, start=None)
        return self._ledger.carrying_on(run, Task("share", seconds=min(seconds, left)), share)

    def _collect(self) -> None:
        done = wait(self._lent, _POLL_SECONDS, FIRST_COMPLETED).done
        for future in done:
            del self._lent[future]
            record, _, updates = future.result()
            if record.status in FAILURES:
                self._failures.append(Ended(0, record.status, record.message))
            else:
                self._transcript.take_in(record, updates)
        if done:
            lent = {key for keys in self._lent.values() for key in keys}
            self._waiting = [leaf for leaf in self._ledger.open_leaves() if key_of(leaf.path) not in lent]
        self._ledger.save_if_due(self._transcript.elapsed())

    def _wind_up(self) -> None:
        if self._lent:
            self._executor.interrupt()
        deadline = time.monotonic() + (_WIND_UP_SECONDS if self._ledger.bound != self._ledger.score else -math.inf)
        while self._lent and time.monotonic() < deadline:
            self._collect()
