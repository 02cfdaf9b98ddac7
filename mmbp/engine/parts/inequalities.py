"""Inequalities that the cut edges of every partition meet."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from mmbp.engine.parts.form import PartsForm
from mmbp.problem.arrays import Floats

_PAIRS_A_VERTEX = 100  # of its neighbours, so that a hub costs no more than that
_SOURCES_A_CALL = 200  # each has a row of distances to all vertices
_TOLL = 1e-4  # on every edge, so that of two equally violated cycles the shorter wins
_VIOLATION = 0.02


class Inequality(NamedTuple):
    """The cut edges among `added` outnumber those among `subtracted` by at most `most`."""

    added: tuple[int, ...]
    subtracted: tuple[int, ...]
    most: int


class Finder:
    """No cycle has exactly one cut edge, and a clique with more vertices than there are parts has uncut ones."""

    def __init__(self, form: PartsForm) -> None:
        self._form, self._graph = form, nx.Graph(form.edges.tolist())
        self._numbers = {pair: edge for edge, (u, v) in enumerate(form.edges.tolist()) for pair in ((u, v), (v, u))}

    def of_cliques(self) -> Iterator[Inequality]:
        """An even split keeps the fewest pairs together."""
        parts = self._form.parts
        for clique in islice(nx.find_cliques(self._graph), self._form.m):
            if len(clique) > parts:
                together = sum(math.comb(len(clique[part::parts]), 2) for part in range(parts))
                edges = tuple(self._numbers[pair] for pair in combinations(clique, 2))
                yield Inequality(edges, (), len(edges) - together)

    def of_short_cycles(self) -> Iterator[Inequality]:
        for cycle in self._short_cycles():
            edges = self._edges_along([*cycle, cycle[0]])
            for edge in edges:
                yield Inequality((edge,), tuple(other for other in edges if other != edge), 0)

    def violated_by(self, cut: Floats) -> Iterator[Inequality]:
        """An edge that is cut further than a whole path between its ends closes such a cycle."""
        form, candidates = self._form, np.flatnonzero(cut > _VIOLATION)
        lengths = csr_array((cut.clip(min=0) + _TOLL, form.edges.T), shape=(form.n, form.n))
        for first in range(0, len(candidates), _SOURCES_A_CALL):
            edges = candidates[first : first + _SOURCES_A_CALL]
            tails, heads = form.edges[edges].T
            distance, previous = dijkstra(lengths, directed=False, indices=tails, return_predecessors=True, limit=1)
            for row in np.flatnonzero(distance[np.arange(len(edges)), heads] < cut[edges] - _VIOLATION):
                path = [int(heads[row])]
                while path[-1] != tails[row]:
                    path.append(int(previous[row, path[-1]]))
                yield Inequality((int(edges[row]),), self._edges_along(path), 0)

    def _short_cycles(self) -> Iterator[tuple[int, ...]]:
        """Those of three or four edges with no chord, each from its lowest vertex."""
        near = {vertex: set(self._graph[vertex]) for vertex in self._graph}
        for lowest, neighbours in near.items():
            for one, other in islice(combinations(sorted(v for v in neighbours if v > lowest), 2), _PAIRS_A_VERTEX):
                if other in near[one]:
                    yield lowest, one, other
                else:
                    opposite = (near[one] & near[other]) - neighbours
                    yield from ((lowest, one, v, other) for v in opposite if v > lowest)

    def _edges_along(self, path: Sequence[int]) -> tuple[int, ...]:
        return tuple(self._numbers[pair] for pair in pairwise(path))
