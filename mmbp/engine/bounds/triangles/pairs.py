"""The pairs of groups that an edge or a triangle joins, and the primal-dual iteration on them."""

from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.objective import ROUNDOFF, Objective
from mmbp.engine.bounds.relaxation import Skeleton
from mmbp.engine.bounds.vectors import balance_penalty, excuse, imbalance_of, lean, turn
from mmbp.engine.kernels.adjacency import Adjacency, build_adjacency
from mmbp.engine.kernels.compiled import inner_kernel, kernel, vector_kernel
from mmbp.engine.kernels.lanes import LANES, filled, fused, load, store, total
from mmbp.problem.arrays import Floats, Ints

RANK_STEP = 4 * LANES  # a vector's entries come in blocks that the processor keeps in its registers


class Pairs(NamedTuple):
    """A graph on the groups. Its first edges come from the graph's edges, and the others from triangles alone."""

    skeleton: Skeleton
    lists: Adjacency
    sides: Ints  # by triangle: its pairs ij, ik and jk
    signs: Floats  # by triangle: those of the three terms


class Pace(NamedTuple):
    """How fast each price moves, and how much each vector is held back, so that the two do not chase each other."""

    price: Floats
    inertia: Floats


def find_pairs(edges: Skeleton, corners: Ints, bits: Ints) -> Pairs:
    sides = np.empty((len(corners), 3), np.uint32)
    ends = _number_pairs(edges, corners, sides)
    tails, heads = np.ascontiguousarray(ends.T, np.uint32)
    signs = np.ascontiguousarray(1 - 2 * (bits[:, [0, 0, 1]] ^ bits[:, [1, 2, 2]]), np.float32)
    return Pairs(edges._replace(tails=tails, heads=heads), build_adjacency(edges.n, ends), sides, signs)


@kernel
def _number_pairs(edges: Skeleton, corners: Ints, sides: Ints) -> Ints:
    """Number the new pairs after the edges, and row by row, which keeps the kernels' reads close together."""
    n, count = edges.n, len(edges.tails)
    number, ends = np.zeros((n, n), np.int32), np.empty((count + sides.size, 2), np.int32)
    for i, j, k in corners:
        number[i, j] = number[i, k] = number[j, k] = -1
    for edge in range(count):
        ends[edge, 0], ends[edge, 1] = edges.tails[edge], edges.heads[edge]
        number[edges.tails[edge], edges.heads[edge]] = edge
    for i in range(n if len(corners) else 0):
        for j in range(i + 1, n):
            if number[i, j] < 0:
                number[i, j], ends[count, 0], ends[count, 1] = count, i, j
                count += 1
    for triangle in range(len(corners)):
        i, j, k = corners[triangle]
        sides[triangle, 0], sides[triangle, 1], sides[triangle, 2] = number[i, j], number[i, k], number[j, k]
    return ends[:count]


@kernel
def priced(pairs: Pairs, objective: Objective, prices: Floats) -> Objective:
    """The objective on the edges, plus each triangle's slack times its price. No cut makes a slack negative."""
    weights, constant, magnitude = np.zeros(len(pairs.skeleton.tails)), objective.constant, abs(objective.constant)
    for edge in range(len(objective.weights)):
        weights[edge] = objective.weights[edge]
        magnitude += abs(weights[edge])
    for triangle in range(len(prices)):
        price = np.float64(prices[triangle])
        constant += price
        magnitude += 10 * price
        for side in range(3):
            weights[pairs.sides[triangle, side]] -= 2 * price * pairs.signs[triangle, side]
            constant += price * pairs.signs[triangle, side]
    return Objective(weights, constant + 8 * ROUNDOFF * (4 * len(prices) + 2) * magnitude)


@vector_kernel
def advance(
    pairs: Pairs,
    weights: Floats,
    vectors: Floats,
    products: Floats,
    prices: Floats,
    sums: Floats,
    pace: Pace,
    steps: int,
) -> Floats:
    """Take so many steps under the weights of the first pairs. Returns the diagonal of the last one.

    `products` follows the vectors' inner products on the pairs, and `sums` adds up the prices of the steps.
    """
    skeleton, sides, signs = pairs.skeleton, pairs.sides, pairs.signs
    current, ahead = np.empty(len(products), np.float32), np.empty(len(products), np.float32)
    diagonal = np.zeros(skeleton.n)
    for step in range(steps + 1):
        for pair in range(len(current)):
            current[pair] = weights[pair] if pair < len(weights) else 0
        for triangle in range(len(prices)):
            ij, ik, jk = sides[triangle, 0], sides[triangle, 1], sides[triangle, 2]
            a, b, c, price = signs[triangle, 0], signs[triangle, 1], signs[triangle, 2], prices[triangle]
            if step:
                slack = np.float32(1) + a * ahead[ij] + b * ahead[ik] + c * ahead[jk]
                prices[triangle] = price = max(np.float32(0), price - pace.price[triangle] * slack)
                sums[triangle] += price
            current[ij] -= (price + price) * a
            current[ik] -= (price + price) * b
            current[jk] -= (price + price) * c
        if step < steps:
            _sweep(pairs, current, pace.inertia, vectors, diagonal)
            for pair in range(len(products) if len(prices) or step == steps - 1 else 0):
                product = _product(vectors, skeleton.tails[pair], skeleton.heads[pair])
                ahead[pair], products[pair] = product + product - products[pair], product
    return diagonal


@inner_kernel
def _product(vectors: Floats, i: np.uint32, j: np.uint32) -> np.float32:
    rank = vectors.shape[1]
    one, other, low, high = i * rank, j * rank, filled(0), filled(0)
    for lane in range(0, rank, RANK_STEP):
        low = fused(load(vectors, one + lane), load(vectors, other + lane), low)
        high = fused(load(vectors, one + lane + LANES), load(vectors, other + lane + LANES), high)
        low = fused(load(vectors, one + lane + 2 * LANES), load(vectors, other + lane + 2 * LANES), low)
        high = fused(load(vectors, one + lane + 3 * LANES), load(vectors, other + lane + 3 * LANES), high)
    product: np.float32 = total(low + high)
    return product


@vector_kernel
def _sweep(pairs: Pairs, weights: Floats, inertia: Floats, vectors: Floats, diagonal: Floats) -> None:
    """Turn each vector once. The mean weight is taken off every pair, as in `merge`, where the sizes are exact."""
    skeleton, lists, rank = pairs.skeleton, pairs.lists, vectors.shape[1]
    size, along, squares, fourths = skeleton.size, 0.0, 0.0, 0.0
    for i in range(skeleton.n):
        squares, fourths = squares + size[i] ** 2, fourths + size[i] ** 4
    for pair in range(len(weights) if squares and not skeleton.slack else 0):
        along += weights[pair] * size[skeleton.tails[pair]] * size[skeleton.heads[pair]]
    mean = 2 * along / (squares**2 - fourths + 1e-9)
    imbalance, pull, penalty = imbalance_of(vectors, size), np.zeros(rank, np.float32), balance_penalty(vectors)
    excuse(vectors, imbalance, pull, penalty, skeleton.slack)
    for i in range(skeleton.n):
        for lane in range(0, rank, RANK_STEP):
            a = b = c = d = filled(0)
            for arc in range(lists.start[i], lists.start[i + 1]):
                at, weight = lists.neighbour[arc] * rank + lane, weights[lists.edge[arc]]
                a, b = fused(load(vectors, at), weight, a), fused(load(vectors, at + LANES), weight, b)
                c, d = fused(load(vectors, at + 2 * LANES), weight, c), fused(load(vectors, at + 3 * LANES), weight, d)
            store(pull, lane, a)
            store(pull, lane + LANES, b)
            store(pull, lane + 2 * LANES, c)
            store(pull, lane + 3 * LANES, d)
        for lane in range(0, rank if mean else 0, LANES):
            others = load(imbalance, lane) - load(vectors, i * rank + lane) * size[i]
            store(pull, lane, load(pull, lane) - others * (mean * size[i]))
        diagonal[i] = turn(vectors, i, pull, imbalance, penalty, np.float32(size[i]), inertia[i])
    lean(vectors, imbalance, penalty)


@vector_kernel
def inner_products(vectors: Floats, tails: Ints, heads: Ints) -> Floats:
    products = np.empty(len(tails), np.float32)
    for pair in range(len(tails)):
        products[pair] = _product(vectors, tails[pair], heads[pair])
    return products
