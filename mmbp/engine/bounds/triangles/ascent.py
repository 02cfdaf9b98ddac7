"""The semidefinite bound of one node on the way to its best prices."""

import math
from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.matrix import Merged, merge
from mmbp.engine.bounds.objective import ROUNDOFF, Objective
from mmbp.engine.bounds.relaxation import Groups, Skeleton, merged_groups
from mmbp.engine.bounds.triangles.dual import Dual
from mmbp.engine.bounds.triangles.inequalities import Triangles, corners_of, gathered, no_triangles, renamed, violated
from mmbp.engine.bounds.triangles.pairs import RANK_STEP, Pace, advance, find_pairs, inner_products, priced
from mmbp.engine.bounds.vectors import descend, ungrouped
from mmbp.engine.kernels.lanes import padded
from mmbp.problem.arrays import Floats

# Tuned on 500_1k and 1k_1.5k at k = 1, 3 and 20, and on the sparse graphs of the Biq Mac library.
_PACE = 0.0018  # of a price, times the weights at its triangle's corners
_INERTIA = 0.6  # of a vector, times the paces of its triangles
_VIOLATION = 0.005  # the least that makes a triangle worth a price
_NEW_A_GROUP = 6  # triangles of one renewal
_RANK, _RANK_WITH_TRIANGLES = 0.7, 2.8  # times the root of the order: a little above the rank of the optimum
_SEPARATION_WORK = 2e8  # triples that one renewal looks at


class Point(NamedTuple):
    """Where an ascent stands, and where that of a child starts."""

    groups: Groups
    triangles: Triangles
    damping: float


def first_point(n: int, seed: int) -> Point:
    return Point(ungrouped(n, _rank(_RANK, n), seed), no_triangles(), 1.0)


def widened(point: Point, rng: np.random.Generator) -> Point:
    """The first point with the longer vectors that triangles need. With too few entries their prices never settle."""
    n, old = len(point.groups.group), point.groups.vectors
    vectors = np.pad(old, ((0, 0), (0, _rank(_RANK_WITH_TRIANGLES, n) - old.shape[1])))
    vectors[:n] += rng.normal(scale=0.1 / math.sqrt(vectors.shape[1]), size=vectors[:n].shape)
    vectors[:n] /= np.linalg.norm(vectors[:n], axis=1, keepdims=True)
    return point._replace(groups=point.groups._replace(vectors=vectors))


def _rank(factor: float, n: int) -> int:
    return RANK_STEP * math.ceil(factor * math.sqrt(n) / RANK_STEP)


def joined(point: Point, kept: int, gone: int, sign: int) -> Point:
    """The point at which group `gone` has `sign` times the side of `kept`."""
    groups, name, turned = merged_groups(point.groups, kept, gone, sign)
    return Point(groups, renamed(point.triangles, name, turned), max(1.0, 0.8 * point.damping))


class Ascent:
    """Improves the vectors of a point in place, and the prices of triangles on its groups."""

    def __init__(self, skeleton: Skeleton, point: Point, objective: Objective, rng: np.random.Generator) -> None:
        self._groups, self._triangles, self.damping = point
        self._rng = rng
        group, sign = point.groups.group.astype(np.int64), point.groups.sign
        self.count = count = int(group.max()) + 1
        tails, heads = group[skeleton.tails], group[skeleton.heads]
        self._between, self._sign = tails != heads, sign[skeleton.tails] * sign[skeleton.heads]
        codes = (np.minimum(tails, heads) * count + np.maximum(tails, heads))[self._between]
        distinct, self._pair_of = np.unique(codes, return_inverse=True)
        lower, upper = np.array(np.divmod(distinct, count), np.uint32)
        self._edges = Skeleton(count, lower, upper, 1.0 * np.bincount(group, sign * skeleton.size), skeleton.slack)
        self.aim_at(objective)
        self._scale = self._scales()
        self._lay_out()

    @property
    def point(self) -> Point:
        return Point(self._groups, self._triangles, self.damping)

    def aim_at(self, objective: Objective) -> None:
        """Take an objective on the skeleton's edges as the one to bound."""
        self._objective = self._on_groups(objective)

    def renew(self) -> None:
        """Drop the triangles that have no price, and add violated ones on the pairs in use."""
        vectors, (_, tails, heads, _, _) = self._groups.vectors, self._pairs.skeleton
        products = vectors[: self.count] @ vectors[: padded(self.count)].T
        if len(tails) > (affordable := int(_SEPARATION_WORK / self.count)):
            chosen = np.sort(self._rng.choice(len(tails), affordable, replace=False))
            tails, heads = tails[chosen], heads[chosen]
        new = violated(products, tails, heads, _VIOLATION, int(_NEW_A_GROUP * self.count))
        keys, prices = self._triangles
        kept = prices > 0
        self._triangles = gathered(np.append(keys[kept], new), np.pad(prices[kept], (0, len(new))))
        self._lay_out()

    def advance(self, steps: int) -> None:
        prices, vectors = self._triangles.prices, self._groups.vectors
        advance(self._pairs, self._objective.weights, vectors, self._products, prices, self._sums, self._pace, steps)
        self._steps += steps

    def settle(self, sweeps: int) -> None:
        """Move random vectors to where the prices hold them."""
        self._sweep(priced(self._pairs, self._objective, self._triangles.prices), self._groups.vectors, sweeps)
        self._lay_out()

    def cut(self) -> Floats:
        """How far the vectors cut each edge of the skeleton."""
        products = np.ones(len(self._sign))
        products[self._between] = self._products[self._pair_of]
        return (1 - self._sign * products) / 2

    def dual(self, objective: Objective, sweeps: int) -> Dual:
        """The multipliers for an objective, with the mean prices since the last renewal, which are steadier."""
        pairs, vectors = self._pairs, self._groups.vectors.copy()
        prices = self._sums / np.float32(max(self._steps, 1))
        whole = priced(pairs, self._on_groups(objective), prices)
        merged = merge(
            pairs.skeleton, Groups(np.arange(self.count, dtype=np.uint32), np.ones(self.count), vectors), whole
        )
        return Dual(
            merged, vectors, self._polish(merged, whole, vectors, sweeps), Triangles(self._triangles.keys, prices)
        )

    def _polish(self, merged: Merged, objective: Objective, vectors: Floats, sweeps: int) -> Floats:
        """Let the vectors settle under fixed prices. They and the diagonal returned are in the scale of `merged`."""
        if len(objective.weights) > self.count**2 / 3:  # as quick, and free of a mean that could blur the rest
            vectors[-1] /= merged.scale
            return descend(merged, vectors, sweeps)
        diagonal = self._sweep(objective, vectors, sweeps)
        vectors[-1] /= merged.scale
        return diagonal / merged.scale

    def _sweep(self, objective: Objective, vectors: Floats, sweeps: int) -> Floats:
        none, still = np.zeros(0, np.float32), Pace(self._pace.price, np.zeros(self.count, np.float32))
        return advance(self._pairs, objective.weights, vectors, self._products.copy(), none, none, still, sweeps)

    def _on_groups(self, objective: Objective) -> Objective:
        signed = objective.weights * self._sign
        weights = np.bincount(self._pair_of, signed[self._between], len(self._edges.tails)).astype(np.float64)
        margin = 8 * ROUNDOFF * (len(signed) + 2) * (abs(objective.constant) + np.abs(signed).sum())
        return Objective(weights, float(objective.constant - signed[self._sign < 0].sum() + margin))

    def _scales(self) -> Floats:
        """The length of each group's row of weights, less their mean."""
        count, tails, heads, _, _ = self._edges
        weights = self._objective.weights
        squares = np.bincount(np.append(tails, heads), np.tile(weights**2, 2), count)
        sums = np.bincount(np.append(tails, heads), np.tile(weights, 2), count)
        lengths: Floats = np.sqrt(np.maximum(squares - sums**2 / count, 1e-12))
        typical = np.sqrt(np.mean(lengths**2))
        return lengths.clip(min=0.01 * typical)

    def _lay_out(self) -> None:
        corners, bits = corners_of(self._triangles.keys)
        self._pairs = find_pairs(self._edges, corners, bits)
        vectors, (_, tails, heads, _, _) = self._groups.vectors, self._pairs.skeleton
        self._products = inner_products(vectors, tails, heads)
        pace = 3 * _PACE / math.sqrt(self.damping) / ((1 / self._scale)[corners] @ np.ones(3))
        inertia = _INERTIA * self.damping * np.bincount(corners.ravel(), np.repeat(pace, 3), self.count)
        self._pace = Pace(pace.astype(np.float32), inertia.astype(np.float32))
        self._sums, self._steps = np.zeros(len(corners), np.float32), 0
