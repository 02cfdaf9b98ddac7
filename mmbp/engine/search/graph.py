"""The graph as the annealer reads it, and its contraction to clusters."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmbp.engine.kernels.compiled import kernel
from mmbp.engine.kernels.lanes import padded
from mmbp.problem.arrays import Floats, Ints
from mmbp.problem.instance import Instance


class Graph(NamedTuple):
    """Adjacency lists: the arcs of vertex v are `start[v]` to `start[v + 1]`.

    A row of `weights` has one number, or k padded to whole lanes. `size` is what a vertex adds to the
    imbalance when its spin is +1: 1 for a plain vertex, any integer for a cluster. `common` is to be taken
    off the weight of every pair of plain vertices.
    """

    start: NDArray[np.uint64]
    neighbour: NDArray[np.uint32]
    weights: Floats
    size: Floats
    common: Floats


def build_graph(instance: Instance, common: Ints) -> Graph:
    """`common` is the weight that most pairs share, in each coordinate."""
    width = 1 if instance.dimension == 1 else padded(instance.dimension)
    start = np.zeros(instance.n + 1, np.uint64)
    start[1:] = np.cumsum(np.bincount(instance.edges.ravel(), minlength=instance.n))
    graph = Graph(
        start,
        np.empty(2 * instance.m, np.uint32),
        np.zeros((2 * instance.m, width), np.float32),
        np.ones(instance.n, np.float32),
        np.zeros(width, np.float32),
    )
    # A complete graph sheds it at once, before single precision can blur what tells its edges apart.
    shed = common if instance.m == math.comb(instance.n, 2) else 0 * common
    graph.common[: instance.dimension] = common - shed
    _fill(graph, start[:-1].astype(np.int64), instance.edges, instance.weights, shed)
    return graph


@kernel
def _fill(graph: Graph, free: Ints, edges: Ints, weights: Ints, shed: Ints) -> None:
    for edge in range(len(edges)):
        u, v = edges[edge, 0], edges[edge, 1]
        forward, backward = free[u], free[v]
        free[u] += 1
        free[v] += 1
        graph.neighbour[forward], graph.neighbour[backward] = v, u
        for axis in range(weights.shape[1]):
            graph.weights[forward, axis] = graph.weights[backward, axis] = weights[edge, axis] - shed[axis]


def contract(graph: Graph, parents: list[Floats]) -> tuple[Graph, Ints]:
    """Merge the ends of every edge that all parents cut, or all leave uncut.

    Returns the graph of clusters, on which all spins +1 stand for the first parent, and each vertex's cluster.
    Every parent is a state of that graph.
    """
    pattern = np.zeros(len(graph.size), np.int64)
    for parent in parents[1:]:
        pattern = 2 * pattern + (parent != parents[0])
    cluster, order = _components(graph, pattern)
    return Graph(*_merge(graph, parents[0], cluster, order), graph.common), cluster


@kernel
def _components(graph: Graph, pattern: Ints) -> tuple[Ints, Ints]:
    """Label the connected sets of one pattern; also list the vertices set by set."""
    cluster = np.full(len(pattern), -1, np.int64)
    order = np.empty(len(pattern), np.int64)
    count = head = tail = 0
    for root in range(len(pattern)):
        if cluster[root] >= 0:
            continue
        cluster[root], order[tail] = count, root
        tail += 1
        while head < tail:
            v = order[head]
            head += 1
            for arc in range(graph.start[v], graph.start[v + 1]):
                u = graph.neighbour[arc]
                if cluster[u] < 0 and pattern[u] == pattern[v]:
                    cluster[u], order[tail] = count, u
                    tail += 1
        count += 1
    return cluster, order


@kernel
def _merge(
    graph: Graph, spin: Floats, cluster: Ints, order: Ints
) -> tuple[NDArray[np.uint64], NDArray[np.uint32], Floats, Floats]:
    count, width = cluster[order[-1]] + 1, graph.weights.shape[1]
    room = min(len(graph.neighbour), count * count)
    start = np.zeros(count + 1, np.uint64)
    neighbour = np.empty(room, np.uint32)
    weights = np.empty((room, width), np.float32)
    size = np.zeros(count, np.float32)
    slot = np.full(count, -1, np.int64)
    arcs = 0
    for v in order:
        own = cluster[v]
        size[own] += spin[v] * graph.size[v]
        for arc in range(graph.start[v], graph.start[v + 1]):
            u = graph.neighbour[arc]
            other = cluster[u]
            if other == own:
                continue
            if slot[other] < np.int64(start[own]):
                slot[other], neighbour[arcs] = arcs, other
                for axis in range(width):
                    weights[arcs, axis] = 0
                arcs += 1
            merged, sign = slot[other], spin[u] * spin[v]
            for axis in range(width):
                weights[merged, axis] += sign * graph.weights[arc, axis]
        start[own + 1] = arcs
    return start, neighbour[:arcs], weights[:arcs], size
