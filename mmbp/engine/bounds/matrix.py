"""From suggested multipliers to a proven bound. docs/methods/rounding.md derives the margin."""

import math
from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.objective import ROUNDOFF, Objective
from mmbp.engine.bounds.relaxation import Groups, Multipliers, Skeleton
from mmbp.engine.kernels.compiled import inner_kernel, vector_kernel
from mmbp.problem.arrays import Floats

_LARGE = 5  # the size of a group; tuned on 100_3000, and on the suite at sizes 1:3


class Merged(NamedTuple):
    """No answer x of a node, a sign a group, is worth more than `constant - scale * x'(matrix)x / 4`.

    `matrix` has a zero diagonal and rows of length near 1. The balance reads `|size . x| <= slack`, and with no
    slack the matrix has lost its `mean`.
    """

    matrix: Floats
    size: Floats
    slack: float
    constant: float
    scale: float
    mean: float


@vector_kernel
def merge(skeleton: Skeleton, groups: Groups, objective: Objective) -> Merged:
    group, sign, weights, n = groups.group, groups.sign, objective.weights, skeleton.n
    count = 0
    for v in range(n):
        count = max(count, int(np.int64(group[v])) + 1)
    size, matrix = np.zeros(count), np.zeros((count, count))
    for v in range(n):
        size[group[v]] += sign[v] * skeleton.size[v]
    for edge in range(len(weights)):
        u, v = skeleton.tails[edge], skeleton.heads[edge]
        matrix[group[u], group[v]] += sign[u] * sign[v] * weights[edge]
    weight, magnitude = 0.0, abs(objective.constant)
    for edge in range(len(weights)):
        weight += weights[edge]
        magnitude += abs(weights[edge])
    along, length = 0.0, 1e-9
    for i in range(count):
        for j in range(i):
            matrix[i, j] += matrix[j, i]
            along += matrix[i, j] * size[i] * size[j]
            length += (size[i] * size[j]) ** 2
    mean, squares = 0.0 if skeleton.slack else along / length, 0.0
    margin = 8 * ROUNDOFF * (len(weights) + n + 8) * (magnitude + abs(mean) * 4 * n * n)
    constant = objective.constant + weight / 2 + margin
    for i in range(count):
        constant -= (2 * matrix[i, i] - mean * size[i] ** 2) / 4
        matrix[i, i] = 0
        for j in range(i):
            matrix[i, j] -= mean * size[i] * size[j]
            squares += 2 * matrix[i, j] ** 2
    # Once a few heavy edges lie inside groups, the light ones that are left must set the scale.
    scale = max(np.sqrt(squares / count), margin, 1e-30)
    for i in range(count):
        for j in range(i):
            matrix[i, j] = matrix[j, i] = matrix[i, j] / scale
    return Merged(matrix, size, skeleton.slack, constant, scale, mean)


@vector_kernel
def dual_matrix(
    merged: Merged, vectors: Floats, diagonal: Floats, shift: float, balance: float
) -> tuple[Floats, float]:
    """The matrix M, and B plus the margin: a bound in `relaxation.unit` if a Cholesky factorisation of M succeeds.

    M is the node's matrix, the shifted diagonal, and two multiples of the imbalance: its square, and its product with
    the sign of the largest group. With no slack both are free, and the square has the eigenvalue `balance`. With slack
    they raise the bound, so they are those that the vectors suggest.
    """
    count, size = len(diagonal), merged.size
    weight, largest, tilt, squares = _of_imbalance(merged, vectors, balance)
    matrix = np.empty((count, count))
    allowance = weight * merged.slack**2 + 2 * abs(tilt) * merged.slack
    bound, trace = allowance / 4, allowance + 4 * abs(tilt) * math.sqrt(squares)
    for i in range(count):
        for j in range(count):
            matrix[i, j] = merged.matrix[i, j] + weight * size[i] * size[j]
        matrix[i, i] += diagonal[i] + shift - (abs(tilt) * merged.slack if i == largest else 0)
        bound += (matrix[i, i] - weight * size[i] ** 2) / 4
        trace += abs(matrix[i, i])
    for i in range(count):
        matrix[i, largest] += tilt * size[i]
        matrix[largest, i] += tilt * size[i]
    margin = 8 * ROUNDOFF * count * (count + 8) * (trace + balance)
    return matrix, merged.constant + merged.scale * (bound + margin)


@vector_kernel
def multipliers_of(merged: Merged, vectors: Floats, matrix: Floats, balance: float) -> Multipliers:
    """Those that `dual_matrix` has put into `matrix`."""
    weight, largest, tilt, _ = _of_imbalance(merged, vectors, balance)
    diagonal, scale = np.empty(len(matrix)), merged.scale
    for i in range(len(matrix)):
        diagonal[i] = scale * matrix[i, i]
    return Multipliers(diagonal, scale, scale * weight - merged.mean, -scale * tilt / 2, largest)


@inner_kernel
def _of_imbalance(merged: Merged, vectors: Floats, balance: float) -> tuple[float, int, float, float]:
    """The multiple of its square, the largest group, the multiple of its product with that, and 1 + |size|^2."""
    squares = 1.0
    for size in merged.size:
        squares += size**2
    weight, pull = balance / squares, balance_pull(vectors)
    if merged.slack:
        weight = min(weight, pull / merged.slack)
    largest, tilt = _tilt(merged.size, vectors)
    return weight, largest, tilt * (1 - weight * merged.slack / (pull + 1e-30)), squares


@vector_kernel
def firmness_of(merged: Merged, vectors: Floats, diagonal: Floats) -> Floats:
    """What it costs to turn each group: the diagonal of M, without the square of the imbalance."""
    largest, tilt = _tilt(merged.size, vectors)
    firmness = diagonal.copy()
    firmness[largest] += 2 * tilt * merged.size[largest]
    return firmness


@inner_kernel
def _tilt(size: Floats, vectors: Floats) -> tuple[int, float]:
    """The largest group, and the part of the balance's multiplier that lies along its vector.

    That is nearly all of it where an anchor stands for unequal sizes. A small group has no such say, and gets none.
    """
    largest, tilt = 0, 0.0
    for i in range(len(size)):
        if abs(size[i]) > abs(size[largest]):
            largest = i
    for lane in range(vectors.shape[1] if abs(size[largest]) > _LARGE else 0):
        tilt += vectors[-1, lane] * vectors[largest, lane]
    return largest, tilt


@inner_kernel
def balance_pull(vectors: Floats) -> float:
    """The length of the balance's multiplier, which is the last row of a node's vectors."""
    square = 0.0
    for lane in range(vectors.shape[1]):
        square += vectors[-1, lane] ** 2
    return math.sqrt(square)
