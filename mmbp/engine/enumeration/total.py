"""The paper's total enumeration: every bisection is evaluated in every coordinate, and nothing is pruned.

The first vertices form two blocks, whose patterns are tabulated. The next ones are walked in Gray code, one
flip a step, and each step evaluates all patterns of the blocks that restore the balance.
"""

from dataclasses import replace

import numpy as np

from mmbp.engine.context import Context
from mmbp.engine.enumeration.kernels import Tables, Walk, subset_sums, visit
from mmbp.engine.rehearsal import rehearse
from mmbp.problem.arrays import Ints, Side
from mmbp.problem.instance import Instance
from mmbp.problem.limits import MAX_TOTAL_WEIGHT

_INNER_VERTICES = 11
_TABULATED_VERTICES = 17
_TABLE_ENTRIES = 1 << 22
_WALKED_VERTICES = 62  # no run lasts 2**62 steps, so the vertices after these never move
_ENTRIES_A_BATCH = 1 << 25  # a few milliseconds between looks at the clock


def prepare() -> None:
    """Compile the kernels for both widths of integer."""
    rehearse(solve)
    rehearse(_solve_widened)


def _solve_widened(toy: Instance, _: Context, /) -> None:
    wide = replace(toy, weights=toy.weights << 32)
    solve(wide, Context(wide, time_limit=np.inf))


def solve(instance: Instance, context: Context, /) -> None:
    """Visit every bisection, then offer the best value as the bound."""
    side = np.arange(instance.n) % 2 == 0
    context.offer(side)
    free = instance.n - 1 + instance.n % 2  # for an even order, fixing a vertex leaves out mirror images
    tabulated = min(free, _TABULATED_VERTICES, (_TABLE_ENTRIES // instance.dimension).bit_length() - 1)
    moving = min(free, tabulated + _WALKED_VERTICES)
    ones = int(side[:moving].sum())
    side[:tabulated] = False
    walk = _start_walk(instance, side, moving)
    tables = _tabulate(walk.weights[:tabulated, :tabulated])

    steps = 1 << (moving - tabulated)
    batch = _ENTRIES_A_BATCH // tables.pairs.size
    best = -MAX_TOTAL_WEIGHT - 1
    for first in range(0, steps, batch):
        if context.should_stop():
            return
        value, pattern, step = visit(walk, tables, ones, first, min(first + batch, steps), best)
        if value > best:
            best = value
            flips = pattern | (step ^ step >> 1) << tabulated
            found = side.copy()
            found[:moving] ^= np.array([flips >> vertex & 1 for vertex in range(moving)], np.bool_)
            context.offer(found)
    context.offer_bound(best)


def _start_walk(instance: Instance, side: Side, moving: int) -> Walk:
    # No partial sum passes twice the total weight. Narrow integers double the lanes of a vector.
    total = max(int(np.abs(column).sum()) for column in instance.weights.T)
    width = np.int32 if total < 2**30 else np.int64
    walk = Walk(
        side=side[:moving].copy(),
        sums=instance.cut_sums(side).astype(width),
        gains=np.zeros((moving, instance.dimension), width),
        weights=np.zeros((moving, moving, instance.dimension), width),
    )
    for end, other in (instance.edges.T, instance.edges.T[::-1]):
        near = np.flatnonzero(end < moving)
        signs = np.where(side[end[near]] == side[other[near]], 1, -1)
        np.add.at(walk.gains, end[near], (signs[:, None] * instance.weights[near]).astype(width))
        inside = near[other[near] < moving]
        walk.weights[end[inside], other[inside]] = instance.weights[inside]
    return walk


def _tabulate(weights: Ints) -> Tables:
    vertices, _, dimension = weights.shape
    pairs = np.zeros((dimension, 1 << vertices), weights.dtype)
    for vertex in range(1, vertices):
        known, added = pairs[:, : 1 << vertex], pairs[:, 1 << vertex : 2 << vertex]
        for coordinate in range(dimension):
            subset_sums(-2 * weights[vertex, :vertex, coordinate], added[coordinate])
        added += known
    inner = min(vertices, _INNER_VERTICES)
    counts = np.bitwise_count(np.arange(1 << inner))
    patterns = np.argsort(counts, kind="stable")
    return Tables(
        pairs=pairs.reshape(dimension, -1, 1 << inner).swapaxes(0, 1).take(patterns, axis=2),
        inner_patterns=patterns,
        inner_starts=np.searchsorted(counts[patterns], np.arange(inner + 2)),
        outer_ones=np.bitwise_count(np.arange(1 << (vertices - inner))).astype(np.int64),
        vertices=vertices,
    )
