"""`sdp`: the semidefinite bound, with branch and bound and the sphere decoder under it."""

import math

from mmbp.engine.context import Context
from mmbp.engine.methods import HANDOVER, LARGEST_TREE, Methods
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.instance import Instance


def solve(instance: Instance, context: Context, /, *, handover: int | None = None, start: str = "search") -> None:
    """Prove the optimum, or bound it when the time is up.

    A node goes to the decoder when that is expected to need at most `handover` steps. With
    `start="arbitrary"` no search runs first, so the tree has to find the optimum itself.
    """
    board = Scoreboard(instance, context)
    methods = Methods(board, handover or HANDOVER)
    if board.should_stop():
        return
    if start == "search":
        methods.start_search()
    methods.bound_by_vectors()
    if board.form.n > LARGEST_TREE:
        methods.bound_by_cycles()
        methods.search.run()
    elif start == "search":
        methods.branch(math.inf)
    else:
        methods.tree.run(math.inf)
