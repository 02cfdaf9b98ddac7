"""Inequalities that every partition's cut edges meet, for a MILP on a sparse graph."""

import math
from collections.abc import Callable, Iterator
from itertools import combinations, islice
from typing import NamedTuple

import highspy
import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from mmbp.engine.parts.form import PartsForm
from mmbp.problem.arrays import Floats

_SHORT_CYCLE = 4
_ROUNDS = 20
_TOLL = 1e-4  # on every edge, so that of two equally violated cycles the shorter wins
_VIOLATION = 0.02

_Numbers = dict[tuple[int, int], int]


class Inequality(NamedTuple):
    """The cut edges among `added` outnumber those among `subtracted` by at most `most`."""

    added: tuple[int, ...]
    subtracted: tuple[int, ...]
    most: int


def inequalities(form: PartsForm, shares: Floats, stop: Callable[[], bool]) -> list[Inequality]:
    """Those of the cliques and the short cycles, and those of longer cycles that the linear relaxation violates."""
    numbers = {pair: edge for edge, (u, v) in enumerate(form.edges.tolist()) for pair in ((u, v), (v, u))}
    graph = nx.Graph(list(numbers))
    found = list(islice(_of_cliques(graph, numbers, form.parts), form.m))
    found += islice(_of_short_cycles(graph, numbers), 4 * form.m)
    relaxation, new = _relaxation(form.weights @ shares), found
    for _ in range(_ROUNDS):
        if stop() or not (new := list(_of_violated_cycles(form, numbers, _cut_under(relaxation, new)))):
            break
        found += new
    return found


def _of_cliques(graph: nx.Graph, numbers: _Numbers, parts: int) -> Iterator[Inequality]:
    """A clique with more vertices than there are parts keeps some pairs together, the fewest if it is split evenly."""
    for clique in islice(nx.find_cliques(graph), len(numbers)):
        if len(clique) > parts:
            together = sum(math.comb(len(clique[part::parts]), 2) for part in range(parts))
            edges = tuple(numbers[pair] for pair in combinations(clique, 2))
            yield Inequality(edges, (), len(edges) - together)


def _of_short_cycles(graph: nx.Graph, numbers: _Numbers) -> Iterator[Inequality]:
    """No cycle has exactly one cut edge."""
    for cycle in nx.chordless_cycles(graph, _SHORT_CYCLE):
        edges = [numbers[pair] for pair in zip(cycle, cycle[1:] + cycle[:1], strict=True)]
        for edge in edges:
            yield Inequality((edge,), tuple(other for other in edges if other != edge), 0)


def _of_violated_cycles(form: PartsForm, numbers: _Numbers, cut: Floats) -> Iterator[Inequality]:
    """An edge that is cut further than a whole path between its ends closes such a cycle."""
    lengths = csr_array((cut.clip(min=0) + _TOLL, form.edges.T), shape=(form.n, form.n))
    distance, previous = dijkstra(lengths, directed=False, return_predecessors=True, limit=1)
    for edge in np.flatnonzero(distance[*form.edges.T] < cut - _VIOLATION).tolist():
        (source, vertex), path = form.edges[edge].tolist(), []
        while vertex != source:
            before = int(previous[source, vertex])
            path.append(numbers[before, vertex])
            vertex = before
        yield Inequality((edge,), tuple(path), 0)


def _relaxation(weights: Floats) -> highspy.Highs:
    """The best fractional cut, with no inequality yet."""
    count, relaxation = len(weights), highspy.Highs()
    highspy.Highs.resetGlobalScheduler(True)  # or the thread count of an earlier solve would be the only one to work
    relaxation.setOptionValue("output_flag", False)
    relaxation.setOptionValue("threads", 1)
    relaxation.addVars(count, np.zeros(count), np.ones(count))
    relaxation.changeColsCost(count, np.arange(count, dtype=np.int32), -weights / (np.abs(weights).max() or 1))
    return relaxation


def _cut_under(relaxation: highspy.Highs, new: list[Inequality]) -> Floats:
    for added, subtracted, most in new:
        signs = np.repeat([1.0, -1.0], [len(added), len(subtracted)])
        relaxation.addRow(-highspy.kHighsInf, most, len(signs), np.array(added + subtracted, np.int32), signs)
    relaxation.run()
    return np.array(relaxation.getSolution().col_value)
