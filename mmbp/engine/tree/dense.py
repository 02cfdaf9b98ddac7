"""The tree for dense graphs: cheap nodes under the plain semidefinite bound, most of them finished by the decoder."""

import copy
import math

import numpy as np

from mmbp.engine.bounds.matrix import merge
from mmbp.engine.bounds.mix import mixed, reweigh
from mmbp.engine.bounds.relaxation import Relaxation, build_relaxation, first_mix, merge_between, merged_groups
from mmbp.engine.bounds.vectors import descend, fractional_cut, ungrouped
from mmbp.engine.kernels.lanes import padded
from mmbp.engine.proof.scribe import Written, founders, shares_of, step_for
from mmbp.engine.proof.updates import Leaf, Path
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.statistics import Statistics
from mmbp.engine.tree.dense_kernels import Node, Visit, explore, make_worker
from mmbp.engine.tree.queue import Account, Explored, Tree
from mmbp.problem.arrays import Ints

HANDOVER = 200_000  # decoder nodes that cost about as much as two nodes of the tree
_RANK = 0.62  # times the root of the order: a little above the rank of the optimum on random graphs
_SWEEPS = 5
_STEP_BITS = 12  # of a leaf's diagonal, below the scale of its matrix


def dense_tree(statistics: Statistics, board: Scoreboard, handover: int) -> Tree[Node]:
    relaxation = build_relaxation(board.form, statistics)
    skeleton = relaxation.skeleton
    groups = ungrouped(skeleton.n, padded(math.ceil(_RANK * math.sqrt(skeleton.n))), board.seed)
    mix = first_mix(statistics)
    for _ in range(min(40, 4 + skeleton.n // 2)):
        descend(merge(skeleton, groups, mixed(relaxation, mix)), groups.vectors, _SWEEPS)
        reweigh(relaxation, mix, fractional_cut(skeleton, groups))
    root = Node(groups, mix)
    explorers = [_Explorer(relaxation, board, handover, root) for _ in range(board.threads)]
    return Tree("dense", relaxation, board, explorers, root)


class _Explorer:
    def __init__(self, relaxation: Relaxation, board: Scoreboard, handover: int, root: Node) -> None:
        self._relaxation, self._board, self._scribe = relaxation, board, board.scribe(relaxation)
        self._worker = make_worker(relaxation, np.ascontiguousarray(board.form.weights.T), board.form.offsets, handover)
        self._nodes_a_call = int(np.clip(3e7 / relaxation.skeleton.n**3, 1, 32))
        self._root = copy.deepcopy(root)

    def explore(self, node: Node, bound: float, path: Path, *, briefly: bool) -> Explored[Node]:
        nodes = 1 if briefly else self._nodes_a_call
        if self._board.proof:
            return self._explore_with_account(node, path, nodes)
        return Explored(*self._visit(node, nodes, confirm=True)[:2])

    def restore(self, path: Path, above: Leaf) -> Node:
        groups, mix = copy.deepcopy(self._root)
        mix.shares[:] = shares_of(above, mix.shares)
        for one, other, sign in self._scribe.merges(path, np.arange(len(groups.group))):
            if pair := merge_between(groups, one, other, sign):
                groups = merged_groups(groups, *pair)[0]
        descend(merge(self._relaxation.skeleton, groups, mixed(self._relaxation, mix)), groups.vectors, 4 * _SWEEPS)
        return Node(groups, mix)

    def bytes_of(self, node: Node) -> int:
        return node.groups.vectors.nbytes + 12 * len(node.groups.group) + 16 * len(node.mix.shares) + 2000

    def _visit(self, node: Node, nodes: int, *, confirm: bool) -> tuple[list[Node], float, Visit]:
        worker = self._worker
        worker.best[0] = before = self._board.value
        visited = explore(self._relaxation, worker, node, nodes, confirm)
        if worker.best[0] > before:
            self._board.offer(worker.best_sign[: self._board.form.n] > 0)
        return visited

    def _explore_with_account(self, start: Node, start_path: Path, nodes: int) -> Explored[Node]:
        """The kernel's own walk, a node at a time."""
        stack, closed, bound, above = [(start, start_path)], [], math.inf, None
        for count in range(nodes):
            if not stack:
                break
            node, path = stack.pop()
            children, proven, visit = self._visit(node, 1, confirm=count == 0)
            members = founders(node.groups)
            if not children:
                closed.append(self._written(node, path, members, visit).leaf)
                continue
            if count == 0 and proven < math.inf:
                bound, above = proven, self._written(node, path, members, visit)
            kept, joined, likely = visit.split
            paths = [self._scribe.merged(path, members, kept, joined, sign) for sign in (-likely, likely)]
            stack += zip(children, paths, strict=True)
        account = Account(closed, [path for _, path in stack], above if stack else None)
        return Explored([node for node, _ in stack], bound, account)

    def _written(self, node: Node, path: Path, members: Ints, visit: Visit) -> Written:
        multipliers, order, _ = visit
        if not len(order):  # no answer balances, or there is just one
            return Written({"path": path})
        step = step_for(multipliers.scale, _STEP_BITS)
        leaf, tolerance = self._scribe.on_groups(node.mix.shares, multipliers, members, order[::-1], step)
        return Written({"path": path} | leaf | self._scribe.effort(self._worker.handover), tolerance)
