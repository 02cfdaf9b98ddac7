"""The tree for graphs with a core: dear nodes under the bound with triangles, each of which merges two groups."""

import math

import numpy as np

from mmbp.engine.bounds.matrix import firmness_of
from mmbp.engine.bounds.relaxation import Groups, merge_between
from mmbp.engine.bounds.triangles.ascent import first_point, joined, widened
from mmbp.engine.bounds.triangles.dual import Dual
from mmbp.engine.elimination.core_bound import CoreBound, Node
from mmbp.engine.elimination.leaves import LeafWriter
from mmbp.engine.elimination.root import Root
from mmbp.engine.elimination.shrunk import Elimination, Shrunk
from mmbp.engine.proof.scribe import Written
from mmbp.engine.proof.updates import Leaf, Path
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.tree.core_listing import CoreListing
from mmbp.engine.tree.forcing import force_an_edge
from mmbp.engine.tree.queue import Account, Explored, Tree, target
from mmbp.engine.tree.reach import Reach, raised_budget

# Tuned on 500_1k and 1k_1.5k at k = 1, 3 and 20.
BUDGET = 1_000_000  # steps of a listing
_STALL = 0.1  # of the gap: a node is split once a call of `improve` gains less
_SURE = 0.05  # no pair of groups is worth splitting on if the vectors are all this near to parallel
_MOST_CALLS = 50
_LEAST_SHIFT = 1e-5
_NEAR, _NEAR_BUDGET = 0.3, 3000  # spreads and steps


def wide_tree(shrunk: Shrunk, board: Scoreboard, root: Root | None, budget: int = BUDGET) -> Tree[Node]:
    """With no root, the run's task must have the leaves."""
    explorers = [_Explorer(shrunk, board, budget) for _ in range(board.threads)]
    kind = "core" if len(shrunk.buckets.vertex) else "whole"
    node, bound = (root.node, root.bound) if root else (None, math.inf)
    return Tree(kind, shrunk.relaxation, board, explorers, node, bound)


class _Explorer:
    def __init__(self, shrunk: Shrunk, board: Scoreboard, budget: int) -> None:
        self._relaxation, self._board = shrunk.relaxation, board
        self._elimination = Elimination(shrunk, board)
        self._listing, self._reach = CoreListing(self._elimination, budget), Reach()
        self._rng = np.random.default_rng(board.seed)
        self._shift = 1e-3  # what the last matrices needed
        self._has_fringe = len(shrunk.buckets.vertex) > 0
        self._writer = LeafWriter(shrunk, board)

    def explore(self, node: Node, bound: float, path: Path, *, briefly: bool) -> Explored[Node]:
        work = CoreBound(self._elimination, node, bound, self._rng)
        if not work.can_balance:
            return Explored([], -math.inf, Account([{"path": path}], []))
        dual = self._settle(work)
        self._round(work.node.point.groups, dual)
        if len(dual.diagonal) == 1 and not self._has_fringe:
            return Explored([], -math.inf, Account([{"path": path}], []))
        own, shift = dual.confirm(max(self._shift / 2, _LEAST_SHIFT), math.inf, self._board.should_stop)
        if own == math.inf:
            children = self._split(work, dual, 1.0)
            return Explored(children, bound, Account([], self._paths(path, children)))
        self._shift = math.sqrt(shift * self._shift)
        goal = target(self._relaxation, self._board)
        was_listed = own >= goal and self._list(work, dual, shift, own - goal)
        children = [] if own < goal or was_listed else self._split(work, dual, own - goal)
        if not self._board.proof:
            return Explored(children, own)
        written = self._written(path, work, dual, shift, was_listed=was_listed)
        return Explored(children, own, Account.of(written, self._paths(path, children)))

    def restore(self, path: Path, above: Leaf) -> Node:
        shrunk, writer = self._elimination.shrunk, self._writer
        point = widened(first_point(shrunk.core.n, self._board.seed), self._rng)
        point = point._replace(triangles=writer.triangles_of(above))
        for one, other, sign in writer.scribe.merges(path, shrunk.core_vertices):
            if pair := merge_between(point.groups, one, other, sign):
                point = joined(point, *pair)
        work = CoreBound(
            self._elimination, Node(point, writer.mix_of(above), writer.forced_by(path)), math.inf, self._rng
        )
        work.recover()
        work.improve()
        return work.node

    def bytes_of(self, node: Node) -> int:
        """Two children share their arrays."""
        groups, triangles, _ = node.point
        return (groups.vectors.nbytes + 12 * len(triangles.keys) + 16 * len(node.mix.shares)) // 2 + 2000

    def _list(self, work: CoreBound, dual: Dual, shift: float, gap: float) -> bool:
        """Whether a listing has finished the node."""
        if not self._reach.is_worth_trying(gap):
            return False
        node, goal = work.node, target(self._relaxation, self._board)
        finished = self._listing.offer_better(node.point.groups, dual, shift, goal)
        self._reach.learn(gap, finished=finished)
        if not finished and len(node.forced) == len(self._relaxation.skeleton.tails):  # little is left to split on
            self._listing.budget = raised_budget(self._listing.budget)
        return finished

    def _written(self, path: Path, work: CoreBound, dual: Dual, shift: float, *, was_listed: bool) -> Written:
        multipliers = self._listing.multipliers(dual, shift) if was_listed else dual.multipliers(shift)
        node, order = work.node, self._listing.order if was_listed else None
        written = self._writer.of_core(
            path, work.shares, node.forced, node.point.groups, multipliers, dual.triangles, order
        )
        written.leaf.update(self._writer.scribe.effort(2 * self._listing.budget))
        return written

    def _paths(self, path: Path, children: list[Node]) -> list[Path]:
        writer = self._writer
        return [
            writer.scribe.merged(path, writer.members(child.point.groups), *child.merge)
            if child.merge
            else writer.forcing(path, child.forced)
            for child in children
        ]

    def _settle(self, work: CoreBound) -> Dual:
        """Improve the bound until it stalls, or leaves a gap that a listing closes with ease."""
        before = math.inf
        for _ in range(_MOST_CALLS):
            dual = work.improve()
            gap = dual.bound_at(self._shift) - target(self._relaxation, self._board)
            if gap < self._reach.easy_gap or before - gap < _STALL * gap or self._board.should_stop():
                break
            before = gap
        return dual

    def _round(self, groups: Groups, dual: Dual) -> None:
        """Offer the best answer near the sides of the vectors' main direction."""
        vectors = groups.vectors[: len(dual.diagonal)]
        direction = vectors[firmness_of(dual.merged, dual.vectors, dual.diagonal).argmax()]
        for _ in range(3):
            direction = np.sign(vectors @ direction) @ vectors
        sides = ((vectors @ direction > 0)[groups.group] == (groups.sign > 0)).astype(np.int8)
        self._elimination.offer_within(sides[None], np.array([_NEAR]), _NEAR_BUDGET)

    def _split(self, work: CoreBound, dual: Dual, gap: float) -> list[Node]:
        """Merge the group that carries most others with it, and one that carries many and is far from parallel."""
        node, count = work.node, len(dual.diagonal)
        vectors, firmness = node.point.groups.vectors[:count], firmness_of(dual.merged, dual.vectors, dual.diagonal)
        products = np.nan_to_num(vectors @ vectors.T)
        following = np.square(np.square(products)) @ np.fmax(firmness, 1e-9).astype(np.float32)
        leader = int(following.argmax())
        doubt = np.maximum(1 - np.abs(products[leader]), 1e-6)
        other = int(np.where(np.arange(count) == leader, -1, following * doubt).argmax())
        can_force = self._has_fringe and len(node.forced) < len(self._relaxation.skeleton.tails)
        if count == 1 or (doubt[other] < _SURE and can_force):
            ways = force_an_edge(self._relaxation, work.cut(), node.forced, gap)
            return [node._replace(forced=forced) for forced in ways]
        likely = 1 if products[leader, other] > 0 else -1
        return [node._replace(merge=(min(leader, other), max(leader, other), sign)) for sign in (-likely, likely)]
