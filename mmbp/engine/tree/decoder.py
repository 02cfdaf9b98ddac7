"""The sphere decoder: lists the sign vectors x with |Rx|^2 within a radius, a whole level at a time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmbp.engine.kernels.compiled import inner_kernel, kernel
from mmbp.problem.arrays import Floats, Ints

_BLOCK = 256  # partial vectors that stay in the fastest cache while all triangles of a depth pass over them


class Frontier(NamedTuple):
    """Room for two levels, used in turn. A partial vector is its signs, a bit each, and the radius it has left."""

    signs: NDArray[np.uint64]
    slack: Floats
    centre: Floats
    charged: Floats  # for the child with the sign +1, and for the other
    parent: NDArray[np.uint32]
    tables: Floats


class Charges(NamedTuple):
    """Triangles whose slack uses up radius, listed by the depth at which their last corner is decided.

    Triangle t costs `amount[t]` when the signs at the depths `first[t] >> 1`, `second[t] >> 1` and its own differ as
    the lowest bits of `first[t]`, `second[t]` and 0 do.
    """

    start: Ints
    first: Ints
    second: Ints
    amount: Floats


def no_charges(n: int) -> Charges:
    return Charges(np.zeros(n + 1, np.int64), np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))


def make_frontier(n: int, capacity: int) -> Frontier:
    words, room = n // 64 + 1, 2 * capacity + 2
    return Frontier(
        np.zeros((2, words, room), np.uint64),
        np.zeros((2, room)),
        np.zeros(room),
        np.zeros((2, room)),
        np.zeros(room, np.uint32),
        np.zeros((4, 256)),
    )


@kernel
def decode(factor: Floats, charges: Charges, radius: float, frontier: Frontier, budget: int) -> int:
    """Returns the number of vectors found, or -1 if a level or the budget overflowed.

    The last sign is +1, since x and -x are one answer. `read_signs` gives the vectors.
    """
    count, capacity = len(factor), len(frontier.centre) // 2 - 1
    frontier.signs[0, 0, 0] = 0
    frontier.slack[0, 0] = radius - factor[-1, -1] ** 2
    width, visited = int(frontier.slack[0, 0] >= 0), 1
    for depth in range(1, count):
        if width == 0:
            break
        if width > capacity or visited + width > budget:
            return -1
        visited += width
        old, new, row = (depth - 1) % 2, depth % 2, factor[count - 1 - depth]
        _centres(row, depth, frontier.signs[old], frontier.tables, frontier.centre, width)
        is_charged = charges.start[depth] < charges.start[depth + 1]
        if is_charged:
            _charge(charges, depth, frontier.signs[old], frontier.charged, width)
        width = _expand(
            frontier.centre,
            frontier.charged,
            is_charged,
            row[count - 1 - depth],
            frontier.slack[old],
            frontier.slack[new],
            frontier.parent,
            width,
        )
        _inherit(frontier.signs[old], frontier.signs[new], frontier.parent, depth, width)
    return width


@inner_kernel
def read_signs(frontier: Frontier, index: int, signs: Floats) -> None:
    """The vector found at `index`, in the order of the factor."""
    count = len(signs)
    for depth in range(count):
        word = frontier.signs[(count - 1) % 2, depth // 64, index]
        signs[count - 1 - depth] = -1 if (word >> np.uint64(depth % 64)) & np.uint64(1) else 1


@inner_kernel
def _centres(row: Floats, depth: int, signs: NDArray[np.uint64], tables: Floats, centre: Floats, width: int) -> None:
    """The product of `row` with the decided signs of each partial vector."""
    for node in range(width):
        centre[node] = 0
    if width < 32:
        for level in range(depth):
            entry, words, bit = row[len(row) - 1 - level], signs[level // 64], np.uint64(level % 64)
            for node in range(width):
                centre[node] += -entry if (words[node] >> bit) & np.uint64(1) else entry
        return
    for first in range(0, depth, 32):
        for part in range(4):
            _tabulate(row, first + 8 * part, depth, tables[part])
        words, offset = signs[first // 64], np.uint64(first % 64)
        for node in range(width):
            word = words[node] >> offset
            low = tables[0, np.uint8(word)] + tables[1, np.uint8(word >> np.uint64(8))]
            high = tables[2, np.uint8(word >> np.uint64(16))] + tables[3, np.uint8(word >> np.uint64(24))]
            centre[node] += low + high


@inner_kernel
def _tabulate(row: Floats, first: int, depth: int, table: Floats) -> None:
    """The sum for each pattern of the eight signs from level `first`; undecided signs are zero bits."""
    table[0] = 0
    for bit in range(min(8, depth - first)):
        entry, half = row[len(row) - 1 - first - bit], 1 << bit
        upper = table[half:]
        for pattern in range(half):
            upper[pattern] = table[pattern] - entry
        for pattern in range(half):
            table[pattern] += entry


@inner_kernel
def _charge(charges: Charges, depth: int, signs: NDArray[np.uint64], charged: Floats, width: int) -> None:
    """What the triangles that end at this depth cost each partial vector, for either sign that it may take next."""
    plus, minus, one = charged[0], charged[1], np.uint64(1)
    for node in range(width):
        plus[node] = minus[node] = 0
    for block in range(0, width, _BLOCK):
        count, low, high = min(_BLOCK, width - block), plus[block:], minus[block:]
        for triangle in range(charges.start[depth], charges.start[depth + 1]):
            first, second, amount = charges.first[triangle], charges.second[triangle], charges.amount[triangle]
            a, a_bit, a_turn = signs[first >> 7, block:], one << np.uint64(first >> 1 & 63), first & 1 == 1
            b, b_bit, b_turn = signs[second >> 7, block:], one << np.uint64(second >> 1 & 63), second & 1 == 1
            for node in range(count):
                a_minus, b_minus = (a[node] & a_bit != 0) ^ a_turn, (b[node] & b_bit != 0) ^ b_turn
                low[node] += 0.0 if a_minus | b_minus else amount
                high[node] += amount if a_minus & b_minus else 0.0


@inner_kernel
def _expand(
    centre: Floats,
    charged: Floats,
    is_charged: bool,
    pivot: float,
    slack: Floats,
    left: Floats,
    parent: NDArray[np.uint32],
    width: int,
) -> int:
    """Keep the children within the radius. Each is written first and counted after, which needs no branch."""
    kept = np.uint64(0)
    for node in range(width):
        plus, minus = slack[node] - (centre[node] + pivot) ** 2, slack[node] - (centre[node] - pivot) ** 2
        if is_charged:
            plus, minus = plus - charged[0, node], minus - charged[1, node]
        left[kept], parent[kept] = plus, 2 * node
        kept += np.uint64(plus >= 0)
        left[kept], parent[kept] = minus, 2 * node + 1
        kept += np.uint64(minus >= 0)
    return int(np.int64(kept))


@inner_kernel
def _inherit(
    old: NDArray[np.uint64], new: NDArray[np.uint64], parent: NDArray[np.uint32], depth: int, width: int
) -> None:
    last, bit, one = depth // 64, np.uint64(depth % 64), np.uint64(1)
    for word in range(last):
        for node in range(width):
            new[word, node] = old[word, np.uint64(parent[node]) >> one]
    decided = (one << bit) - one
    for node in range(width):
        link = np.uint64(parent[node])
        new[last, node] = (old[last, link >> one] & decided) | ((link & one) << bit)


@kernel
def read_sides(frontier: Frontier, found: int, depth_of: Ints, turned: Ints, count: int) -> Ints:
    """A row of sides for each vector found, given the depth of each vertex's group and whether it is turned."""
    sides, signs = np.empty((found, len(depth_of)), np.int8), frontier.signs[(count - 1) % 2]
    for index in range(found):
        for v in range(len(depth_of)):
            sides[index, v] = np.int64(signs[depth_of[v] >> 6, index] >> np.uint64(depth_of[v] & 63)) & 1 ^ turned[v]
    return sides
