"""Sets of vertices that the search treats as one: those that attract each other, and those where two answers differ."""

import numpy as np

from mmbp.engine.kernels.compiled import kernel
from mmbp.engine.search.graph import Graph, merge_clusters
from mmbp.problem.arrays import Floats, Ints, PartOf, Side


def coarsen(graph: Graph, kind: Ints, mix: Floats, largest: float, rng: np.random.Generator) -> tuple[Graph, Ints]:
    """Merge vertices of one kind along edges that it costs to cut. Returns that graph and each vertex's cluster."""
    attraction = -(graph.weights[:, : len(mix)] @ mix.astype(np.float32))
    cluster = _gather(graph, attraction, kind, largest, rng.permutation(len(kind)))
    merged = merge_clusters(graph, np.ones_like(graph.size), cluster, np.argsort(cluster, kind="stable"))
    return Graph(*merged, graph.common), cluster


@kernel
def _gather(graph: Graph, attraction: Floats, kind: Ints, largest: float, order: Ints) -> Ints:
    """Each vertex that is still alone joins the neighbour that attracts it most for the size of its cluster."""
    cluster, sizes, count = np.full(len(kind), -1), np.zeros(len(kind), np.float32), 0
    for v in order:
        if cluster[v] >= 0:
            continue
        partner, strongest = v, 0.0
        for arc in range(graph.start[v], graph.start[v + 1]):
            u = np.int64(graph.neighbour[arc])
            size = graph.size[u] if cluster[u] < 0 else sizes[cluster[u]]
            if kind[u] == kind[v] and size + graph.size[v] <= largest and attraction[arc] > strongest * size:
                partner, strongest = u, attraction[arc] / size
        if cluster[partner] < 0:
            cluster[partner], sizes[count] = count, graph.size[partner]
            count += 1
        if partner != v:
            cluster[v] = cluster[partner]
            sizes[cluster[v]] += graph.size[v]
    return cluster


@kernel
def splice(graph: Graph, base: PartOf, other: PartOf) -> PartOf:
    """`base`, with the parts of `other` on each connected set of differences that is no loss in the first weight."""
    spliced, seen, queue = base.copy(), np.zeros(len(base), np.bool_), np.empty(len(base), np.int64)
    for root in range(len(base)):
        if seen[root] or base[root] == other[root]:
            continue
        seen[root], queue[0] = True, root
        head, tail, gain = 0, 1, 0.0
        while head < tail:
            v = queue[head]
            head += 1
            for arc in range(graph.start[v], graph.start[v + 1]):
                u = graph.neighbour[arc]
                differs = base[u] != other[u]
                change = int(other[u] != other[v]) - int(base[u] != base[v])
                gain += graph.weights[arc, 0] * change * (0.5 if differs else 1.0)  # such an edge is met twice
                if differs and not seen[u]:
                    seen[u], queue[tail] = True, u
                    tail += 1
        if gain >= 0:
            for index in range(tail):
                spliced[queue[index]] = other[queue[index]]
    return spliced


@kernel
def walls(graph: Graph, roots: Ints, size: int) -> Side:
    """Vertices that divide the others into patches of at most `size`, which are grown around one root after another."""
    reached, is_wall = np.zeros(len(roots), np.bool_), np.zeros(len(roots), np.bool_)
    queue = np.empty(len(roots), np.int64)
    for root in roots:
        if reached[root]:
            continue
        reached[root], queue[0] = True, root
        head, tail = 0, 1
        while head < min(tail, size):
            v = queue[head]
            head += 1
            for arc in range(graph.start[v], graph.start[v + 1]):
                u = graph.neighbour[arc]
                if not reached[u]:
                    reached[u], queue[tail] = True, u
                    tail += 1
        for index in range(head, tail):
            is_wall[queue[index]] = True
    return is_wall
