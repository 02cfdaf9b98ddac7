"""`sdp`: the semidefinite bound, with branch and bound and the sphere decoder under it."""

from mmbp.engine.context import Context
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.instance import Instance
from mmbp.solvers import policy
from mmbp.solvers.plans.dense import solve_dense
from mmbp.solvers.plans.searching import Search


def solve(instance: Instance, context: Context, /, *, handover: int | None = None, start: str = "search") -> None:
    """Prove the optimum, or bound it when the time is up.

    A node of the dense tree goes to the decoder when that is expected to need at most `handover` steps. With
    `start="arbitrary"` no search runs before that tree, so it has to find the optimum itself.
    """
    board = Scoreboard(instance, context)
    board.offer_plain_bound()
    if board.should_stop():
        return
    if board.proof and board.proof.task.tree:
        from mmbp.solvers.plans.resuming import resume

        resume(board, handover)
    elif policy.dense_tree_fits(board.form.n):
        solve_dense(board, handover, searching=start == "search")
    else:
        from mmbp.engine.elimination.shrunk import fringe_of
        from mmbp.solvers.plans.wide import solve_wide

        solve_wide(board, Search(board), fringe_of(board.form))
