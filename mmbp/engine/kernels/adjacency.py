"""Adjacency lists, as every kernel reads them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmbp.engine.kernels.compiled import kernel
from mmbp.problem.arrays import Ints


class Adjacency(NamedTuple):
    """The arcs of vertex v are `start[v]` to `start[v + 1]`; each has its other end and its edge.

    The integers are unsigned, since numba then spares each index a test for a negative one.
    """

    start: NDArray[np.uint64]
    neighbour: NDArray[np.uint32]
    edge: NDArray[np.uint32]


def build_adjacency(n: int, edges: Ints) -> Adjacency:
    start = np.zeros(n + 1, np.uint64)
    start[1:] = np.cumsum(np.bincount(edges.ravel(), minlength=n))
    lists = Adjacency(start, np.empty(edges.size, np.uint32), np.empty(edges.size, np.uint32))
    _fill(lists, start[:-1].astype(np.int64), np.require(edges, np.int32, ("C", "W")))
    return lists


@kernel
def _fill(lists: Adjacency, free: Ints, edges: Ints) -> None:
    for edge in range(len(edges)):
        for end in range(2):
            v = edges[edge, end]
            lists.neighbour[free[v]], lists.edge[free[v]] = edges[edge, 1 - end], edge
            free[v] += 1
