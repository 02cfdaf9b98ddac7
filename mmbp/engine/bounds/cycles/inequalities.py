"""The odd-cycle inequalities in use, with their multipliers."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from mmbp.engine.bounds.cycles.separation import separate
from mmbp.engine.kernels.adjacency import Adjacency
from mmbp.problem.arrays import Floats, Ints

_VIOLATION = 0.02
_PATIENCE = 2  # renewals that an inequality outlives without a multiplier


class Rows(NamedTuple):
    """Inequalities on the cut y: for row r, the sum of `signs * y[edges]` from `start[r]` is at most `right[r]`."""

    start: Ints
    edges: Ints
    signs: Floats
    right: Floats
    multipliers: Floats


class Cycles:
    """Grows by separation, and forgets the inequalities that have long been idle."""

    def __init__(self, graph: Adjacency, seed: int) -> None:
        self._graph = graph
        self._rng = np.random.default_rng(seed)
        self._keys = self._rng.integers(2**62, size=len(graph.edge) // 2)
        self.matrix = csr_array((0, len(self._keys)), dtype=np.int64)
        self.right: Floats = np.zeros(0)
        self.multipliers: Floats = np.zeros(0)
        self._idle: Ints = np.zeros(0, np.int64)

    def rows(self) -> Rows:
        matrix = self.matrix
        start, edges = matrix.indptr.astype(np.uint64), matrix.indices.astype(np.uint32)
        return Rows(start, edges, matrix.data.astype(np.float64), self.right, self.multipliers)

    def renew(self, cut: Floats, stop: Callable[[], bool]) -> None:
        """Drop the idle inequalities and add those that `cut` violates."""
        self._idle = np.where(self.multipliers > 0, 0, self._idle + 1)
        blocks, rights = [self.matrix], [self.right]
        roots = self._rng.permutation(len(self._graph.start) - 1)
        visits = np.zeros_like(roots)
        while len(roots) and not stop():
            starts, entries, tried = separate(self._graph, cut, roots, visits, 1 - _VIOLATION)
            roots, crossing = roots[tried:], entries & 1
            # A walk may use an edge twice. Its inequality holds all the same, with the entries added up.
            block = csr_array((2 * crossing - 1, entries >> 1, starts), shape=(len(starts) - 1, len(cut)))
            block.sum_duplicates()
            blocks.append(block)
            rights.append(np.diff(np.concatenate([[0], np.cumsum(crossing)])[starts]) - 1.0)
        matrix, old = vstack(blocks, format="csr"), len(self.right)
        fingerprints = np.asarray(matrix @ self._keys)
        kept = np.sort(np.unique(fingerprints, return_index=True)[1])
        idle = np.pad(self._idle, (0, matrix.shape[0] - old))
        kept = kept[idle[kept] <= _PATIENCE]
        self.multipliers = np.pad(self.multipliers, (0, matrix.shape[0] - old))[kept]
        self.matrix, self.right, self._idle = matrix[kept], np.concatenate(rights)[kept], idle[kept]
