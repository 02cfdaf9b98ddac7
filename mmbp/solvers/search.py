"""`search`: simulated annealing inside an evolution that recombines answers by their common clusters."""

from mmbp.engine.context import Context
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.instance import Instance
from mmbp.solvers import policy
from mmbp.solvers.plans.searching import Search


def solve(instance: Instance, context: Context, /, *, sweeps: int | None = None) -> None:
    """Search until the time is up or, if given, for about `sweeps` passes over all the vertices."""
    board = Scoreboard(instance, context)
    if not board.should_stop():
        Search(board, on_core=sweeps is None and policy.may_search_on_core(instance)).run(sweeps=sweeps)
