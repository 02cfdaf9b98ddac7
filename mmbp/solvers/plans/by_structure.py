"""A graph of some size: find out how far it can be eliminated, and follow the plan for that."""

from mmbp.engine.elimination.shrunk import fringe_of
from mmbp.engine.scoreboard import Scoreboard
from mmbp.solvers import policy
from mmbp.solvers.plans.narrow import go_on_narrow, narrow_order, saved_narrow_tree, saved_order, solve_narrow
from mmbp.solvers.plans.searching import Search
from mmbp.solvers.plans.wide import solve_wide


def solve_by_structure(board: Scoreboard, *, search_on_core: bool) -> None:
    search = Search(board, on_core=search_on_core)
    if board.should_stop():
        return
    fringe = fringe_of(board.form)
    entries = policy.most_table_entries(board.form, board.form.n - len(fringe.vertex), board.time_left())
    order = None if board.should_stop() else narrow_order(board, entries)
    if order and not board.should_stop():
        solve_narrow(board, search, order)
    if not board.should_stop():
        solve_wide(board, search, fringe)


def resume_narrow(board: Scoreboard, search: Search, kind: str) -> None:
    if kind == "narrow":  # the first tree of its plan, which with more time may choose another
        solve_narrow(board, search, saved_order(board))
    else:
        go_on_narrow(board, search, saved_narrow_tree(board, search, kind))
    if not board.should_stop():
        solve_wide(board, search, fringe_of(board.form))
