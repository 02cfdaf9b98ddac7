"""The low-rank relaxation, by coordinate descent on unit vectors.

It only suggests multipliers, so single precision will do: no bound depends on its accuracy.
"""

import numpy as np

from mmbp.engine.bounds.matrix import Merged, balance_pull
from mmbp.engine.bounds.relaxation import Groups, Skeleton
from mmbp.engine.kernels.compiled import inner_kernel, vector_kernel
from mmbp.engine.kernels.lanes import LANES, filled, fused, load, padded, store, total
from mmbp.problem.arrays import Floats

_OVER_RELAXATION = np.float32(0.6)
_LEAST_PULL = np.float32(1e-12)  # far enough above where its square underflows


def ungrouped(n: int, rank: int, seed: int) -> Groups:
    """Each vertex a group of its own, with a random vector."""
    vectors = np.zeros((padded(n) + 1, rank), np.float32)
    vectors[:n] = np.random.default_rng(seed).normal(size=(n, rank))
    vectors[:n] /= np.linalg.norm(vectors[:n], axis=1, keepdims=True)
    return Groups(np.arange(n, dtype=np.uint32), np.ones(n), vectors)


@vector_kernel
def descend(merged: Merged, vectors: Floats, sweeps: int) -> Floats:
    """Improve a node's vectors in place. Returns the diagonal that makes them nearly stationary."""
    count, rank = len(merged.size), vectors.shape[1]
    matrix = np.zeros((count, -(-count // 4) * 4), np.float32)
    for i in range(count):
        for j in range(count):
            matrix[i, j] = merged.matrix[i, j]
    imbalance, diagonal = imbalance_of(vectors, merged.size), np.zeros(count)
    pull, excused = np.zeros(rank, np.float32), np.zeros(rank, np.float32)
    for _ in range(sweeps):
        penalty = balance_penalty(vectors)
        excuse(vectors, imbalance, excused, penalty, merged.slack)
        for i in range(count):
            for lane in range(0, rank, LANES):
                a = b = c = d = filled(0)  # four sums at once hide the latency of each
                for quarter in range(matrix.shape[1] // 4):
                    j, at = 4 * quarter, 4 * quarter * rank + lane
                    a = fused(load(vectors, at), matrix[i, j], a)
                    b = fused(load(vectors, at + rank), matrix[i, j + 1], b)
                    c = fused(load(vectors, at + 2 * rank), matrix[i, j + 2], c)
                    d = fused(load(vectors, at + 3 * rank), matrix[i, j + 3], d)
                store(pull, lane, (a + b) + (c + d))
            diagonal[i] = turn(vectors, i, pull, imbalance, penalty, np.float32(merged.size[i]), np.float32(0))
        lean(vectors, imbalance, penalty)
    return diagonal


@vector_kernel
def fractional_cut(skeleton: Skeleton, groups: Groups) -> Floats:
    """How far the relaxation cuts each edge, from 0 to 1."""
    vectors, rank = groups.vectors, groups.vectors.shape[1]
    cut = np.empty(len(skeleton.tails))
    for edge in range(len(cut)):
        u, v = skeleton.tails[edge], skeleton.heads[edge]
        tail, head, product = groups.group[u] * rank, groups.group[v] * rank, filled(0)
        for lane in range(0, rank, LANES):
            product = fused(load(vectors, tail + lane), load(vectors, head + lane), product)
        cut[edge] = (1 - groups.sign[u] * groups.sign[v] * total(product)) / 2
    return cut


@vector_kernel
def imbalance_of(vectors: Floats, size: Floats) -> Floats:
    rank = vectors.shape[1]
    imbalance = np.zeros(rank, np.float32)
    for i in range(len(size)):
        for lane in range(0, rank, LANES):
            store(imbalance, lane, fused(load(vectors, i * rank + lane), size[i], load(imbalance, lane)))
    return imbalance


@inner_kernel
def turn(
    vectors: Floats, i: int, pull: Floats, imbalance: Floats, penalty: np.float32, size: np.float32, inertia: np.float32
) -> np.float32:
    """Point vector i against the pull of its edges and of the balance. Returns its entry of the diagonal."""
    rank = vectors.shape[1]
    own, multiplier = i * rank, (len(vectors) - 1) * rank
    squares, products = filled(0), filled(0)
    for lane in range(0, rank, LANES):
        old = load(vectors, own + lane)
        others = load(imbalance, lane) - old * size
        part = load(pull, lane) + (load(vectors, multiplier + lane) + others * penalty) * size - old * inertia
        store(imbalance, lane, others)
        store(pull, lane, part)
        squares, products = fused(part, part, squares), fused(part, old, products)
    square, over = total(squares), _OVER_RELAXATION
    length: np.float32 = np.sqrt(square)
    # The pull counts in full or not at all: a part of it could cancel the old vector and leave no direction.
    ahead = -(np.float32(1) + over) / length if length > _LEAST_PULL else np.float32(0)
    scale = np.float32(1) / np.sqrt(ahead * ahead * square + over * (over - (ahead + ahead) * total(products)))
    for lane in range(0, rank, LANES):
        new = (load(pull, lane) * ahead - load(vectors, own + lane) * over) * scale
        store(vectors, own + lane, new)
        store(imbalance, lane, fused(new, size, load(imbalance, lane)))
    return length - inertia - penalty * size * size


@inner_kernel
def balance_penalty(vectors: Floats) -> np.float32:
    """The weight on squared imbalance. A large multiplier shows that the graph pulls hard against the balance."""
    return np.float32((2 + 20 * min(balance_pull(vectors), np.sqrt(len(vectors)))) / len(vectors))


@inner_kernel
def excuse(vectors: Floats, imbalance: Floats, excused: Floats, penalty: np.float32, slack: float) -> None:
    """Take off the imbalance the part that the slack allows, in place of what was `excused` before."""
    square = 1e-30
    for lane in range(len(imbalance)):
        imbalance[lane] += excused[lane]
        excused[lane] = imbalance[lane] + vectors[-1, lane] / penalty
        square += excused[lane] ** 2
    allowed = min(1.0, slack / np.sqrt(square))
    for lane in range(len(imbalance)):
        excused[lane] *= allowed
        imbalance[lane] -= excused[lane]


@inner_kernel
def lean(vectors: Floats, imbalance: Floats, penalty: np.float32) -> None:
    """Move the multiplier of the balance, which is the last row of `vectors`."""
    for lane in range(vectors.shape[1]):
        vectors[-1, lane] += imbalance[lane] * penalty / 2
