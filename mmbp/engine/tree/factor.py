"""The triangular factor that the decoder walks, and the order in which it decides the groups."""

import numpy as np

from mmbp.engine.kernels.compiled import vector_kernel
from mmbp.engine.kernels.lanes import LANES, fused, load, store
from mmbp.problem.arrays import Floats, Ints

ORDERING_BALANCE = 200.0  # the largest eigenvalue that the single precision of `decoding_order` can bear


@vector_kernel
def factorise(matrix: Floats, order: Ints) -> Floats:
    """The upper triangular R with R'R = `matrix` in that order, or an empty array if it is not definite."""
    count = len(order)
    factor = np.empty((count, count))
    row = np.empty(count)
    for i in range(count):
        width = count - i
        for j in range(width):
            row[j] = matrix[order[i], order[i + j]]
        for p in range(0, i - 3, 4):
            a, b, c, d = factor[p, i:], factor[p + 1, i:], factor[p + 2, i:], factor[p + 3, i:]
            a0, b0, c0, d0 = a[0], b[0], c[0], d[0]
            for j in range(width):
                row[j] -= a0 * a[j] + b0 * b[j] + c0 * c[j] + d0 * d[j]
        for p in range(i - i % 4, i):
            a = factor[p, i:]
            for j in range(width):
                row[j] -= a[0] * a[j]
        if not row[0] > 0:
            return factor[:0]
        root, target = np.sqrt(row[0]), factor[i, i:]
        for j in range(width):
            target[j] = row[j] / root
    return factor


@vector_kernel
def decoding_order(matrix: Floats) -> Ints:
    """The groups, last the one to decide first, or an empty array if `matrix` seems not to be definite.

    Each next group is the one whose variance under the inverse is smallest, given those before it: fixing
    it raises the quadratic form most. The order affects speed alone.
    """
    count = len(matrix)
    inverse = np.zeros((count, -(-count // LANES) * LANES), np.float32)
    width = inverse.shape[1]
    order = np.empty(count, np.int64)
    for i in range(count):
        for j in range(count):
            inverse[i, j] = matrix[i, j]
    if not _invert(inverse):
        return order[:0]
    variance, columns = np.empty(count, np.float32), np.empty_like(inverse)
    for i in range(count):
        order[i], variance[i] = i, inverse[i, i]
    for step in range(count):
        last = place = count - 1 - step
        for other in range(last):
            if variance[order[other]] < variance[order[place]]:
                place = other
        chosen = order[place]
        order[place], order[last] = order[last], chosen
        scale = 1 / np.sqrt(max(variance[chosen], 1e-9))
        for lane in range(0, width, LANES):
            column = load(inverse, chosen * width + lane)
            for earlier in range(step):
                column = fused(load(columns, earlier * width + lane), -columns[earlier, chosen], column)
            store(columns, step * width + lane, column * scale)
        for i in range(count):
            variance[i] -= columns[step, i] ** 2
    return order


@vector_kernel
def _invert(matrix: Floats) -> bool:
    """Gauss-Jordan in place, without pivoting. False if a pivot is not positive."""
    count, width = matrix.shape
    for p in range(count):
        pivot = matrix[p, p]
        if not pivot > 1e-6:
            return False
        matrix[p, p] = 1
        for lane in range(0, width, LANES):
            store(matrix, p * width + lane, load(matrix, p * width + lane) * (1 / pivot))
        for i in range(count):
            if i != p:
                multiple = -matrix[i, p]
                for lane in range(0, width, LANES):
                    at = i * width + lane
                    store(matrix, at, fused(load(matrix, p * width + lane), multiple, load(matrix, at)))
                matrix[i, p] = multiple / pivot
    return True
