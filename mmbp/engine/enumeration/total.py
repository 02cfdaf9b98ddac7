"""The paper's total enumeration: every answer is evaluated in every coordinate, and nothing is pruned.

The first vertices form two blocks, whose patterns are tabulated. The next ones are walked in Gray code, one
flip a step, and each step evaluates all patterns of the blocks that give allowed sizes.
"""

import numpy as np

from mmbp.engine.enumeration.kernels import Tables, Walk, subset_sums, visit
from mmbp.engine.form import Form
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.arrays import Ints, Side

_INNER_VERTICES = 11
_TABULATED_VERTICES = 17
_TABLE_ENTRIES = 1 << 22
_WALKED_VERTICES = 62  # no run lasts 2**62 steps, so the vertices after these never move
_ENTRIES_A_BATCH = 1 << 25  # a few milliseconds between looks at the clock


def enumerate_all(board: Scoreboard) -> None:
    """Visit every answer, then offer the best value as the bound."""
    form, side = board.form, board.form.any_side()
    free = form.n - 1  # the last vertex keeps its side, which leaves out mirror images
    tabulated = min(free, _TABULATED_VERTICES, (_TABLE_ENTRIES // form.dimension).bit_length() - 1)
    moving = min(free, tabulated + _WALKED_VERTICES)
    counts, unmoved = form.opposite_counts(), int(side[moving:].sum())
    ones = (counts[0] - unmoved, counts[-1] - unmoved)
    side[:tabulated] = False
    walk = _start_walk(form, side, moving)
    tables = _tabulate(walk.weights[:tabulated, :tabulated])

    steps = 1 << (moving - tabulated)
    batch = _ENTRIES_A_BATCH // tables.pairs.size
    for first in range(0, steps, batch):
        if board.should_stop():
            return
        value, pattern, step = visit(walk, tables, ones, first, min(first + batch, steps), board.value)
        if value > board.value:
            flips = pattern | (step ^ step >> 1) << tabulated
            found = side.copy()
            found[:moving] ^= np.array([flips >> vertex & 1 for vertex in range(moving)], np.bool_)
            board.offer(found)
    board.offer_bound(board.value)


def _start_walk(form: Form, side: Side, moving: int) -> Walk:
    # No partial sum passes twice the total weight. Narrow integers double the lanes of a vector.
    total = (np.abs(form.weights).sum(axis=0, dtype=np.float64) + np.abs(form.offsets)).max()
    width = np.int32 if total < 2**30 else np.int64
    walk = Walk(
        side=side[:moving].copy(),
        sums=form.sums(side).astype(width),
        gains=np.zeros((moving, form.dimension), width),
        weights=np.zeros((moving, moving, form.dimension), width),
    )
    for end, other in (form.edges.T, form.edges.T[::-1]):
        near = np.flatnonzero(end < moving)
        signs = np.where(side[end[near]] == side[other[near]], 1, -1)
        np.add.at(walk.gains, end[near], (signs[:, None] * form.weights[near]).astype(width))
        inside = near[other[near] < moving]
        walk.weights[end[inside], other[inside]] = form.weights[inside]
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
