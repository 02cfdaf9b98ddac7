"""Lists the allowed answers that lose no more than a radius against the tables with sizes, and judges each in integers.

An answer is one choice for each prefix, from the last down. At a step's last prefix the choice is the side of its
vertex. At each earlier one it is the amount that the next child must make.
"""

from typing import NamedTuple

import numpy as np

from mmbp.engine.elimination.buckets import Buckets
from mmbp.engine.elimination.listing import Best
from mmbp.engine.elimination.sizes import SizedLayout, SizedTables, join_children
from mmbp.engine.elimination.tables import child_context
from mmbp.engine.kernels.compiled import inner_kernel, kernel
from mmbp.problem.arrays import Floats, Ints


class _Walk(NamedTuple):
    own: Ints  # by step: the side of its vertex
    context: Ints  # by step
    need: Ints  # by step: the amount that it must make
    choice: Ints  # by prefix: the last one taken
    rest: Ints  # by prefix: the amount that it must make
    left: Floats  # by prefix: of the radius, after the choice


@kernel
def list_sized(
    buckets: Buckets,
    layout: SizedLayout,
    tables: SizedTables,
    weights: Floats,
    exact: Ints,
    offsets: Ints,
    radius: float,
    best: Best,
    budget: int,
) -> int:
    """Returns what is left of the budget: negative if it ran out, which it does no sooner than at the first answer."""
    top, prefixes = len(buckets.vertex), layout.first_prefix[-1]
    steps, choices = np.zeros((3, top + 1), np.int64), np.zeros((2, prefixes), np.int64)
    walk = _Walk(steps[0], steps[1], steps[2], choices[0], choices[1], np.zeros(prefixes + 1))
    joined_for, sums = np.full(top + 1, -1), np.zeros((top + 2, len(offsets)), np.int64)
    for axis in range(len(offsets)):
        sums[top + 1, axis] = offsets[axis]
    step, prefix = top, prefixes - 1
    walk.need[top], walk.left[prefixes], walk.choice[prefix] = layout.most, radius, -1
    while prefix < prefixes:
        if prefix >= layout.first_prefix[step + 1]:
            step += 1
        elif prefix < layout.first_prefix[step]:
            step -= 1
        if joined_for[step] != walk.context[step]:
            join_children(buckets, layout, tables, weights, step, walk.context[step])
            joined_for[step] = walk.context[step]
            rows = (layout.start[step + 1] - layout.start[step]) // layout.length[step]
            budget -= int(layout.work[step] / rows) // 8
        if prefix == layout.first_prefix[step + 1] - 1:
            found = _choose_side(layout, tables, walk, step, prefix)
            if found:
                _add_cut(buckets, walk, exact, sums, step)
        else:
            found = _choose_share(buckets, layout, tables, walk, step, prefix)
        budget -= 1
        if not found:
            prefix += 1
        elif prefix:
            prefix -= 1
            walk.choice[prefix] = -1
        else:
            _try_answer(buckets, walk, sums[0], best)
            if budget < 0:
                return budget
    return max(budget, 0)


@inner_kernel
def _choose_side(layout: SizedLayout, tables: SizedTables, walk: _Walk, step: int, prefix: int) -> bool:
    first, beyond = layout.prefix_start[prefix], layout.prefix_start[prefix + 1]
    worth = tables.rows[layout.start[step] + walk.context[step] * layout.length[step] + walk.need[step]]
    for own in range(walk.choice[prefix] + 1, 1 if step == len(walk.own) - 1 else 2):
        rest = walk.need[step] - layout.amount[step, own]
        if 0 <= rest < beyond - first and _take(walk, prefix, own, rest, worth - tables.prefixes[own, first + rest]):
            walk.own[step] = own
            return True
    return False


@inner_kernel
def _choose_share(
    buckets: Buckets, layout: SizedLayout, tables: SizedTables, walk: _Walk, step: int, prefix: int
) -> bool:
    first, beyond = layout.prefix_start[prefix], layout.prefix_start[prefix + 1]
    child, own, need = layout.children.item[prefix - step], walk.own[step], walk.rest[prefix + 1]
    if walk.choice[prefix] < 0:
        walk.context[child] = child_context(buckets, child, walk.context[step]) + own
    row, worth = layout.start[child] + walk.context[child] * layout.length[child], tables.prefixes[own, beyond + need]
    for share in range(max(walk.choice[prefix], need - (beyond - first)) + 1, min(layout.length[child], need + 1)):
        loss = worth - (tables.prefixes[own, first + need - share] + tables.rows[row + share])
        if _take(walk, prefix, share, need - share, loss):
            walk.need[child] = share
            return True
    return False


@inner_kernel
def _take(walk: _Walk, prefix: int, choice: int, rest: int, loss: float) -> bool:
    if not loss <= walk.left[prefix + 1]:
        return False
    walk.choice[prefix], walk.rest[prefix], walk.left[prefix] = choice, rest, walk.left[prefix + 1] - loss
    return True


@inner_kernel
def _add_cut(buckets: Buckets, walk: _Walk, exact: Ints, sums: Ints, step: int) -> None:
    edges = buckets.edges
    for axis in range(sums.shape[1]):
        sums[step, axis] = sums[step + 1, axis]
    if step < len(buckets.vertex):
        for place in range(edges.start[step], edges.start[step + 1]):
            if walk.context[step] >> edges.bit[place] & 1 != walk.own[step]:
                for axis in range(sums.shape[1]):
                    sums[step, axis] += exact[edges.item[place], axis]


@inner_kernel
def _try_answer(buckets: Buckets, walk: _Walk, sums: Ints, best: Best) -> None:
    value = sums[0]
    for axis in range(1, len(sums)):
        value = min(value, sums[axis])
    if value > best.value[0]:
        best.value[0] = value
        for step in range(len(buckets.vertex)):
            best.side[buckets.vertex[step]] = walk.own[step]
