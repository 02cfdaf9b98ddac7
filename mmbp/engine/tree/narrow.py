"""The tree for graphs that tables eliminate whole. A node forces edges, so that a mix of its own bounds it better."""

import copy
import math
from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.mix import reweigh
from mmbp.engine.bounds.relaxation import Mix
from mmbp.engine.elimination.shrunk import Elimination, Forced, Shrunk
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.tree.forcing import force_an_edge
from mmbp.engine.tree.queue import Tree, target
from mmbp.engine.tree.reach import Reach
from mmbp.problem.arrays import Floats

_MIX_STEPS = 25
BUDGET = 100_000
_NO_CORE = np.zeros((1, 0), np.int8)


class Node(NamedTuple):
    mix: Mix
    forced: tuple[Forced, ...]


def narrow_tree(shrunk: Shrunk, board: Scoreboard, mix: Mix, budget: int = BUDGET) -> Tree[Node]:
    explorers = [_Explorer(shrunk, board, budget) for _ in range(board.threads)]
    return Tree(shrunk.relaxation, board, explorers, Node(mix, ()), math.inf)


def settle_mix(elimination: Elimination, board: Scoreboard, node: Node, steps: int) -> tuple[Mix, Floats]:
    """The best mix found in so many steps, and the mean of the last cuts, where the edges in doubt are fractional."""
    relaxation, mix = elimination.shrunk.relaxation, copy.deepcopy(node.mix)
    lowest, best_shares, mean_cut = math.inf, mix.shares.copy(), np.zeros(len(relaxation.skeleton.tails))
    for step in range(steps if len(mix.shares) > 1 else 1):
        bound = elimination.on_core(mix, node.forced, soft=True).constant
        if bound < lowest:
            lowest, best_shares = bound, mix.shares.copy()
        cut = elimination.cut(np.zeros(0))
        mean_cut += (cut - mean_cut) * 3 / (step + 3)
        if bound < target(relaxation, board) or board.should_stop():
            break
        reweigh(relaxation, mix, cut)
    return mix._replace(shares=best_shares), mean_cut


class _Explorer:
    def __init__(self, shrunk: Shrunk, board: Scoreboard, budget: int) -> None:
        self._elimination, self._board = Elimination(shrunk, board), board
        self._relaxation, self._budget, self._reach = shrunk.relaxation, budget, Reach()

    def explore(self, node: Node, bound: float, *, briefly: bool) -> tuple[list[Node], float]:
        mix, cut = settle_mix(self._elimination, self._board, node, _MIX_STEPS)
        own = self._elimination.on_core(mix, node.forced).constant
        gap = own - target(self._relaxation, self._board)
        if gap < 0:
            return [], own
        # A smaller radius proves nothing, but the best answers tend to lie within it.
        radius = gap if self._reach.is_worth_trying(gap) else self._reach.easy_gap
        finished = self._elimination.offer_within(_NO_CORE, np.array([radius]), self._budget)
        self._reach.learn(radius, finished=finished)
        if finished and radius >= own - target(self._relaxation, self._board):
            return [], own
        return [Node(mix, forced) for forced in force_an_edge(self._relaxation, cut, node.forced, gap)], own

    def bytes_of(self, node: Node) -> int:
        return 1000 + 8 * len(node.forced)
