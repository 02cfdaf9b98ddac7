"""`search`: simulated annealing inside an evolution that recombines answers by their common clusters."""

from mmbp.engine.context import Context
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.search.evolution import Evolution
from mmbp.engine.search.opening import offer_opening
from mmbp.engine.statistics import describe
from mmbp.problem.instance import Instance


def solve(instance: Instance, context: Context, /, *, sweeps: int | None = None) -> None:
    """Search until the time is up or, if given, for about `sweeps` passes over the vertices."""
    board = Scoreboard(instance, context)
    offer_opening(board)
    if not board.should_stop():
        Evolution(board, describe(board.form)).run(sweeps=sweeps)
