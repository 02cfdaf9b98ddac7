"""All that was heard from one run, and the verdict on it."""

import platform
import signal
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal

from mmbp.engine.proof.updates import Bounded, Grown, Planted, Update
from mmbp.problem.instance import Instance
from mmbp.problem.partition import InvalidAnswerError, evaluate, unpack
from mmbp.runner import machine
from mmbp.runner.history import thin, without_bounds
from mmbp.runner.isolation.messages import Built, Ended, Exited, Message, Progress, Started
from mmbp.runner.proof.ledger import Ledger
from mmbp.runner.record import Record, Step, format_for
from mmbp.runner.run import Run
from mmbp.solvers import registry

_STEPS_IN_MEMORY = 10_000


class Transcript:
    """The runner's account of a run, which survives the run's processes.

    Attributes:
        instance: The instance, cut to the run's k.
        cut_short: The status for which the runner ended the run, if it did.
        libraries: The versions of those that an own solver imported.
        output: The end of what the solver printed.
        ledger: Where the updates of a proof go. On a worker there is none, and they gather in `updates`.
    """

    def __init__(
        self, run: Run, instance: Instance, on_step: Callable[[Step], None] | None = None, ledger: Ledger | None = None
    ) -> None:
        self.run = run
        self.instance = instance
        self.started: Started | None = None
        self.ended: Ended | None = None
        self.exited: Exited | None = None
        self.cut_short: str | None = None
        self.libraries: dict[str, str] = {}
        self.output = bytearray()
        self.ledger = ledger
        self.updates: list[Update] = []
        self._spent = run.proof.spent if run.proof else 0.0
        self._on_step = on_step
        self._history: list[Step] = []
        self._best: Progress | None = None
        self._bound: int | None = None
        self._t_build: float | None = None
        self._t_cut = 0.0
        self._start = 0.0

    def elapsed(self) -> float:
        """Seconds since the child started, and those of the run that it carries on."""
        return self._spent + (time.monotonic() - self._start if self.started else 0.0)

    @contextmanager
    def clock_paused(self) -> Iterator[None]:
        paused = time.monotonic()
        yield
        self._start += time.monotonic() - paused

    def stop_clock(self) -> None:
        """Note the end of a run whose solver may never report one."""
        self._t_cut = self.elapsed()

    def add(self, message: Message) -> None:
        match message:
            case Started():
                self.started = message
                self._start = time.monotonic()
            case Progress():
                self._advance(message)
            case Built():
                self._t_build = round(message.t, 6)
            case Ended():
                self.ended = message
            case Exited():
                self.exited = message
            case Bounded() | Planted() | Grown():
                (self.ledger.add if self.ledger else self.updates.append)(message)

    def take_in(self, record: Record, updates: Sequence[Update]) -> None:
        """Add what a worker has found for this run's proof."""
        if record.side:
            answer = evaluate(self.instance, unpack(record.side, self.instance.n, self.instance.problem.parts))
            if not self._best or self._beats(answer.value, self._best.value or 0):
                self._advance(Progress(self.elapsed(), answer.value, None, record.side))
        for update in updates:
            self.add(update)
        self._adopt_proven_bound(self.elapsed())

    def _adopt_proven_bound(self, t: float) -> None:
        """A run with a certificate states just the bound that this shows."""
        if self.ledger and self.ledger.bound is not None:
            bound = self.instance.problem.sense * self.ledger.bound
            if bound != self._bound:
                self._advance(Progress(t, None, bound, None))
                self._bound = bound

    def _advance(self, progress: Progress) -> None:
        if progress.side and (self._best is None or self._beats(progress.value or 0, self._best.value or 0)):
            self._best = progress
            if self.ledger and progress.value is not None:
                self.ledger.add_answer(progress.value, progress.side)
        if progress.bound is not None and (self._bound is None or self._beats(self._bound, progress.bound)):
            self._bound = progress.bound
        # A solver's threads may report out of turn.
        t = max(round(progress.t, 6), self._history[-1].t if self._history else 0)
        step = Step(t, self._decimal(self._best.value if self._best else None), self._decimal(self._bound))
        self._history.append(step)
        if len(self._history) > _STEPS_IN_MEMORY:
            self._history = thin(self._history, _STEPS_IN_MEMORY // 2)
        if self._on_step:
            self._on_step(step)

    def record(self) -> Record:
        """Judge the run. Its value is worked out again, on a copy of the graph that no solver has seen."""
        run, side, value = self.run, self._best.side if self._best else None, self._true_value()
        t_tot = self.ended.t if self.ended else self._t_cut
        if self._best:
            self._adopt_proven_bound(t_tot)
        status, message = self._verdict(value, t_tot)
        if self.ledger and status != "error":
            self.ledger.save(t_tot)
        history = thin(self._history)
        t = next((step.t for step in history if step.value == history[-1].value), None)
        if self._best and value != self._best.value:
            history = [] if value is None else [Step(t or 0.0, self._decimal(value), None)]
        elif status == "error":  # a solver that went wrong has proven nothing
            history = without_bounds(history)
        return Record(
            format=format_for(run.problem),
            instance=self.instance.name.encode(errors="replace").decode(),
            n=self.instance.n,
            m=self.instance.m,
            **run.identity._asdict(),
            settings=dict(run.spec.settings),
            code_checksum=run.spec.code_checksum,
            status=status,
            message=message or (self.ledger.failure if self.ledger else None),
            certificate=self.ledger.saved_as if self.ledger and status != "error" else None,
            resumed_at=self._spent or None,
            value=self._decimal(value),
            bound=None if status == "error" else self._decimal(self._bound),
            t=None if value is None else t,
            t_tot=max(round(t_tot, 6), self._history[-1].t if self._history else 0.0),
            t_build=self._t_build,
            peak_memory=self.exited.peak_memory if self.exited else None,
            side=None if value is None else side,
            history=history,
            versions={"python": platform.python_version(), **registry.versions(run.spec), **self.libraries},
            processor=machine.processor(),
            cores=machine.cores(),
        )

    def _verdict(self, value: int | None, t_tot: float) -> tuple[str, str | None]:
        limit, memory_limit = self.run.time_limit, self.run.memory_limit
        if self._best and value != self._best.value:
            return "error", "the solver changed its instance or its context, so its values are wrong"
        if value is not None and self._bound is not None and self._beats(value, self._bound):
            bound, found = self._decimal(self._bound), self._decimal(value)
            return "error", f"the solver stated the bound {bound:f} but found the value {found:f}"
        if memory_limit and self.exited and self.exited.peak_memory > memory_limit:
            return "memory_limit", f"the run passed its memory limit of {memory_limit / 2**20:g} MiB"
        if self.ended and self.ended.failure:
            return self.ended.failure, self.ended.message
        if not self.ended and not self.cut_short:
            return "error", self._cause_of_death()
        if value is not None and value == self._bound:
            return "optimal", None
        if self.cut_short == "interrupted":
            return "interrupted", None
        if not self.ended:
            return "time_limit", "the solver did not stop at the time limit and was killed"
        if t_tot >= limit - min(0.05 * limit, 1):  # solvers stop a little early to be in time
            return "time_limit", None
        if value is None and registry.is_own(self.run.spec):
            return "error", "the solver returned without passing an answer to context.offer"
        return "finished", registry.why_unproved(self.run.spec, self.run.problem.features)

    def _cause_of_death(self) -> str:
        if not self.exited:
            return "the run's processes were killed or did not answer"
        if self.exited.code >= 0:
            return f"the solver's process exited with code {self.exited.code}"
        number = -self.exited.code
        hint = ", perhaps for lack of memory" if number == signal.SIGKILL else ""
        return f"the solver's process ended on signal {number} ({signal.strsignal(number)}){hint}"

    def _true_value(self) -> int | None:
        if not self._best or not self._best.side:
            return None
        try:
            return evaluate(self.instance, unpack(self._best.side, self.instance.n, self.instance.problem.parts)).value
        except InvalidAnswerError:
            return None

    def _beats(self, one: int, other: int) -> bool:
        """Whether `one` is the better value: the larger, or the smaller where the problem minimises."""
        return self.instance.problem.sense * (one - other) > 0

    def _decimal(self, units: int | None) -> Decimal | None:
        return None if units is None else self.instance.to_decimal(units)
