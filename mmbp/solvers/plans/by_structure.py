"""A graph of some size: find out how far it can be eliminated, and follow the plan for that."""

from mmbp.engine.elimination.shrunk import fringe_of
from mmbp.engine.scoreboard import Scoreboard
from mmbp.solvers.plans.narrow import narrow_order, solve_narrow
from mmbp.solvers.plans.searching import Search
from mmbp.solvers.plans.wide import solve_wide


def solve_by_structure(board: Scoreboard, *, search_on_core: bool) -> None:
    search = Search(board, on_core=search_on_core)
    if board.should_stop():
        return
    fringe = fringe_of(board.form)
    order = None if board.should_stop() else narrow_order(board, board.form.n - len(fringe.vertex))
    if order and not board.should_stop():
        solve_narrow(board, search, order)
    if not board.should_stop():
        solve_wide(board, search, fringe)
