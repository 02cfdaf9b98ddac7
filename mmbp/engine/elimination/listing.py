"""Lists the ways to go on from sides of the core that lose no more than a radius, and judges each in integers.

A vertex deviates when it takes the side that its table does not prefer, and the preference is then what is lost. Each
answer is one set of deviations, so the sets are walked depth first, from the last step down. Turning a whole component
changes only the sizes, so that is left until an answer's sums are known to be better.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from mmbp.engine.elimination.buckets import Buckets, Lists, grouped
from mmbp.engine.elimination.components import balance_components
from mmbp.engine.elimination.tables import Tables, complete
from mmbp.engine.form import Form
from mmbp.engine.kernels.adjacency import Adjacency, build_adjacency
from mmbp.engine.kernels.bits import highest_bit
from mmbp.engine.kernels.compiled import inner_kernel, kernel
from mmbp.engine.kernels.lanes import LANES, largest, load
from mmbp.problem.arrays import Floats, Ints

_DEEPEST = 62  # deviations at once; any subset of them may be in reach too, which no budget allows
_SAFE_SINGLE = 1 + 1e-6  # covers the rounding of a loss to single precision


class Judge(NamedTuple):
    """The form in integers, on the vertices of the buckets, which may be more."""

    graph: Adjacency
    weights: Ints
    offsets: Ints
    size: Ints
    slack: int
    component: Ints
    components: int
    readers: Lists  # by vertex: the steps whose scope holds it, with its bit


class Best(NamedTuple):
    """The value to beat, as one number, and the answer that has raised it."""

    value: Ints
    side: Ints


class _Walk(NamedTuple):
    side: Ints
    context: Ints  # by step
    gain: Floats  # by step: what a deviation would add, which is never positive
    stale: Ints  # a bit a step: its context has changed
    imbalance: Ints  # by component
    journal: Ints  # the vertices that were turned
    turned: Ints
    reached_by: Ints


def make_judge(form: Form, n: int, buckets: Buckets) -> Judge:
    links = coo_array((np.ones(form.m, np.int8), tuple(form.edges.T)), shape=(n, n))
    components, component = connected_components(links, directed=False)
    scopes = buckets.scopes
    step = np.repeat(np.arange(len(buckets.vertex)), np.diff(scopes.start))
    readers = grouped(n, scopes.item, step, np.arange(len(step)) - scopes.start[step])
    weights, size = np.require(form.weights, np.int64, ("C", "W")), np.pad(form.size, (0, n - form.n))
    return Judge(
        build_adjacency(n, form.edges), weights, form.offsets, size, form.slack, component, components, readers
    )


@kernel
def list_answers(
    buckets: Buckets, tables: Tables, judge: Judge, core: Ints, sides: Ints, radii: Floats, best: Best, budget: int
) -> int:
    """Go on from each row of `sides` within its radius. Returns what is left of the budget: negative if it ran out."""
    n, steps = len(judge.size), len(buckets.vertex)
    walk = _Walk(
        np.zeros(n, np.int8),
        np.zeros(steps, np.int64),
        np.zeros(steps, np.float32),
        np.zeros(steps // 64 + 1, np.uint64),
        np.zeros(judge.components, np.int64),
        np.empty((_DEEPEST + 1) * n, np.int32),
        np.empty(judge.components, np.int8),
        np.empty(2 * n + 1, np.int64),
    )
    sums, left = np.zeros((_DEEPEST + 2, len(judge.offsets)), np.int64), np.zeros(_DEEPEST + 2)
    step_at, written_at = np.zeros(_DEEPEST + 2, np.int64), np.zeros(_DEEPEST + 2, np.int64)
    _begin(buckets, tables, judge, walk, sums[0])
    for row in range(len(radii)):
        for place in range(len(core)):
            if walk.side[core[place]] != sides[row, place]:
                budget -= _add_turn(judge, walk.side, core[place], sums[0])
                _turn(buckets, tables, judge, walk, core[place], True)
        budget -= _settle(buckets, tables, judge, walk, steps, sums[0], 0)
        depth, left[0], step_at[0], written_at[0] = 0, radii[row], steps, 0
        budget -= _try_answer(judge, walk, sums[0], best, budget)
        while budget >= 0:
            step = step_at[depth] = _next_deviation(walk.gain, step_at[depth], left[depth])
            if step < 0 and depth == 0:
                break
            if step < 0:
                depth -= 1
                for entry in range(written_at[depth], written_at[depth + 1]):
                    _turn(buckets, tables, judge, walk, walk.journal[entry], False)
            elif buckets.table[step + 1] - buckets.table[step] > 1:  # or else it is the last of its component
                if depth == _DEEPEST:
                    return -1
                loss = abs(tables.preference[buckets.table[step] + walk.context[step]])
                for axis in range(sums.shape[1]):
                    sums[depth + 1, axis] = sums[depth, axis]
                v, written = buckets.vertex[step], written_at[depth]
                depth += 1
                _add_turn(judge, walk.side, v, sums[depth])
                _turn(buckets, tables, judge, walk, v, True)
                walk.journal[written] = v
                written_at[depth] = _settle(buckets, tables, judge, walk, step, sums[depth], written + 1)
                left[depth], step_at[depth] = left[depth - 1] - loss, step
                budget -= written_at[depth] - written + _try_answer(judge, walk, sums[depth], best, budget)
        if budget < 0:
            break
    return budget


@kernel
def _begin(buckets: Buckets, tables: Tables, judge: Judge, walk: _Walk, sums: Ints) -> None:
    """Start from the core all on side 0, with no deviation."""
    complete(buckets, tables, walk.side, walk.context)
    for step in range(len(buckets.vertex)):
        walk.gain[step] = -abs(tables.preference[buckets.table[step] + walk.context[step]])
    side = np.zeros(len(walk.side), np.int8)
    for axis in range(len(sums)):
        sums[axis] = judge.offsets[axis]
    for v in range(len(side)):
        walk.imbalance[judge.component[v]] += judge.size[v] * (2 * walk.side[v] - 1)
        if walk.side[v]:
            _add_turn(judge, side, np.int32(v), sums)
            side[v] = 1


@inner_kernel
def _next_deviation(gain: Floats, below: int, left: float) -> int:
    """The highest step under `below` that can deviate for what is left, or -1."""
    step, least = below - 1, -np.float32(left * _SAFE_SINGLE)
    while step >= 0:
        if step % LANES == LANES - 1 and largest(load(gain, step - LANES + 1)) < least:
            step -= LANES
        elif gain[step] < least:
            step -= 1
        else:
            break
    return step


@inner_kernel
def _add_turn(judge: Judge, side: Ints, v: np.int32, sums: Ints) -> int:
    """Add to the sums what turning a vertex will add. Returns a measure of the work."""
    graph = judge.graph
    for arc in range(graph.start[v], graph.start[v + 1]):
        row, negation = judge.weights[graph.edge[arc]], -np.int64(side[graph.neighbour[arc]] != side[v])
        for axis in range(len(sums)):
            sums[axis] += (row[axis] ^ negation) - negation
    return 1 + int(np.int64(graph.start[v + 1] - graph.start[v])) // 8


@inner_kernel
def _turn(buckets: Buckets, tables: Tables, judge: Judge, walk: _Walk, v: np.int32, forwards: bool) -> None:
    """Turn a vertex, and tell the steps that read it. Going back needs no settling, so it leaves none stale."""
    walk.side[v] ^= 1
    walk.imbalance[judge.component[v]] += judge.size[v] * (4 * walk.side[v] - 2)
    for place in range(judge.readers.start[v], judge.readers.start[v + 1]):
        step = np.uint32(judge.readers.item[place])
        walk.context[step] ^= 1 << judge.readers.bit[place]
        walk.gain[step] = -abs(tables.preference[np.uint64(buckets.table[step] + walk.context[step])])
        walk.stale[step >> 6] |= np.uint64(forwards) << np.uint64(step & 63)


@inner_kernel
def _settle(buckets: Buckets, tables: Tables, judge: Judge, walk: _Walk, top: int, sums: Ints, written: int) -> int:
    """Give the stale steps, all below `top`, the sides that they now prefer. Returns the journal's new length."""
    for word in range(top // 64, -1, -1):
        while walk.stale[word]:
            bit = highest_bit(walk.stale[word])
            walk.stale[word] ^= np.uint64(1) << np.uint64(bit)
            step = np.uint64(64 * word + bit)
            v = buckets.vertex[step]
            if walk.side[v] != (tables.preference[np.uint64(buckets.table[step] + walk.context[step])] > 0):
                _add_turn(judge, walk.side, v, sums)
                _turn(buckets, tables, judge, walk, v, True)
                walk.journal[written] = v
                written += 1
    return written


@inner_kernel
def _try_answer(judge: Judge, walk: _Walk, sums: Ints, best: Best, budget: int) -> int:
    """Keep the answer if it is better and its components can be turned to allowed sizes. Returns the work."""
    value = sums[0]
    for axis in range(1, len(sums)):
        value = min(value, sums[axis])
    if value <= best.value[0]:
        return 0
    found, work = balance_components(walk.imbalance, judge.slack, walk.turned, walk.reached_by, budget)
    if found:
        best.value[0] = value
        for v in range(len(walk.side)):
            best.side[v] = walk.side[v] ^ walk.turned[judge.component[v]]
    return work
