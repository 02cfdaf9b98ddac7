"""Finds violated odd-cycle inequalities by shortest paths in the doubled graph.

A cut crosses every cycle an even number of times. So for an odd subset F of a cycle's edges, the y of F less the
y of its other edges is at most |F| - 1. In two copies of the graph, let an edge cost y within a copy and 1 - y
between them: a path shorter than 1 from a vertex to its own copy is a violated inequality.
"""

import heapq

import numpy as np
from numpy.typing import NDArray

from mmbp.engine.kernels.adjacency import Adjacency
from mmbp.engine.kernels.compiled import kernel
from mmbp.problem.arrays import Floats, Ints

_TOLL = 1e-3  # on every edge, so that of two equally violated cycles the shorter wins
_ENOUGH_VISITS = 8  # by other searches, after which a root would mostly find their cycles again; tuned on G81
_LONGEST_WALK = 200_000  # arcs a search may look at


@kernel
def separate(graph: Adjacency, cut: Floats, roots: Ints, visits: Ints, limit: float) -> tuple[Ints, Ints, int]:
    """The shortest cycle found from each root, if shorter than `limit`, until enough work is done.

    Returns the cycles' starts, their entries (2 * edge, plus 1 if it is in F), and how many roots were tried.
    `visits` counts how often the searches have passed each vertex.
    """
    copies = 2 * (len(graph.start) - 1)
    distance, seen = np.zeros(copies), np.full(copies, -1, np.int64)
    previous, entry = np.zeros(copies, np.int64), np.zeros(copies, np.int64)
    starts, entries, work, tried = [0], [0][:0], 0, 0
    for root in roots:
        tried += 1
        if visits[root] >= _ENOUGH_VISITS:
            continue
        source = 2 * root
        distance[source], seen[source], previous[source] = 0, root, -1
        heap, shortest, meeting, allowed = [(0.0, source)], limit, -1, work + _LONGEST_WALK
        while heap and work < allowed:
            reached, node = heapq.heappop(heap)
            if 2 * reached >= shortest:
                break
            if reached > distance[node]:
                continue
            visits[node >> 1] += 1
            for arc in range(graph.start[node >> 1], graph.start[(node >> 1) + 1]):
                edge = np.int64(graph.edge[arc])
                work += 1
                for crossing in range(2):
                    other = 2 * np.int64(graph.neighbour[arc]) + ((node & 1) ^ crossing)
                    length = reached + _TOLL + max(0.0, 1 - cut[edge] if crossing else cut[edge])
                    if length < shortest and (seen[other] != root or length < distance[other]):
                        distance[other], seen[other] = length, root
                        previous[other], entry[other] = node, 2 * edge + crossing
                        if 2 * length < shortest:
                            heapq.heappush(heap, (length, other))
                        if seen[other ^ 1] == root and length + distance[other ^ 1] < shortest:
                            shortest, meeting = length + distance[other ^ 1], other
        if meeting >= 0:
            _trace(previous, entry, meeting, entries)
            starts.append(len(entries))
        if work > 50 * _LONGEST_WALK:
            break
    return np.array(starts), np.array(entries), tried


@kernel
def _trace(previous: Ints, entry: NDArray[np.int64], meeting: int, entries: list[int]) -> None:
    """Append the two paths from the root to the copies of a vertex, less their common beginning."""
    paths = ([0][:0], [0][:0])
    for copy in range(2):
        node = meeting ^ copy
        while previous[node] >= 0:
            paths[copy].append(entry[node])
            node = previous[node]
    while paths[0] and paths[1] and paths[0][-1] == paths[1][-1]:
        paths[0].pop()
        paths[1].pop()
    entries.extend(paths[0])
    entries.extend(paths[1])
