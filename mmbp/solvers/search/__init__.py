"""`search`: simulated annealing inside an evolution that recombines bisections by their common clusters."""

from mmbp.problem.instance import Instance
from mmbp.solvers.context import Context
from mmbp.solvers.rehearsal import rehearse
from mmbp.solvers.search.evolution import Evolution
from mmbp.solvers.search.opening import offer_opening
from mmbp.solvers.statistics import describe


def solve(instance: Instance, context: Context, /, *, sweeps: int | None = None) -> None:
    """Search until the time is up or, if given, for about `sweeps` passes over the vertices."""
    offer_opening(instance, context)
    Evolution(instance, describe(instance), context).run(sweeps=sweeps)


def prepare() -> None:
    rehearse(lambda instance, context: solve(instance, context, sweeps=100))
