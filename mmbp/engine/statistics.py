"""The scales of a form, from which the search and the bounds derive their settings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from mmbp.engine.form import Form
from mmbp.problem.arrays import Floats, Ints

_PARISI = 0.38  # a dense random graph's best cut exceeds its mean cut by this times n times the spread
_EDGES_A_CHUNK = 1 << 12


@dataclass(frozen=True)
class Statistics:
    """Spreads are standard deviations of what moving one vertex gains, over random answers.

    Attributes:
        mix: A first guess at how much each coordinate matters: a point of the simplex.
        spread: The spread under `mix`; always positive.
        weak_spread: The same for the vertex at the lowest decile.
        disagreement: For each coordinate, the variance of its gain less the gain under `mix`; positive.
        common: For each coordinate, a weight that most pairs of vertices are near. It is 0 on a sparse graph,
            and where the sizes are free to change, since it then changes some answers more than others.
    """

    mix: Floats
    spread: float
    weak_spread: float
    disagreement: Floats
    common: Ints


def describe(whole: Form) -> Statistics:
    """The statistics of a form that has an edge."""
    form = _without_anchor(whole)
    n, pairs = form.n, math.comb(form.n, 2)
    mean = np.einsum("el->l", form.weights) / pairs

    def gain_variance(squares: Floats, centre: Floats) -> Floats:
        return (squares + (pairs - form.m) * centre**2) * n / pairs

    squares = sum((_squares(chunk) for chunk in _centred(form, mean)), 0 * mean)
    spreads = np.sqrt(gain_variance(squares, mean))
    common, mean_sums = _common_weight(form, mean), _mean_sums(whole, mean)
    if not spreads.any():  # all pairs have the same weights, so only the sizes and the anchor tell answers apart
        scale = float(np.abs(whole.weights).max())
        return Statistics(np.eye(len(mean))[np.argmin(mean_sums)], scale, scale, 0 * mean + scale**2, common)
    mix = _first_mix(mean_sums, spreads, n)

    chunks, apart = [], 0 * mean
    for chunk in _centred(form, mean):
        chunks.append(chunk @ mix)
        apart += _squares(chunk - chunks[-1][:, None])
    mixed = np.concatenate(chunks)
    spread = math.sqrt(gain_variance(mixed @ mixed, mean @ mix))
    floor = 0.1 * float(np.linalg.norm(mix * spreads))
    if spread < floor:  # opposed coordinates cancel in the mix
        spread = weak_spread = floor
    else:
        # Measured from the common weight, because a few heavy edges would carry the mean to every vertex.
        variances = np.bincount(form.edges.ravel(), np.repeat((mixed + (mean - common) @ mix) ** 2, 2))
        felt = variances[variances > 1e-24 * spread**2]
        weak_spread = math.sqrt(np.quantile(felt, 0.1)) if len(felt) else spread
    disagreement = gain_variance(apart, mean - mean @ mix) + 0.01 * spread**2
    return Statistics(mix, spread, weak_spread, disagreement, common)


def _without_anchor(form: Form) -> Form:
    """The anchor's edges act as fields, not as a landscape, so they set the scale only where there are no others."""
    plain = form.m - int(np.count_nonzero(form.edges[:, 1] == form.n - 1)) if form.anchored else 0
    return replace(form, n=form.n - 1, edges=form.edges[:plain], weights=form.weights[:plain]) if plain else form


def _mean_sums(form: Form, mean: Floats) -> Floats:
    """About the sums of a random answer. `mean` is the mean weight of the pairs that `_without_anchor` leaves."""
    plain, counts = _without_anchor(form), form.opposite_counts()
    opposite = counts[len(counts) // 2]
    pulls = form.weights[plain.m :].sum(axis=0, dtype=np.float64)
    sums: Floats = form.offsets + mean * opposite * (plain.n - opposite) + pulls * opposite / plain.n
    return sums


def _common_weight(form: Form, mean: Floats) -> Ints:
    if 2 * form.m <= math.comb(form.n, 2) or not form.sizes_are_exact:
        return np.zeros(form.dimension, np.int64)
    median = np.median(form.weights[:: 1 + form.m // _EDGES_A_CHUNK], axis=0)
    return np.rint(np.clip(mean, np.minimum(median, 0), np.maximum(median, 0))).astype(np.int64)


def _first_mix(mean_sums: Floats, spreads: Floats, n: int) -> Floats:
    """Equal say, scale for scale, to the coordinates whose mean sum lies below what the weakest can reach."""
    binding = (mean_sums <= np.min(mean_sums + _PARISI * n * spreads)) & (spreads > 0)
    mix: Floats = np.divide(1, spreads, out=np.zeros_like(spreads), where=binding if binding.any() else spreads > 0)
    mix /= mix.sum()
    return mix


def _squares(chunk: Floats) -> Floats:
    squares: Floats = np.einsum("el,el->l", chunk, chunk)
    return squares


def _centred(form: Form, mean: Floats) -> Iterator[Floats]:
    for start in range(0, form.m, _EDGES_A_CHUNK):
        yield form.weights[start : start + _EDGES_A_CHUNK] - mean
