"""A depth-first walk over the partitions, which meets each once. The enumeration and the Russian dolls share it.

The free vertices stand in a row and are placed from its end, so those that are left are always the first `left`.
"""

from typing import NamedTuple

import numpy as np

from mmbp.engine.kernels.adjacency import Adjacency, build_adjacency
from mmbp.engine.kernels.compiled import inner_kernel
from mmbp.engine.parts.form import FREE, PartsForm
from mmbp.problem.arrays import Ints, PartOf

LEFT, SPARE = range(2)
PAUSED, FOUND, FINISHED = range(3)


class Placing(NamedTuple):
    """Where a walk stands. Its registers hold how many vertices are left, and how many of them no part needs."""

    part: Ints  # by place in the row, or -1
    sizes: Ints
    least: Ints
    most: Ints
    twin: Ints
    registers: Ints

    @classmethod
    def start(cls, count: int, sizes: Ints, least: Ints, most: Ints, twin: Ints) -> "Placing":
        spare = count - np.maximum(least - sizes, 0).sum()
        return cls(np.full(count, -1), sizes, least, most, twin, np.array([count, spare]))

    @classmethod
    def of(cls, form: PartsForm) -> "Placing":
        return cls.start(len(form.free), form.pinned_sizes(), form.least, form.most, form.twin)


class Ledger(NamedTuple):
    """The exact sums of a walk. `sums[i]` counts every edge as cut but those within a part from place i on."""

    row: Ints
    place: Ints  # by vertex; the pinned ones come after the row
    part_of: Ints
    lists: Adjacency
    weights: Ints
    sums: Ints

    @classmethod
    def of(cls, form: PartsForm, row: Ints) -> "Ledger":
        place = np.full(form.n, len(row))
        place[row] = np.arange(len(row))
        sums = np.zeros((len(row) + 1, form.dimension), np.int64)
        tails, heads = form.pin[form.edges].T
        sums[-1] = form.weights[(tails != heads) | (tails == FREE)].sum(axis=0)
        return cls(row, place, form.pin.copy(), build_adjacency(form.n, form.edges), form.weights, sums)

    def answer(self) -> PartOf:
        return self.part_of.astype(np.uint8)


@inner_kernel
def move_on(placing: Placing, place: int) -> int:
    """Move the vertex at a place to the next part that it may enter, and return that part, or -1 after the last."""
    part, sizes, least, most, twin, registers = placing
    former = part[place]
    if former >= 0:
        sizes[former] -= 1
        registers[SPARE] += sizes[former] >= least[former]
    for candidate in range(former + 1, len(sizes)):
        has_room = sizes[candidate] < (most[candidate] if registers[SPARE] else least[candidate])
        if has_room and (twin[candidate] < 0 or sizes[twin[candidate]] > 0):
            registers[SPARE] -= sizes[candidate] >= least[candidate]
            sizes[candidate] += 1
            part[place] = candidate
            return candidate
    part[place] = -1
    return -1


@inner_kernel
def settle(ledger: Ledger, part: Ints, stale: int) -> int:
    """Bring the sums of the first `stale` places up to date, once all are placed, and return the value."""
    row, place_of, part_of, lists, weights, sums = ledger
    for place in range(stale - 1, -1, -1):
        v = row[place]
        part_of[v] = part[place]
        for axis in range(sums.shape[1]):
            sums[place, axis] = sums[place + 1, axis]
        for arc in range(lists.start[v], lists.start[v + 1]):
            u = lists.neighbour[arc]
            if (place_of[u] > place) & (part_of[u] == part[place]):
                for axis in range(sums.shape[1]):
                    sums[place, axis] -= weights[lists.edge[arc], axis]
    value: int = sums[0, 0]
    for axis in range(sums.shape[1]):
        value = min(value, sums[0, axis])
    return value
