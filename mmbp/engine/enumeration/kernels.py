"""The inner loops of the enumeration. A pattern has a bit for each tabulated vertex that changes side."""

from typing import NamedTuple

import numpy as np

from mmbp.engine.kernels.compiled import kernel
from mmbp.problem.arrays import Ints, Side


class Walk(NamedTuple):
    """The state of the vertices that move, with all tabulated ones on side 0."""

    side: Side
    sums: Ints  # [coordinate]: the cut
    gains: Ints  # [vertex, coordinate]: what flipping that vertex alone adds to the cut
    weights: Ints  # [vertex, vertex, coordinate]


class Tables(NamedTuple):
    """The patterns of the inner block, sorted by their number of ones, and those of the outer block."""

    pairs: Ints  # [outer pattern, coordinate, inner position]: corrects the gains for edges flipped twice
    inner_patterns: Ints
    inner_starts: Ints  # [ones]: the first position with that many
    outer_ones: Ints
    vertices: int


@kernel
def subset_sums(terms: Ints, sums: Ints) -> None:
    """Set `sums[pattern]` to the sum of the terms whose bits are in the pattern."""
    sums[0] = 0
    for bit, term in enumerate(terms):
        known, added = sums[: 1 << bit], sums[1 << bit : 2 << bit]
        for pattern in range(len(known)):
            added[pattern] = known[pattern] + term


@kernel
def visit(walk: Walk, tables: Tables, ones: tuple[int, int], first: int, last: int, best: int) -> tuple[int, int, int]:
    """Take steps `first` to `last - 1`, evaluating each way to have `ones[0]` to `ones[1]` moving vertices on side 1.

    Returns the highest value with its pattern and step, if it beats `best`, and otherwise `best`.
    """
    outer_size, dimension, inner_size = tables.pairs.shape
    inner = len(tables.inner_starts) - 2
    width = walk.sums.dtype
    inner_gains, outer_gains = (
        np.empty((dimension, inner_size), width),
        np.empty((dimension, outer_size), width),
    )
    unsorted, values = np.empty(inner_size, width), np.empty(inner_size, width)
    best_pattern = best_step = 0
    for step in range(first, last):
        if step:
            _flip(walk, tables.vertices + _trailing_zeros(step))
        walked = walk.side.sum()
        for coordinate in range(dimension):
            subset_sums(walk.gains[inner : tables.vertices, coordinate], outer_gains[coordinate])
            subset_sums(walk.gains[:inner, coordinate], unsorted)
            for position in range(inner_size):
                inner_gains[coordinate, position] = unsorted[np.uint64(tables.inner_patterns[position])]
        for outer in range(outer_size):
            fewest = max(ones[0] - walked - tables.outer_ones[outer], 0)
            most = min(ones[1] - walked - tables.outer_ones[outer], inner)
            if fewest > most:
                continue
            start, end = tables.inner_starts[fewest], tables.inner_starts[most + 1]
            lowest = values[: end - start]
            lowest[:] = np.iinfo(width).max
            for coordinate in range(dimension):
                shared = walk.sums[coordinate] + outer_gains[coordinate, outer]
                gains, pairs = inner_gains[coordinate, start:end], tables.pairs[outer, coordinate, start:end]
                for position in range(len(lowest)):
                    cut = width.type(shared + gains[position] + pairs[position])
                    lowest[position] = min(lowest[position], cut)
            highest = lowest[0]
            for position in range(len(lowest)):
                highest = max(highest, lowest[position])
            if highest > best:
                best, best_step = highest, step
                best_pattern = outer << inner | tables.inner_patterns[start + lowest.argmax()]
    return best, best_pattern, best_step


@kernel
def _flip(walk: Walk, vertex: int) -> None:
    for coordinate in range(len(walk.sums)):
        walk.sums[coordinate] += walk.gains[vertex, coordinate]
        walk.gains[vertex, coordinate] *= -1
    for other in range(len(walk.side)):
        factor = -2 if walk.side[other] == walk.side[vertex] else 2
        for coordinate in range(len(walk.sums)):
            walk.gains[other, coordinate] += factor * walk.weights[vertex, other, coordinate]
    walk.side[vertex] = not walk.side[vertex]


@kernel
def _trailing_zeros(number: int) -> int:
    zeros = 0
    while not number >> zeros & 1:
        zeros += 1
    return zeros
