"""The order in which vertices are eliminated. It depends on the edges alone, not on their weights.

To eliminate a vertex is to remove it and join its remaining neighbours, its scope, to each other. The next vertex is
always the one that adds the fewest pairs, and among those the one of lowest degree.
"""

from typing import NamedTuple

import numpy as np

from mmbp.engine.kernels.compiled import inner_kernel, kernel
from mmbp.problem.arrays import Ints

_SPARE_PAIRS = 500_000  # that wide scopes may add, beyond three a vertex
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)


class Order(NamedTuple):
    """Step s eliminates `vertex[s]`, whose scope is `scope[start[s]:start[s + 1]]`."""

    vertex: Ints
    start: Ints
    scope: Ints

    def with_last(self, pivot: int) -> "Order":
        """An order of all vertices, changed for a graph in which `pivot` is a neighbour of every other."""
        step = np.repeat(np.arange(len(self.vertex)), np.diff(self.start))
        kept = (self.scope != pivot) & (self.vertex[step] != pivot)
        others = np.flatnonzero(self.vertex != pivot)
        steps = np.concatenate([step[kept], others])
        scope = np.append(self.scope[kept], np.full(len(others), pivot, np.int32))[np.argsort(steps, kind="stable")]
        widths = np.append(np.bincount(steps, minlength=len(self.vertex))[others], 0)
        return Order(np.append(self.vertex[others], np.int32(pivot)), np.append(0, np.cumsum(widths)), scope)


NOTHING = Order(np.zeros(0, np.int32), np.zeros(1, np.int64), np.zeros(0, np.int32))


class _Graph(NamedTuple):
    """Linked lists of arcs, and a hash set of the pairs. Arcs to eliminated vertices are dropped when they are met."""

    first: Ints
    following: Ints
    head: Ints
    degree: Ints  # -1 once eliminated
    pairs: Ints
    arcs: Ints  # one number: how many there are


class _Queue(NamedTuple):
    """A ring of vertices for each rank. The rings' own heads come after the vertices."""

    before: Ints
    after: Ints
    lowest: Ints  # one number: no ring below it holds a vertex


def find_order(n: int, edges: Ints, *, widest: int, entries: int) -> Order:
    """Eliminate while some scope has at most `widest` vertices and the tables have at most `entries` in all."""
    if np.bincount(edges.ravel(), minlength=n).min() > widest:  # spares a dense graph the lists
        return NOTHING
    room = len(edges) + 3 * n + (min(_SPARE_PAIRS, n * widest**2) if widest > 3 else 0) + widest**2
    following, head = np.empty((2, 2 * room), np.int32)
    pairs = np.full(1 << (3 * room // 2).bit_length(), -1)
    graph = _Graph(np.full(n, -1, np.int32), following, head, np.zeros(n, np.int32), pairs, np.zeros(1, np.int64))
    rings = np.arange(n + (widest * (widest - 1) // 2 + 1) * (widest + 1), dtype=np.int32)
    queue = _Queue(rings, rings.copy(), np.array([n]))
    order = Order(np.empty(n, np.int32), np.zeros(n + 1, np.int64), np.empty(room, np.int32))
    steps = _eliminate(graph, queue, order, np.require(edges, np.int32, ("C", "W")), widest, entries)
    return Order(order.vertex[:steps], order.start[: steps + 1], order.scope[: order.start[steps]].copy())


@kernel
def _eliminate(graph: _Graph, queue: _Queue, order: Order, edges: Ints, widest: int, entries: int) -> int:
    n = len(graph.first)
    near, around, ranked = np.empty(widest + 1, np.int32), np.empty(2 * widest + 1, np.int32), np.full(n, -1)
    for edge in range(len(edges)):
        _join(graph, edges[edge, 0], edges[edge, 1])
    for v in range(n):
        _rank(graph, queue, np.int32(v), widest, near)
    for step in range(n):
        while queue.lowest[0] < len(queue.after) and queue.after[queue.lowest[0]] == queue.lowest[0]:
            queue.lowest[0] += 1
        if queue.lowest[0] == len(queue.after) or graph.arcs[0] + widest**2 > len(graph.head):
            return step
        v, scope = queue.after[queue.lowest[0]], order.scope[order.start[step] :]
        width, arcs = _neighbours(graph, v, scope), graph.arcs[0]
        entries -= 1 << width
        if entries < 0:
            return step
        order.vertex[step], order.start[step + 1], graph.degree[v] = v, order.start[step] + width, -1
        _rank(graph, queue, v, widest, near)
        for i in range(width):
            graph.degree[scope[i]] -= 1
            for j in range(i):
                _join(graph, scope[i], scope[j])
        for i in range(width):
            _rank(graph, queue, scope[i], widest, near)
            ranked[scope[i]] = step
        # New pairs also lower the rank of vertices beside the scope, which matters only where scopes can be wide.
        for i in range(width if widest > 3 and graph.arcs[0] > arcs else 0):
            for j in range(_neighbours(graph, scope[i], around) if graph.degree[scope[i]] <= 2 * widest else 0):
                if ranked[around[j]] != step:
                    _rank(graph, queue, around[j], widest, near)
                    ranked[around[j]] = step
    return n


@kernel
def _rank(graph: _Graph, queue: _Queue, v: np.int32, widest: int, near: Ints) -> None:
    """Move a vertex to the ring of its present rank, or out of the queue."""
    before, after = queue.before, queue.after
    after[before[v]], before[after[v]] = after[v], before[v]
    before[v] = after[v] = v
    if not 0 <= graph.degree[v] <= widest:
        return
    degree, missing = _neighbours(graph, v, near), 0
    for i in range(degree):
        for j in range(i):
            missing += graph.pairs[_slot(graph, near[i], near[j])] < 0
    ring = len(graph.first) + missing * (widest + 1) + degree
    before[v], after[v] = ring, after[ring]
    before[after[ring]] = v
    after[ring] = v
    queue.lowest[0] = min(queue.lowest[0], ring)


@inner_kernel
def _neighbours(graph: _Graph, v: np.int32, found: Ints) -> int:
    count, arc = 0, graph.first[v]
    graph.first[v] = -1
    while arc >= 0:
        following = graph.following[arc]
        if graph.degree[graph.head[arc]] >= 0:
            found[count] = graph.head[arc]
            count += 1
            graph.following[arc], graph.first[v] = graph.first[v], arc
        arc = following
    return count


@inner_kernel
def _join(graph: _Graph, u: np.int32, v: np.int32) -> None:
    slot = _slot(graph, u, v)
    if graph.pairs[slot] < 0:
        graph.pairs[slot] = _key(u, v)
        for tail, head in ((u, v), (v, u)):
            arc = graph.arcs[0]
            graph.head[arc], graph.following[arc], graph.first[tail] = head, graph.first[tail], arc
            graph.degree[tail] += 1
            graph.arcs[0] += 1


@inner_kernel
def _slot(graph: _Graph, u: np.int32, v: np.int32) -> int:
    """Where the pair stands in the hash set, or else the free place where it belongs."""
    key, mask = _key(u, v), len(graph.pairs) - 1
    slot = int(np.int64((np.uint64(key) * _SCRAMBLE) >> np.uint64(32))) & mask
    while graph.pairs[slot] >= 0 and graph.pairs[slot] != key:
        slot = (slot + 1) & mask
    return slot


@inner_kernel
def _key(u: np.int32, v: np.int32) -> np.int64:
    return np.int64(min(u, v)) << 32 | np.int64(max(u, v))
