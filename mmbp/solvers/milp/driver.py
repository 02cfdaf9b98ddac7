"""What the four back ends share: building the model, and passing a library's progress to the context."""

import os
from collections.abc import Callable

from numpy.typing import ArrayLike
from pyomo.common.gc_manager import PauseGC
from pyomo.core import ConcreteModel

from mmbp.engine.context import Context
from mmbp.problem.instance import Instance
from mmbp.solvers.milp.model import build_model, count_x, from_columns, least_size, to_columns
from mmbp.solvers.milp.precision import Precision
from mmbp.solvers.milp.program import Program, compile_model

_SEEDS = 2_000_000_000  # the range that all four libraries accept
_LARGEST_PROBE = 10_000  # the free licences end at 1000 and 2000
_BOUND_PAUSE = 0.02  # of the time so far: a tree moves its bound at every node, too often for a history


class Link:
    """A back end's settings, and the receiver of its callbacks.

    Only x is read from a solution, because a solver's objective can understate its own answer. No error
    may cross a library's callback, so one that arises stops the search and is raised afterwards.

    Attributes:
        x_count: How many of the leading columns are x.
        threads: At most one a core. With many more, CPLEX spends minutes on a model of ten vertices.
        searched: Whether the start comes from a search, and so is hard to beat.
    """

    def __init__(self, instance: Instance, context: Context, precision: Precision, searched: bool) -> None:
        self.context = context
        self.x_count = count_x(instance)
        self.searched = searched and context.best is not None
        self.seed = context.seed % _SEEDS
        self.threads = min(context.threads, _cores())
        self.tolerance = precision.tolerance
        self.error: Exception | None = None
        self._instance = instance
        self._precision = precision
        self._next_bound = 0.0

    def offer(self, columns: ArrayLike) -> None:
        """Pass on a solution, given by the columns of x or more."""
        try:
            self.context.offer(from_columns(self._instance, columns))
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
        drive_model(optimise, instance, context, lambda model: None, searched=False)


def drive_model(
    optimise: BackEnd, instance: Instance, context: Context, amend: Amendment, *, searched: bool = True
) -> None:
    """Build the paper's model, amend it, and hand it over with the context's best answer as a start."""
    if context.should_stop():
        return
    precision = Precision.of(instance)
    program = _formulate(instance, context, amend, precision.unit)
    if program is None:
        return
    link = Link(instance, context, precision, searched)
    optimise(program, link)
    if link.error is not None:
        raise link.error


def probe_size(instance: Instance) -> int:
    """How many columns an empty model needs to meet a licence's limit before the real one is built."""
    return min(least_size(instance), _LARGEST_PROBE)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _formulate(instance: Instance, context: Context, amend: Amendment, unit: int) -> Program | None:
    with PauseGC():  # the collector would walk millions of live terms again and again
        model = build_model(instance, unit)
        amend(model)
        if context.should_stop():
            return None
        return compile_model(model, to_columns(instance, context.best, unit) if context.best else None)
