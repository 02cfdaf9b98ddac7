"""The sizes as two more coordinates, so that tables, which know nothing of sizes, feel them through the mix.

Let g be the imbalance, signed by the side of one vertex, the pivot. It is a constant plus a cut of the edges from the
pivot to all others. An allowed answer has |g| <= slack. So adding a multiple of slack + g, or of slack - g, to a
coordinate gives one that is never the smallest for an allowed answer, and is very small for a lopsided one.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.relaxation import Mix, Relaxation, Skeleton, build_relaxation, first_mix
from mmbp.engine.form import Form
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Floats

_MULTIPLE = 64.0  # in spreads: large enough that the new coordinates never need much of the mix


class Pricing(NamedTuple):
    """The pivot, and the coordinate that the two new ones are made from."""

    pivot: int
    base: int

    def split(self, shares: Floats) -> tuple[Floats, float]:
        """The same mix as one of the form's own coordinates, and a multiple of g."""
        own = shares[:-2].copy()
        own[self.base] += shares[-2:].sum()
        return own, _MULTIPLE * float(shares[-2] - shares[-1])

    def joined(self, own: Floats, tilt: float) -> Floats:
        """The inverse of `split`."""
        shares = np.append(own, np.maximum([tilt, -tilt], 0) / _MULTIPLE)
        shares[self.base] = max(0, shares[self.base] - shares[-2:].sum())
        whole: Floats = shares / shares.sum()
        return whole


def price_sizes(form: Form, statistics: Statistics, pricing: Pricing) -> tuple[Relaxation, Mix]:
    """The relaxation with any sizes, the pivot's edges and the two coordinates; and a first mix for it."""
    pivot, base = pricing
    plain = build_relaxation(replace(form, size=0 * form.size, slack=0), statistics)
    at_pivot = np.flatnonzero((form.edges == pivot).any(axis=1))
    strangers = np.setdiff1d(np.arange(form.n), np.append(form.edges[at_pivot], pivot))
    edges = np.vstack([form.edges, np.sort(np.column_stack([strangers, np.full_like(strangers, pivot)]))])
    star = np.append(at_pivot, np.arange(form.m, len(edges)))
    imbalance = np.zeros(len(edges))
    imbalance[star] = -2 * form.size[edges[star].sum(axis=1) - pivot]

    weights = np.pad(plain.weights, ((0, 0), (0, len(strangers))))
    multiples = np.array([_MULTIPLE, -_MULTIPLE])
    magnitude = plain.magnitudes[base] + _MULTIPLE * (form.slack + 3 * np.abs(form.size).sum())
    tails, heads = np.ascontiguousarray(edges.T, np.uint32)
    relaxation = plain._replace(
        skeleton=Skeleton(form.n, tails, heads, plain.skeleton.size, 0.0),
        weights=np.vstack([weights, weights[base] + np.outer(multiples, imbalance)]),
        offsets=np.append(plain.offsets, plain.offsets[base] + _MULTIPLE * form.slack + multiples * form.size.sum()),
        magnitudes=np.append(plain.magnitudes, [magnitude] * 2),
        curvature=np.append(plain.curvature, [0.4 * form.n * (2 * _MULTIPLE) ** 2] * 2),
    )
    return relaxation, first_mix(replace(statistics, mix=np.append(statistics.mix, [0, 0])))
