"""A short search, and then the dense tree to the end."""

import math

from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.tree.dense import HANDOVER, dense_tree
from mmbp.solvers.plans.searching import Search


def solve_dense(board: Scoreboard, handover: int | None = None, *, searching: bool = True) -> None:
    search = Search(board)
    if searching:
        search.start()
    tree = dense_tree(search.statistics, board, handover or HANDOVER)
    if searching:
        search.take_turns_with(tree, math.inf)
    else:
        tree.run(math.inf)
