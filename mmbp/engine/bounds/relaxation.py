"""The form as the bounds read it, and what the nodes of the trees are made of."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmbp.engine.form import Form
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Floats, Ints

USUAL_STEP = 0.7


class Skeleton(NamedTuple):
    """A graph without its weights, and the rule `|size . x| <= slack` for its signs. A tail is less than its head."""

    n: int
    tails: NDArray[np.uint32]
    heads: NDArray[np.uint32]
    size: Floats
    slack: float


class Relaxation(NamedTuple):
    """A form in floats.

    `weights` has a row a coordinate and is divided by `unit`, a power of two near the spread of a vertex's
    gain, so that the kernels' constants hold at any scale.
    """

    skeleton: Skeleton
    weights: Floats
    offsets: Floats
    magnitudes: Floats  # each row of `weights` with its offset, summed without signs
    curvature: Floats  # a guess at the bound's second derivative in each coordinate of the mix
    unit: float
    granule: int


class Mix(NamedTuple):
    """A share for each coordinate, summing to 1, with the last move and the length of the next step."""

    shares: Floats
    last_move: Floats
    step: Floats


class Groups(NamedTuple):
    """The answers in which vertex v lies on the side `sign[v]` times that of its group, `group[v]`.

    Groups are numbered from 0 without gaps. `vectors` has a unit vector a group, then rows of zeros, and last the
    multiplier of the balance.
    """

    group: NDArray[np.uint32]
    sign: Floats
    vectors: Floats


class Multipliers(NamedTuple):
    """A node's matrix as a certificate states it, in the relaxation's unit. `scale` is the size of its rows.

    `square` multiplies the square of the imbalance, and `tilt` its product with the side of the group `pivot`.
    """

    diagonal: Floats
    scale: float
    square: float
    tilt: float
    pivot: int


def build_relaxation(form: Form, statistics: Statistics) -> Relaxation:
    """A slack of 1 becomes one more vertex, isolated, since an equation bounds better."""
    unit = 2.0 ** round(math.log2(statistics.spread))
    weights, offsets = np.divide(form.weights.T, unit, order="C"), form.offsets / unit
    magnitudes = np.array([np.abs(row).sum() for row in weights]) + np.abs(offsets)
    tails, heads = np.ascontiguousarray(form.edges.T, np.uint32)
    curvature = 0.4 * form.n * statistics.disagreement / (statistics.spread * unit)
    size, slack = (np.append(form.size, 1.0), 0.0) if form.slack == 1 else (1.0 * form.size, float(form.slack))
    skeleton = Skeleton(len(size), tails, heads, size, slack)
    return Relaxation(skeleton, weights, offsets, magnitudes, curvature, unit, form.granule)


def whole_bound(relaxation: Relaxation, bound: float) -> int:
    """The largest possible value that does not pass a bound in `relaxation.unit`."""
    return math.floor(bound * relaxation.unit) // relaxation.granule * relaxation.granule


def first_mix(statistics: Statistics) -> Mix:
    return Mix(statistics.mix.copy(), np.zeros_like(statistics.mix), np.array([USUAL_STEP]))


def merged_groups(groups: Groups, kept: int, gone: int, sign: int) -> tuple[Groups, Ints, Ints]:
    """Give group `gone` `sign` times the side of `kept`, which comes before it. The last group takes its number.

    Returns the new groups, and for each old one its new number and whether it was turned.
    """
    group, signs, vectors = groups
    last = int(group.max())
    name, turned = np.arange(last + 1), np.zeros(last + 1, np.int64)
    name[last], name[gone], turned[gone] = gone, kept, sign < 0
    moved = vectors.copy()
    moved[gone], moved[last] = vectors[last], 0
    return Groups(name[group].astype(np.uint32), np.where(turned[group], -signs, signs), moved), name, turned


def merge_between(groups: Groups, one: int, other: int, sign: int) -> tuple[int, int, int] | None:
    """The merge that gives two vertices signs of this product, or None if they are in one group."""
    kept, gone = sorted((int(groups.group[one]), int(groups.group[other])))
    return None if kept == gone else (kept, gone, int(sign * groups.sign[one] * groups.sign[other]))
