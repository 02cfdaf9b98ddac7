"""What a solver sees of the harness. Solvers propose; the context checks, evaluates and stamps the time."""

import threading
import time
from collections.abc import Callable
from typing import Literal, NamedTuple, Protocol

from numpy.typing import ArrayLike

from mmbp.problem.bisection import Bisection, evaluate
from mmbp.problem.instance import Instance


class Event(NamedTuple):
    """Progress at `t` seconds: the state after a better bisection, a better bound, or a finished model."""

    kind: Literal["bisection", "bound", "built"]
    t: float
    best: Bisection | None
    bound: int | None


class FalseBoundError(ValueError):
    """A bisection is worth more than a bound, so the solver is wrong."""


class LicenceLimitError(Exception):
    """The model is larger than the solver's licence allows."""


class Context:
    """A solver's link to its run. Values and bounds are integers in the units of `instance.weights`.

    The run is optimal once a bound meets the value of the best bisection. Methods are safe across threads.

    Attributes:
        seed: The seed for every random choice.
        threads: How many threads the solver may use.
        best: The best bisection offered so far, with its `side` and `value`, or None.
        bound: The lowest bound offered so far, or None.
    """

    def __init__(
        self,
        instance: Instance,
        *,
        time_limit: float,
        seed: int = 1,
        threads: int = 1,
        listener: Callable[[Event], None] = lambda event: None,
    ) -> None:
        self.seed = seed
        self.threads = threads
        self.best: Bisection | None = None
        self.bound: int | None = None
        self._instance = instance
        self._listener = listener
        self._lock = threading.RLock()
        self._start = time.perf_counter()
        self._deadline = self._start + time_limit

    def offer(self, side: ArrayLike) -> bool:
        """Propose a bisection as a 0 or 1 for each vertex. Returns whether to go on."""
        found = self.elapsed()
        bisection = evaluate(self._instance, side)
        with self._lock:
            if self.best is None or bisection.value > self.best.value:
                self.best = bisection
                self._listener(Event("bisection", found, self.best, self.bound))
                self._check(self.bound)
        return not self.should_stop()

    def offer_bound(self, bound: int) -> bool:
        """State that no bisection is worth more than `bound`. Returns whether to go on."""
        with self._lock:
            if self.bound is None or bound < self.bound:
                self._check(int(bound))
                self.bound = int(bound)
                self._listener(Event("bound", self.elapsed(), self.best, self.bound))
        return not self.should_stop()

    def model_built(self) -> None:
        """Mark the end of model building, which is recorded as the build time."""
        with self._lock:
            self._listener(Event("built", self.elapsed(), self.best, self.bound))

    def should_stop(self) -> bool:
        """Whether the time is up or the best bisection is proven optimal."""
        return self.time_left() <= 0 or (self.best is not None and self.best.value == self.bound)

    def elapsed(self) -> float:
        """Seconds since the solver was handed the instance."""
        return time.perf_counter() - self._start

    def time_left(self) -> float:
        """Seconds until the time limit."""
        return max(0.0, self._deadline - time.perf_counter())

    def _check(self, bound: int | None) -> None:
        if self.best is not None and bound is not None and bound < self.best.value:
            stated, found = self._instance.to_decimal(bound), self._instance.to_decimal(self.best.value)
            raise FalseBoundError(f"the solver stated the bound {stated:f} but found the value {found:f}")


class Solver(Protocol):
    """A function that offers bisections and bounds for an instance, all of whose coordinates count.

    Its settings are further keyword arguments with defaults.
    """

    def __call__(self, instance: Instance, context: Context, /) -> None: ...
