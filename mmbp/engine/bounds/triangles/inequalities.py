"""Triangle inequalities as integers, and the search for violated ones.

Of three signs, two are equal. So for i < j < k, and any signs a and b, 1 + a x_i x_j + b x_i x_k + ab x_j x_k is 4 if
its three terms are all 1, and otherwise 0. Its key holds i, j, k, and a bit each for a and b that is set on -1.
"""

from typing import NamedTuple

import numpy as np

from mmbp.engine.kernels.compiled import vector_kernel
from mmbp.engine.kernels.lanes import LANES, filled, larger, largest, load, magnitude
from mmbp.problem.arrays import Floats, Ints

_BITS = 20  # of a corner in a key


class Triangles(NamedTuple):
    """Inequalities by their keys, sorted and distinct, and the price of each."""

    keys: Ints
    prices: Floats


def no_triangles() -> Triangles:
    return Triangles(np.zeros(0, np.int64), np.zeros(0, np.float32))


def corners_of(keys: Ints) -> tuple[Ints, Ints]:
    """The three corners of each inequality, and for each a bit: its slack is 4 where the sides equal these bits, or
    their opposites.
    """
    corners = keys[:, None] >> np.array([2 * _BITS + 2, _BITS + 2, 2]) & (1 << _BITS) - 1
    return corners, keys[:, None] >> np.array([63, 1, 0]) & 1


def keys_of(corners: Ints, bits: Ints) -> Ints:
    """The inverse of `corners_of`, for distinct corners in any order."""
    first, second, third = np.sort(corners << 1 | bits, axis=1).T
    places = first >> 1 << 2 * _BITS | second >> 1 << _BITS | third >> 1
    keys: Ints = places << 2 | ((first ^ second) & 1) << 1 | (first ^ third) & 1
    return keys


def gathered(keys: Ints, prices: Floats) -> Triangles:
    """Each inequality once, at the sum of its prices."""
    order = np.argsort(keys, kind="stable")
    firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    return Triangles(keys[order[firsts]], np.add.reduceat(prices[order], firsts))


def renamed(triangles: Triangles, name: Ints, turned: Ints) -> Triangles:
    """The priced inequalities once each vertex has a new name and is perhaps turned, less those that lose a corner."""
    priced = triangles.prices > 0
    corners, bits = corners_of(triangles.keys[priced])
    corners, bits = name[corners], bits ^ turned[corners]
    whole = (corners != corners[:, [1, 2, 0]]).all(axis=1)
    return gathered(keys_of(corners[whole], bits[whole]), triangles.prices[priced][whole])


def violated(products: Floats, tails: Ints, heads: Ints, least: float, most: int) -> Ints:
    """The keys of at most so many inequalities: for each pair the most violated one, if that is by more than `least`.

    `products` holds the vectors' inner products, in rows that are padded with zeros to whole lanes.
    """
    third, excess = _thirds(products, tails, heads, np.float32(1 + least))
    found = np.flatnonzero(third >= 0)
    if len(found) > most:
        found = found[np.argpartition(-excess[found], most)[:most]]
    corners = np.column_stack([tails[found], heads[found], third[found] >> 2])
    return keys_of(corners, third[found, None] >> np.array([63, 1, 0]) & 1)


@vector_kernel
def _thirds(products: Floats, tails: Ints, heads: Ints, limit: np.float32) -> tuple[Ints, Floats]:
    """For each pair the worst third corner, times 4, plus the bits of the head and of that corner; or -1."""
    width = products.shape[1]
    third, excess = np.full(len(tails), -1), np.zeros(len(tails), np.float32)
    for pair in range(len(tails)):
        i, j = np.int64(tails[pair]), np.int64(heads[pair])
        sums = differences = filled(0)
        for lane in range(0, width, LANES):
            a, b = load(products, i * width + lane), load(products, j * width + lane)
            sums, differences = larger(sums, magnitude(a + b)), larger(differences, magnitude(a - b))
        alike, unlike = largest(sums) - products[i, j], largest(differences) + products[i, j]
        if max(alike, unlike) > limit:
            sign, peak = (np.float32(1), largest(sums)) if alike > unlike else (np.float32(-1), largest(differences))
            k = 0
            while largest(magnitude(load(products, i * width + k) + load(products, j * width + k) * sign)) < peak:
                k += LANES
            while abs(products[i, k] + products[j, k] * sign) < peak:
                k += 1
            if k != i and k != j:
                third[pair] = 4 * k + 2 * (sign < 0) + (products[i, k] + products[j, k] * sign > 0)
                excess[pair] = max(alike, unlike)
    return third, excess
