"""The tree for dense graphs: cheap nodes under the plain semidefinite bound, most of them finished by the decoder."""

import math

import numpy as np

from mmbp.engine.bounds.certificate import merge
from mmbp.engine.bounds.mix import mixed, reweigh
from mmbp.engine.bounds.relaxation import Relaxation, build_relaxation, first_mix, ungrouped
from mmbp.engine.bounds.vectors import descend, fractional_cut
from mmbp.engine.kernels.lanes import padded
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.statistics import Statistics
from mmbp.engine.tree.dense_kernels import Node, explore, make_worker
from mmbp.engine.tree.queue import Tree

HANDOVER = 200_000  # decoder nodes that cost about as much as two nodes of the tree
_RANK = 0.62  # times the root of the order: a little above the rank of the optimum on random graphs
_SWEEPS = 5


def dense_tree(statistics: Statistics, board: Scoreboard, handover: int) -> Tree[Node]:
    relaxation = build_relaxation(board.form, statistics)
    skeleton = relaxation.skeleton
    groups = ungrouped(skeleton.n, padded(math.ceil(_RANK * math.sqrt(skeleton.n))), board.seed)
    mix = first_mix(statistics)
    for _ in range(min(40, 4 + skeleton.n // 2)):
        descend(merge(skeleton, groups, mixed(relaxation, mix)), groups.vectors, _SWEEPS)
        reweigh(relaxation, mix, fractional_cut(skeleton, groups))
    explorers = [_Explorer(relaxation, board, handover) for _ in range(board.threads)]
    return Tree(relaxation, board, explorers, Node(groups, mix), math.inf)


class _Explorer:
    def __init__(self, relaxation: Relaxation, board: Scoreboard, handover: int) -> None:
        self._relaxation, self._board = relaxation, board
        self._worker = make_worker(relaxation, np.ascontiguousarray(board.form.weights.T), board.form.offsets, handover)
        self._nodes_a_call = int(np.clip(3e7 / relaxation.skeleton.n**3, 1, 32))

    def explore(self, node: Node, bound: float, *, briefly: bool) -> tuple[list[Node], float]:
        worker = self._worker
        worker.best[0] = before = self._board.value
        explored = explore(self._relaxation, worker, node, 1 if briefly else self._nodes_a_call)
        if worker.best[0] > before:
            self._board.offer(worker.best_sign[: self._board.form.n] > 0)
        return explored

    def bytes_of(self, node: Node) -> int:
        return node.groups.vectors.nbytes + 12 * len(node.groups.group) + 16 * len(node.mix.shares) + 2000
