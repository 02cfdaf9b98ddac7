"""`search`: simulated annealing inside an evolution that recombines bisections by their common clusters."""

from mmbp.engine.context import Context
from mmbp.engine.rehearsal import rehearse
from mmbp.engine.search.evolution import Evolution
from mmbp.engine.search.opening import offer_opening
from mmbp.engine.statistics import describe
from mmbp.problem.instance import Instance


def solve(instance: Instance, context: Context, /, *, sweeps: int | None = None) -> None:
    """Search until the time is up or, if given, for about `sweeps` passes over the vertices."""
    offer_opening(instance, context)
    Evolution(instance, describe(instance), context).run(sweeps=sweeps)


def prepare() -> None:
    rehearse(lambda instance, context: solve(instance, context, sweeps=100))
