"""The scales of an instance, from which the search and the bounds derive their settings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mmbp.problem.arrays import Floats, Ints
from mmbp.problem.instance import Instance, common_divisor

_PARISI = 0.38  # a dense random graph's best cut exceeds its mean cut by this times n times the spread
_EDGES_A_CHUNK = 1 << 12


@dataclass(frozen=True)
class Statistics:
    """Spreads are standard deviations of what moving one vertex gains, over random bisections.

    Attributes:
        mix: A first guess at how much each coordinate matters: a point of the simplex.
        spread: The spread under `mix`; always positive.
        weak_spread: The same for the vertex at the lowest decile.
        disagreement: For each coordinate, the variance of its gain less the gain under `mix`; positive.
        common: For each coordinate, a weight that most pairs of vertices are near; 0 on a sparse graph.
        granule: The weights' greatest common divisor, of which every value is a multiple.
    """

    mix: Floats
    spread: float
    weak_spread: float
    disagreement: Floats
    common: Ints
    granule: int


def describe(instance: Instance) -> Statistics:
    n, pairs = instance.n, math.comb(instance.n, 2)
    mean = np.einsum("el->l", instance.weights) / pairs
    granule = max(1, common_divisor(instance.weights))

    def gain_variance(squares: Floats, centre: Floats) -> Floats:
        return (squares + (pairs - instance.m) * centre**2) * n / pairs

    squares = sum((_squares(chunk) for chunk in _centred(instance, mean)), 0 * mean)
    spreads = np.sqrt(gain_variance(squares, mean))
    common = _common_weight(instance, mean)
    if not spreads.any():  # every bisection has the same sums
        return Statistics(np.eye(len(mean))[np.argmin(mean)], 1.0, 1.0, np.ones_like(mean), common, granule)
    mix = _first_mix(mean * (n // 2) * (n - n // 2), spreads, n)

    chunks, apart = [], 0 * mean
    for chunk in _centred(instance, mean):
        chunks.append(chunk @ mix)
        apart += _squares(chunk - chunks[-1][:, None])
    mixed = np.concatenate(chunks)
    spread = math.sqrt(gain_variance(mixed @ mixed, mean @ mix))
    floor = 0.1 * float(np.linalg.norm(mix * spreads))
    if spread < floor:  # opposed coordinates cancel in the mix
        spread = weak_spread = floor
    else:
        # Measured from the common weight, because a few heavy edges would carry the mean to every vertex.
        variances = np.bincount(instance.edges.ravel(), np.repeat((mixed + (mean - common) @ mix) ** 2, 2))
        felt = variances[variances > 1e-24 * spread**2]
        weak_spread = math.sqrt(np.quantile(felt, 0.1)) if len(felt) else spread
    disagreement = gain_variance(apart, mean - mean @ mix) + 0.01 * spread**2
    return Statistics(mix, spread, weak_spread, disagreement, common, granule)


def _common_weight(instance: Instance, mean: Floats) -> Ints:
    if 2 * instance.m <= math.comb(instance.n, 2):
        return np.zeros(instance.dimension, np.int64)
    median = np.median(instance.weights[:: 1 + instance.m // _EDGES_A_CHUNK], axis=0)
    return np.rint(np.clip(mean, np.minimum(median, 0), np.maximum(median, 0))).astype(np.int64)


def _first_mix(mean_cuts: Floats, spreads: Floats, n: int) -> Floats:
    """Equal say, scale for scale, to the coordinates whose mean cut lies below what the weakest can reach."""
    binding = (mean_cuts <= np.min(mean_cuts + _PARISI * n * spreads)) & (spreads > 0)
    mix: Floats = np.divide(1, spreads, out=np.zeros_like(spreads), where=binding if binding.any() else spreads > 0)
    mix /= mix.sum()
    return mix


def _squares(chunk: Floats) -> Floats:
    squares: Floats = np.einsum("el,el->l", chunk, chunk)
    return squares


def _centred(instance: Instance, mean: Floats) -> Iterator[Floats]:
    for start in range(0, instance.m, _EDGES_A_CHUNK):
        yield instance.weights[start : start + _EDGES_A_CHUNK] - mean
