"""The scales of an instance, from which the search and the bounds derive their settings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from mmbp.problem.arrays import Floats
from mmbp.problem.instance import Instance

_PARISI = 0.38  # a dense random graph's best cut exceeds its mean cut by this times n times the spread
_EDGES_A_CHUNK = 1 << 14


@dataclass(frozen=True)
class Statistics:
    """Spreads are standard deviations of what moving one vertex gains, over random bisections.

    Attributes:
        mix: A first guess at how much each coordinate matters: a point of the simplex.
        spread: The spread under `mix`; always positive.
        weak_spread: The same for the vertex at the lowest decile.
        disagreement: For each coordinate, the variance of its gain less the gain under `mix`; positive.
        granule: The weights' greatest common divisor, of which every value is a multiple.
    """

    mix: Floats
    spread: float
    weak_spread: float
    disagreement: Floats
    granule: int


def describe(instance: Instance) -> Statistics:
    n, pairs = instance.n, math.comb(instance.n, 2)
    mean = instance.weights.sum(axis=0) / pairs
    granule = max(1, int(np.gcd.reduce(instance.weights, axis=None, initial=0)))

    def gain_variance(squares: Floats, centre: Floats) -> Floats:
        return (squares + (pairs - instance.m) * centre**2) * n / pairs

    squares = sum((np.square(chunk).sum(axis=0) for chunk in _centred(instance, mean)), 0 * mean)
    spreads = np.sqrt(gain_variance(squares, mean))
    if not spreads.any():  # every bisection has the same sums
        return Statistics(np.eye(len(mean))[np.argmin(mean)], 1.0, 1.0, np.ones_like(mean), granule)
    mix = _first_mix(mean * (n // 2) * (n - n // 2), spreads, n)

    mixed, apart = [], 0 * mean
    for chunk in _centred(instance, mean):
        mixed.append(chunk @ mix)
        apart += np.square(chunk - mixed[-1][:, None]).sum(axis=0)
    degree = np.bincount(instance.edges.ravel(), minlength=n)
    variance = np.bincount(instance.edges.ravel(), np.repeat(np.concatenate(mixed) ** 2, 2), n)
    variance += (n - 1 - degree) * (mean @ mix) ** 2
    floor = 0.01 * np.sum((mix * spreads) ** 2)
    if variance.mean() < floor:  # opposed coordinates cancel in the mix
        variance += floor
    spread = math.sqrt(variance.mean())
    disagreement = gain_variance(apart, mean - mean @ mix) + 0.01 * spread**2
    return Statistics(mix, spread, math.sqrt(np.quantile(variance[degree > 0], 0.1)), disagreement, granule)


def _first_mix(mean_cuts: Floats, spreads: Floats, n: int) -> Floats:
    """Equal say, scale for scale, to the coordinates whose mean cut lies below what the weakest can reach."""
    binding = (mean_cuts <= np.min(mean_cuts + _PARISI * n * spreads)) & (spreads > 0)
    mix: Floats = np.divide(
        1, spreads, out=np.zeros_like(spreads), where=binding if binding.any() else spreads > 0
    )
    mix /= mix.sum()
    return mix


def _centred(instance: Instance, mean: Floats) -> Iterator[Floats]:
    for start in range(0, instance.m, _EDGES_A_CHUNK):
        yield instance.weights[start : start + _EDGES_A_CHUNK] - mean
