"""The one form that every problem in more than two parts takes inside the engine."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from mmbp.engine.form import Form
from mmbp.problem.arrays import Ints, PartOf
from mmbp.problem.instance import Instance, common_divisor, edge_sums

FREE = -1


@dataclass(frozen=True, eq=False, kw_only=True)
class PartsForm:
    """Give each vertex a part, so that the smallest of the sums over the edges between parts is largest.

    Attributes:
        least, most: What each part may hold. Either every size is given, or all parts have the same range.
        pin: The part in which each vertex must stay, or FREE.
        twin: For each part, the last one before it with which it is interchangeable, or -1.
        granule: Every sum is a multiple of it.
    """

    n: int
    edges: Ints
    weights: Ints
    least: Ints
    most: Ints
    pin: Ints
    twin: Ints
    granule: int

    @classmethod
    def of(cls, instance: Instance) -> "PartsForm":
        problem, n = instance.problem, instance.n
        least, most = np.array(problem.size_ranges(n), np.int64).T.copy()
        pin, twin = np.full(n, FREE), np.full(problem.parts, -1)
        for vertex, part in problem.pins:
            pin[vertex] = part
        for group in problem.interchangeable_parts(n):
            for earlier, later in pairwise(group):
                twin[later] = earlier
        return cls(
            n=n,
            edges=instance.edges,
            weights=np.require(-instance.weights if problem.minimise else instance.weights, np.int64, ("C", "W")),
            least=least,
            most=most,
            pin=pin,
            twin=twin,
            granule=max(1, common_divisor(instance.weights)),
        )

    @property
    def m(self) -> int:
        return len(self.edges)

    @property
    def dimension(self) -> int:
        return int(self.weights.shape[1])

    @property
    def parts(self) -> int:
        return len(self.most)

    @cached_property
    def free(self) -> Ints:
        """The vertices that are not pinned."""
        return np.flatnonzero(self.pin == FREE)

    @property
    def sizes_matter(self) -> bool:
        return bool((self.most < self.n).any())

    @property
    def sizes_are_exact(self) -> bool:
        """Whether all answers have the same sizes, in some order."""
        return bool((self.most - self.least <= 1).all())

    def pinned_sizes(self) -> Ints:
        return np.bincount(self.pin[self.pin != FREE], minlength=self.parts)

    def most_uneven_sizes(self) -> Ints:
        """The allowed sizes with the largest sum of squares, if nothing were pinned."""
        room = self.most - self.least
        sizes: Ints = self.least + np.clip(self.n - self.least.sum() - (np.cumsum(room) - room), 0, room)
        return sizes

    def sums(self, part_of: PartOf) -> Ints:
        return edge_sums(self.edges, self.weights, part_of, np.not_equal)

    def mended(self, part_of: PartOf, rng: np.random.Generator) -> PartOf:
        """An allowed answer near any other: pinned vertices go to their parts, and as few others as need be move."""
        part_of = np.where(self.pin == FREE, part_of, self.pin).astype(np.uint8)
        sizes = np.bincount(part_of, minlength=self.parts)
        fewest, wanted = np.maximum(self.least, self.pinned_sizes()), np.clip(sizes, self.least, self.most)
        for part in rng.permutation(self.parts):
            wanted[part] = np.clip(wanted[part] + self.n - wanted.sum(), fewest[part], self.most[part])
        if (surplus := sizes - wanted).any():
            leaving = [
                rng.choice(self.free[part_of[self.free] == part], surplus[part], replace=False)
                for part in np.flatnonzero(surplus > 0)
            ]
            part_of[np.concatenate(leaving)] = np.repeat(np.arange(self.parts), np.maximum(-surplus, 0))
        return part_of

    def any_answer(self, rng: np.random.Generator) -> PartOf:
        return self.mended(rng.integers(self.parts, size=self.n, dtype=np.uint8), rng)

    def in_two_parts(self) -> Form:
        """The same weights as a bisection or a cut, for all that reads only weights: statistics, arcs and mixes."""
        return Form(
            n=self.n,
            edges=self.edges,
            weights=self.weights,
            offsets=np.zeros(self.dimension, np.int64),
            size=np.full(self.n, int(self.sizes_are_exact)),
            slack=self.n % 2 if self.sizes_are_exact else 0,
            granule=self.granule,
        )
