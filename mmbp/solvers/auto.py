"""`auto`: chooses the methods from the graph's structure, and from the gap that each bound leaves.

Each plan is imported when it is chosen, since most bring in numba, which a tiny graph should not wait for.
"""

from mmbp.engine.context import Context
from mmbp.engine.enumeration.sieve import sieve
from mmbp.engine.parts import sieve as parts_sieve
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.instance import Instance
from mmbp.solvers import parts_policy, policy


def solve(instance: Instance, context: Context, /) -> None:
    """Find an answer and a bound, and stop when they meet."""
    (_solve_two_parts if instance.problem.parts == 2 else _solve_many_parts)(instance, context)


def _solve_two_parts(instance: Instance, context: Context) -> None:
    board = Scoreboard(instance, context)
    board.offer_plain_bound()
    if board.should_stop():
        return
    if board.proof and board.proof.task.tree:
        from mmbp.solvers.plans.resuming import resume

        resume(board)
    elif policy.is_tiny(instance):
        sieve(board)
    elif policy.is_small(instance):
        from mmbp.solvers.plans.dense import solve_dense

        solve_dense(board)
    else:
        from mmbp.solvers.plans.by_structure import solve_by_structure

        solve_by_structure(board, search_on_core=policy.may_search_on_core(instance))


def _solve_many_parts(instance: Instance, context: Context) -> None:
    board = PartsBoard(instance, context)
    board.offer_plain_bound()
    if board.should_stop():
        return
    if parts_policy.is_tiny(instance, for_proof=board.proof is not None):
        parts_sieve.sieve(board)
    else:
        from mmbp.solvers.plans.parts.by_structure import solve_by_structure

        solve_by_structure(board, may_enumerate=not board.proof or parts_policy.can_check_all(instance))
