"""The graph as the annealer reads it, and its contraction to clusters."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmbp.engine.form import Form
from mmbp.engine.kernels.adjacency import build_adjacency
from mmbp.engine.kernels.compiled import kernel
from mmbp.engine.kernels.lanes import padded
from mmbp.problem.arrays import Floats, Ints


class Graph(NamedTuple):
    """An `Adjacency` that holds each arc's weights in place of its edge, so that they are read in order.

    A row of `weights` has one number, or k padded to whole lanes. `size` is what a vertex adds to the
    imbalance when its spin is +1: as in the form, or any integer for a cluster. `common` is to be taken
    off the weight of every pair of plain vertices.
    """

    start: NDArray[np.uint64]
    neighbour: NDArray[np.uint32]
    weights: Floats
    size: Floats
    common: Floats


def build_graph(form: Form, common: Ints) -> Graph:
    """`common` is the weight that most pairs share, in each coordinate."""
    width = 1 if form.dimension == 1 else padded(form.dimension)
    lists = build_adjacency(form.n, form.edges)
    weights, left = np.zeros((2 * form.m, width), np.float32), np.zeros(width, np.float32)
    # A complete graph sheds it at once, before single precision can blur what tells its edges apart.
    shed = common if form.m == math.comb(form.n, 2) and not form.anchored else 0 * common
    left[: form.dimension] = common - shed
    _weigh_arcs(lists.edge, np.require(form.weights, np.int64, ("C", "W")), shed, weights)
    return Graph(lists.start, lists.neighbour, weights, form.size.astype(np.float32), left)


@kernel
def _weigh_arcs(edge: Ints, by_edge: Ints, shed: Ints, by_arc: Floats) -> None:
    for arc in range(len(edge)):
        for axis in range(len(shed)):
            by_arc[arc, axis] = by_edge[edge[arc], axis] - shed[axis]


@kernel
def depth_of(graph: Graph, n: int) -> int:
    """The most steps that a breadth-first search takes in a component of the first n vertices."""
    depth, queue = np.full(n, -1), np.empty(n, np.int64)
    head = tail = deepest = 0
    for root in range(n):
        if depth[root] < 0:
            depth[root], queue[tail] = 0, root
            tail += 1
        while head < tail < n:
            v = queue[head]
            head += 1
            for arc in range(graph.start[v], graph.start[v + 1]):
                u = graph.neighbour[arc]
                if u < n and depth[u] < 0:
                    depth[u], queue[tail] = depth[v] + 1, u
                    tail, deepest = tail + 1, max(deepest, depth[u])
    return deepest


def contract(graph: Graph, parents: list[Floats]) -> tuple[Graph, Ints]:
    """Merge the ends of every edge that all parents cut, or all leave uncut.

    Returns the graph of clusters, on which all spins +1 stand for the first parent, and each vertex's cluster.
    Every parent is a state of that graph.
    """
    pattern = np.zeros(len(graph.size), np.int64)
    for parent in parents[1:]:
        pattern = 2 * pattern + (parent != parents[0])
    cluster, order = _components(graph, pattern)
    return Graph(*merge_clusters(graph, parents[0], cluster, order), graph.common), cluster


def pair_up(graph: Graph, mix: Floats, rng: np.random.Generator) -> tuple[Graph, Ints, Floats]:
    """Merge each vertex with the free neighbour that it is most strongly tied to, on the sides that suit their edge.

    Returns the graph of pairs, each vertex's pair, and the vertices' spins when all pairs have +1.
    """
    spin = np.ones_like(graph.size)
    cluster, order = _match(graph, graph.weights[:, : len(mix)] @ mix, rng.permutation(len(spin)), spin)
    return Graph(*merge_clusters(graph, spin, cluster, order), graph.common), cluster, spin


@kernel
def _match(graph: Graph, weights: Floats, visits: Ints, spin: Floats) -> tuple[Ints, Ints]:
    cluster, order = np.full(len(spin), -1, np.int64), np.empty(len(spin), np.int64)
    count = listed = 0
    for v in visits:
        if cluster[v] >= 0:
            continue
        partner, strongest, sign = v, 0.0, 1.0
        for arc in range(graph.start[v], graph.start[v + 1]):
            u = np.int64(graph.neighbour[arc])
            strength = abs(weights[arc]) / (1 + abs(graph.size[u]))  # so that clusters grow evenly
            if cluster[u] < 0 and strength > strongest:
                partner, strongest, sign = u, strength, -1.0 if weights[arc] > 0 else 1.0
        cluster[v] = cluster[partner] = count
        order[listed], spin[partner] = v, sign
        listed += partner != v
        order[listed] = partner
        count, listed = count + 1, listed + 1
    return cluster, order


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
def merge_clusters(
    graph: Graph, spin: Floats, cluster: Ints, order: Ints
) -> tuple[NDArray[np.uint64], NDArray[np.uint32], Floats, Floats]:
    """The arcs and the sizes of the graph of clusters. `order` lists the vertices cluster by cluster."""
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
