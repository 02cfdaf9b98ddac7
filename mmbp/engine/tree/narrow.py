"""The tree for graphs that tables eliminate whole. A node forces edges, so that a mix of its own bounds it better."""

import copy
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.mix import reweigh
from mmbp.engine.bounds.relaxation import Mix
from mmbp.engine.elimination.leaves import LeafWriter
from mmbp.engine.elimination.programmes import Programme
from mmbp.engine.elimination.shrunk import Forced
from mmbp.engine.proof.updates import Leaf, Path
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.tree.forcing import force_an_edge
from mmbp.engine.tree.queue import Account, Explored, Tree, target
from mmbp.engine.tree.reach import Reach, raised_budget
from mmbp.problem.arrays import Floats

# Tuned on public networks of 400 to 5,000 vertices, with five random weights an edge.
_MIX_STEPS = 25
_BUDGETS = (100_000, 20_000_000)  # the least and the most steps of a listing
_FILLINGS_A_LISTING = 25
_CHECKED_SIDES = 10**9  # a listing's steps times the vertices, which take a checker some seconds


class Node(NamedTuple):
    mix: Mix
    forced: tuple[Forced, ...]


def narrow_tree(programmes: Sequence[Programme], board: Scoreboard, mix: Mix, budget: int | None = None) -> Tree[Node]:
    """There is a thread for each programme."""
    budget = budget or int(np.clip(_FILLINGS_A_LISTING * programmes[0].cost, *_BUDGETS))
    if board.proof:
        budget = min(budget, max(_BUDGETS[0], _CHECKED_SIDES // board.form.n))
    explorers = [_Explorer(programme, board, budget) for programme in programmes]
    return Tree(programmes[0].kind, programmes[0].shrunk.relaxation, board, explorers, Node(mix, ()))


def settle_mix(programme: Programme, board: Scoreboard, node: Node, steps: int) -> tuple[Mix, Floats]:
    """The best mix found in so many steps, and the mean of the last cuts, where the edges in doubt are fractional."""
    relaxation, mix = programme.shrunk.relaxation, copy.deepcopy(node.mix)
    lowest, best_shares, mean_cut = math.inf, mix.shares.copy(), np.zeros(len(relaxation.skeleton.tails))
    for step in range(steps if len(mix.shares) > 1 else 1):
        if (bound := programme.bound(mix, node.forced, soft=True)) == math.inf:
            break
        if bound < lowest:
            lowest, best_shares = bound, mix.shares.copy()
        cut = programme.cut()
        mean_cut += (cut - mean_cut) * 3 / (step + 3)
        if bound < target(relaxation, board) or board.should_stop():
            break
        reweigh(relaxation, mix, cut)
    return mix._replace(shares=best_shares), mean_cut


class _Explorer:
    def __init__(self, programme: Programme, board: Scoreboard, budget: int) -> None:
        self._programme, self._board = programme, board
        self._relaxation, self._budget, self._reach = programme.shrunk.relaxation, budget, Reach()
        self._writer = LeafWriter(programme.shrunk, board)

    def explore(self, node: Node, bound: float, path: Path, *, briefly: bool) -> Explored[Node]:
        mix, cut = settle_mix(self._programme, self._board, node, _MIX_STEPS)
        own = self._programme.bound(mix, node.forced)
        if own == math.inf:
            return Explored([node], bound, Account([], [path]))
        children = [Node(mix, forced) for forced in self._finish_or_split(node, cut, own)]
        if not self._board.proof:
            return Explored(children, own)
        written = self._writer.of_tables(path, mix.shares, node.forced, sized=self._programme.kind == "sized")
        written.leaf.update(self._writer.scribe.effort(self._budget))
        paths = [self._writer.forcing(path, child.forced) for child in children]
        return Explored(children, own, Account.of(written, paths))

    def restore(self, path: Path, above: Leaf) -> Node:
        return Node(self._writer.mix_of(above), self._writer.forced_by(path))

    def bytes_of(self, node: Node) -> int:
        return 1000 + 8 * len(node.forced) + 16 * len(node.mix.shares)

    def _finish_or_split(self, node: Node, cut: Floats, own: float) -> list[tuple[Forced, ...]]:
        gap = own - target(self._relaxation, self._board)
        if gap < 0:
            return []
        # A smaller radius proves nothing, but the best answers tend to lie within it.
        radius = gap if self._reach.is_worth_trying(gap) else self._reach.easy_gap
        finished = self._programme.offer_within(radius, self._budget)
        self._reach.learn(radius, finished=finished)
        if not finished and len(node.forced) == len(cut):  # nothing is left to split on, so the listing must do
            self._budget = raised_budget(self._budget)
        if finished and radius >= own - target(self._relaxation, self._board):
            return []
        return force_an_edge(self._relaxation, cut, node.forced, gap)
