"""Vertices that the search can leave out, because they can always be put where all their edges are cut.

With any sizes, that holds for a free vertex with fewer neighbours than there are parts and no negative weight.
Leaving it out lowers the degrees of its neighbours, so more may follow.
"""

from dataclasses import replace

import numpy as np

from mmbp.engine.kernels.adjacency import Adjacency, build_adjacency
from mmbp.engine.kernels.compiled import kernel
from mmbp.engine.parts.form import FREE, PartsForm
from mmbp.problem.arrays import Ints, PartOf, Side


class Fringe:
    """All such vertices of a form.

    Attributes:
        core: The form in which they have no edges and are pinned.
        offsets: The sums of their edges.
    """

    def __init__(self, form: PartsForm) -> None:
        may_leave = (form.pin == FREE) & (not form.sizes_matter)
        may_leave[form.edges[(form.weights < 0).any(axis=1)]] = False
        self._lists, self._parts = build_adjacency(form.n, form.edges), form.parts
        self._order = _peel(self._lists, may_leave, form.parts)
        self._in_core = np.ones(form.n, np.bool_)
        self._in_core[self._order] = False
        kept = self._in_core[form.edges].all(axis=1)
        self.core, self.offsets = form, form.weights[~kept].sum(axis=0)
        if len(self._order):
            pin = np.where(self._in_core, form.pin, 0)
            self.core = replace(form, edges=form.edges[kept], weights=form.weights[kept], pin=pin)

    def completed(self, part_of: PartOf) -> PartOf:
        """The whole answer for an answer of the core."""
        whole = part_of.copy()
        _put_back(self._lists, self._order, self._in_core.copy(), whole, self._parts)
        return whole


@kernel
def _peel(lists: Adjacency, may_leave: Side, parts: int) -> Ints:
    """The vertices in the order in which they leave."""
    degree, order, count = np.empty(len(may_leave), np.int64), np.empty(len(may_leave), np.int64), 0
    for v in range(len(degree)):
        degree[v] = lists.start[v + 1] - lists.start[v]
        if may_leave[v] and degree[v] < parts:
            order[count] = v
            count += 1
    done = 0
    while done < count:
        for arc in range(lists.start[order[done]], lists.start[order[done] + 1]):
            u = lists.neighbour[arc]
            degree[u] -= 1
            if may_leave[u] and degree[u] == parts - 1:
                order[count] = u
                count += 1
        done += 1
    return order[:count]


@kernel
def _put_back(lists: Adjacency, order: Ints, placed: Side, part_of: PartOf, parts: int) -> None:
    barred_for = np.full(parts, -1)
    for v in order[::-1]:
        for arc in range(lists.start[v], lists.start[v + 1]):
            if placed[lists.neighbour[arc]]:
                barred_for[part_of[lists.neighbour[arc]]] = v
        part = 0
        while barred_for[part] == v:
            part += 1
        part_of[v], placed[v] = part, True
