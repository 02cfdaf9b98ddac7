"""What the four back ends share: building the model, and passing a library's progress to the context."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from pyomo.common.gc_manager import PauseGC
from pyomo.core import ConcreteModel

from mmbp.engine.context import Context
from mmbp.problem.arrays import Floats
from mmbp.problem.instance import Instance
from mmbp.problem.partition import Partition
from mmbp.solvers.milp.model import build_model
from mmbp.solvers.milp.precision import Precision
from mmbp.solvers.milp.program import Program, compile_model

_SEEDS = 2_000_000_000  # the range that all four libraries accept
_LARGEST_PROBE = 10_000  # the free licences end at 1000 and 2000
_BOUND_PAUSE = 0.02  # of the time so far: a tree moves its bound at every node, too often for a history


class Link:
    """A back end's settings, and the receiver of its callbacks.

    Only x is read from a solution, because a solver's objective can understate its own bisection. No error
    may cross a library's callback, so one that arises stops the search and is raised afterwards.
    """

    def __init__(self, instance: Instance, context: Context, precision: Precision) -> None:
        self.context = context
        self.n = instance.n
        self.seed = context.seed % _SEEDS
        self.tolerance = precision.tolerance
        self.error: Exception | None = None
        self._precision = precision
        self._next_bound = 0.0

    def offer(self, columns: ArrayLike) -> None:
        """Pass on a solution, given by its first n columns or more."""
        try:
            self.context.offer(np.asarray(columns)[: self.n] > 0.5)
        except Exception as error:
            self.error = self.error or error

    def offer_bound(self, bound: float, *, final: bool = False) -> None:
        """Pass on the library's bound, made safe. Of those during the search, only a sample."""
        now = self.context.elapsed()
        if (final or now >= self._next_bound) and (safe := self._precision.safe_bound(bound)) is not None:
            if safe != self.context.bound:
                self._next_bound = now * (1 + _BOUND_PAUSE)
            try:
                self.context.offer_bound(safe)
            except Exception as error:
                self.error = self.error or error

    def should_stop(self) -> bool:
        return self.error is not None or self.context.should_stop()


BackEnd = Callable[[Program, Link], None]
Amendment = Callable[[ConcreteModel], None]


def drive(optimise: BackEnd, instance: Instance, context: Context, formulation: str) -> None:
    """Solve the named formulation with a back end."""
    if formulation == "cycles":
        from mmbp.solvers.milp import cycles  # brings in numba, which the paper's model does without

        drive_model(optimise, instance, context, cycles.CycleAmendment(instance, context))
    else:
        drive_model(optimise, instance, context, lambda model: None)


def drive_model(optimise: BackEnd, instance: Instance, context: Context, amend: Amendment) -> None:
    """Build the paper's model, amend it, and hand it over with the context's best bisection as a start."""
    if context.should_stop():
        return
    precision = Precision.of(instance)
    program = _formulate(instance, context, amend, precision.unit)
    if program is None:
        return
    link = Link(instance, context, precision)
    optimise(program, link)
    if link.error is not None:
        raise link.error


def probe_size(instance: Instance) -> int:
    """How many columns an empty model needs to meet a licence's limit before the real one is built."""
    rows, columns = 2 * instance.m + instance.dimension + 1, instance.n + instance.m + 1
    return min(max(rows, columns), _LARGEST_PROBE)


def _formulate(instance: Instance, context: Context, amend: Amendment, unit: int) -> Program | None:
    with PauseGC():  # the collector would walk millions of live terms again and again
        model = build_model(instance, unit)
        amend(model)
        if context.should_stop():
            return None
        return compile_model(model, _columns(instance, context.best, unit) if context.best else None)


def _columns(instance: Instance, bisection: Partition, unit: int) -> Floats:
    ends = bisection.side[instance.edges]
    return np.concatenate([bisection.side, ends[:, 0] != ends[:, 1], [bisection.value / unit]])
