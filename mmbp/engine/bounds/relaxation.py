"""The instance as the semidefinite kernels read it, and the nodes of the tree."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmbp.engine.kernels.lanes import padded
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Floats
from mmbp.problem.instance import Instance

ROUNDOFF = 2.0**-53
USUAL_STEP = 0.7


class Relaxation(NamedTuple):
    """An instance of even order: an odd one gains an isolated vertex, which joins the smaller half.

    `weights` has a row a coordinate and is divided by `unit`, a power of two near the spread of a vertex's
    gain, so that the kernels' constants hold at any scale.
    """

    n: int
    tails: NDArray[np.uint32]
    heads: NDArray[np.uint32]
    weights: Floats
    magnitudes: Floats  # each row of `weights`, summed without signs
    curvature: Floats  # a guess at the bound's second derivative in each coordinate of the mix
    unit: float
    granule: int


class Adjacency(NamedTuple):
    """The arcs of vertex v are `start[v]` to `start[v + 1]`; each has its other end and its edge."""

    start: NDArray[np.uint64]
    neighbour: NDArray[np.uint32]
    edge: NDArray[np.uint32]


class Mix(NamedTuple):
    """A share for each coordinate, summing to 1, with the last move and the length of the next step."""

    shares: Floats
    last_move: Floats
    step: Floats


class Node(NamedTuple):
    """The bisections in which vertex v lies on the side `sign[v]` times that of its group, `group[v]`.

    Groups are numbered from 0 without gaps. `vectors` has a unit vector a group, then rows of zeros, and last the
    multiplier of the balance.
    """

    group: NDArray[np.uint32]
    sign: Floats
    vectors: Floats
    mix: Mix


def build_relaxation(instance: Instance, statistics: Statistics) -> Relaxation:
    unit = 2.0 ** round(math.log2(statistics.spread))
    weights = np.divide(instance.weights.T, unit, order="C")
    magnitudes = np.array([np.abs(row).sum() for row in weights])
    tails, heads = np.ascontiguousarray(instance.edges.T, np.uint32)
    curvature = 0.4 * instance.n * statistics.disagreement / (statistics.spread * unit)
    n = instance.n + instance.n % 2
    return Relaxation(n, tails, heads, weights, magnitudes, curvature, unit, statistics.granule)


def whole_bound(relaxation: Relaxation, bound: float) -> int:
    """The largest possible value that does not pass a bound in `relaxation.unit`."""
    return math.floor(bound * relaxation.unit) // relaxation.granule * relaxation.granule


def build_adjacency(relaxation: Relaxation) -> Adjacency:
    sources = np.concatenate([relaxation.tails, relaxation.heads])
    order = np.argsort(sources, kind="stable")
    start = np.searchsorted(sources[order], np.arange(relaxation.n + 1)).astype(np.uint64)
    edge = (order % max(1, len(relaxation.tails))).astype(np.uint32)
    return Adjacency(start, np.concatenate([relaxation.heads, relaxation.tails])[order], edge)


def root_node(relaxation: Relaxation, statistics: Statistics, seed: int, *, semidefinite: bool) -> Node:
    n = relaxation.n
    # A little above the rank of the optimum on random graphs.
    rank = padded(math.ceil(0.62 * math.sqrt(n))) if semidefinite else 0
    vectors = np.zeros((padded(n) + 1, rank), np.float32)
    vectors[:n] = np.random.default_rng(seed % 2**64).normal(size=(n, rank))
    vectors[:n] /= np.linalg.norm(vectors[:n], axis=1, keepdims=True)
    mix = Mix(statistics.mix.copy(), np.zeros_like(statistics.mix), np.array([USUAL_STEP]))
    return Node(np.arange(n, dtype=np.uint32), np.ones(n), vectors, mix)
