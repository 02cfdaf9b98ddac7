"""`search`: simulated annealing inside an evolution that recombines answers by their common clusters."""

from mmbp.engine.context import Context
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.engine.parts.search.evolution import PartsEvolution
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.statistics import describe
from mmbp.problem.instance import Instance
from mmbp.solvers import policy
from mmbp.solvers.plans.searching import Search


def solve(instance: Instance, context: Context, /, *, sweeps: int | None = None) -> None:
    """Search until the time is up or, if given, for about `sweeps` passes over all the vertices."""
    (_search_two_parts if instance.problem.parts == 2 else _search_many_parts)(instance, context, sweeps)


def _search_two_parts(instance: Instance, context: Context, sweeps: int | None) -> None:
    board = Scoreboard(instance, context)
    if not board.should_stop():
        Search(board, on_core=sweeps is None and policy.may_search_on_core(instance)).run(sweeps=sweeps)


def _search_many_parts(instance: Instance, context: Context, sweeps: int | None) -> None:
    board = PartsBoard(instance, context)
    if not board.should_stop():
        PartsEvolution(board, describe(board.form.in_two_parts())).run(sweeps=sweeps)
