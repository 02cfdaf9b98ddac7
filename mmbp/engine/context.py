"""What a solver sees of the harness. Solvers propose; the context checks, evaluates and stamps the time."""

import threading
import time
from collections.abc import Callable
from typing import Literal, NamedTuple, Protocol

from numpy.typing import ArrayLike

from mmbp.problem.instance import Instance
from mmbp.problem.partition import Partition, evaluate


class Event(NamedTuple):
    """Progress at `t` seconds: the state after a better answer, a better bound, or a finished model."""

    kind: Literal["answer", "bound", "built"]
    t: float
    best: Partition | None
    bound: int | None


class FalseBoundError(ValueError):
    """An answer is better than a bound, so the solver is wrong."""


class LicenceLimitError(Exception):
    """The model is larger than the solver's licence allows."""


class Context:
    """A solver's link to its run. Values and bounds are integers in the units of `instance.weights`.

    The run is optimal once a bound meets the value of the best answer. Methods are safe across threads.

    Attributes:
        seed: The seed for every random choice.
        threads: How many threads the solver may use.
        memory_limit: The bytes of resident memory at which the run is ended, or None.
        best: The best answer offered so far, with its `part_of`, `side` and `value`, or None.
        bound: The tightest bound offered so far, or None: the lowest, or the highest where the problem minimises.
    """

    def __init__(
        self,
        instance: Instance,
        *,
        time_limit: float,
        seed: int = 1,
        threads: int = 1,
        memory_limit: int | None = None,
        listener: Callable[[Event], None] = lambda event: None,
    ) -> None:
        self.seed = seed
        self.threads = threads
        self.memory_limit = memory_limit
        self.best: Partition | None = None
        self.bound: int | None = None
        self._instance = instance
        self._sense = instance.problem.sense
        self._listener = listener
        self._lock = threading.RLock()
        self._start = time.perf_counter()
        self._deadline = self._start + time_limit

    def offer(self, side: ArrayLike) -> bool:
        """Propose an answer as the part of each vertex, from 0. Returns whether to go on."""
        found = self.elapsed()
        answer = evaluate(self._instance, side)
        with self._lock:
            if self.best is None or self._sense * (answer.value - self.best.value) > 0:
                self.best = answer
                self._listener(Event("answer", found, self.best, self.bound))
                self._check(self.bound)
        return not self.should_stop()

    def offer_bound(self, bound: int) -> bool:
        """State that no answer is better than `bound`. Returns whether to go on."""
        with self._lock:
            if self.bound is None or self._sense * (int(bound) - self.bound) < 0:
                self._check(int(bound))
                self.bound = int(bound)
                self._listener(Event("bound", self.elapsed(), self.best, self.bound))
        return not self.should_stop()

    def model_built(self) -> None:
        """Mark the end of model building, which is recorded as the build time."""
        with self._lock:
            self._listener(Event("built", self.elapsed(), self.best, self.bound))

    def should_stop(self) -> bool:
        """Whether the time is up or the best answer is proven optimal."""
        return self.time_left() <= 0 or (self.best is not None and self.best.value == self.bound)

    def elapsed(self) -> float:
        """Seconds since the solver was handed the instance."""
        return time.perf_counter() - self._start

    def time_left(self) -> float:
        """Seconds until the time limit."""
        return max(0.0, self._deadline - time.perf_counter())

    def _check(self, bound: int | None) -> None:
        if self.best is not None and bound is not None and self._sense * (bound - self.best.value) < 0:
            stated, found = self._instance.to_decimal(bound), self._instance.to_decimal(self.best.value)
            raise FalseBoundError(f"the solver stated the bound {stated:f} but found the value {found:f}")


class Solver(Protocol):
    """A function that offers answers and bounds for an instance, all of whose coordinates count.

    Its settings are further keyword arguments with defaults.
    """

    def __call__(self, instance: Instance, context: Context, /) -> None: ...
