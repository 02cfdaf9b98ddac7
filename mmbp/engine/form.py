"""The one form that every problem in two parts takes inside the engine. docs/methods/form.md derives it."""

from dataclasses import dataclass

import numpy as np

from mmbp.problem.arrays import Ints, Side
from mmbp.problem.instance import edge_sums


@dataclass(frozen=True, eq=False, kw_only=True)
class Form:
    """Give each vertex a sign x, with `|size . x| <= slack`, so that the smallest of the sums is largest.

    Turning all signs changes nothing. Every vertex has the size 1, or 0 if any sizes are allowed, except the anchor.

    Attributes:
        edges: Each pair once, smaller end first, and those of the anchor last.
        offsets: What each coordinate's sum is before any edge is cut.
        granule: Every sum is a multiple of it.
        anchored: Whether the last vertex is the anchor, which stands for the pins and for unequal sizes.
    """

    n: int
    edges: Ints
    weights: Ints
    offsets: Ints
    size: Ints
    slack: int
    granule: int
    anchored: bool = False

    @property
    def m(self) -> int:
        return len(self.edges)

    @property
    def dimension(self) -> int:
        return len(self.offsets)

    @property
    def sizes_matter(self) -> bool:
        return bool(self.size.any())

    @property
    def sizes_are_exact(self) -> bool:
        """Whether `|size . x|` is the same for every answer, which parity ensures up to a slack of 1."""
        return self.sizes_matter and self.slack <= 1

    def allows(self, side: Side) -> bool:
        return abs(int(self.size @ np.where(side, 1, -1))) <= self.slack

    def opposite_counts(self) -> range:
        """How many vertices may lie opposite the last one."""
        if not self.sizes_matter:
            return range(self.n)
        total = int(self.size.sum())
        return range(max(0, (total - self.slack) // 2), min(self.n - 1, (total + self.slack) // 2) + 1)

    def sums(self, side: Side) -> Ints:
        return self.offsets + edge_sums(self.edges, self.weights, side, np.not_equal)

    def any_side(self, rng: np.random.Generator | None = None) -> Side:
        """An allowed answer from the middle of the sizes: a random one, or one spread evenly over the vertices."""
        counts, others = self.opposite_counts(), self.n - 1
        opposite = counts[(len(counts) - (rng.integers(2) if rng else 0)) // 2]
        spaced = np.diff(np.arange(self.n) * opposite // max(others, 1)) > 0
        return np.append(rng.permutation(spaced) if rng else spaced, False)
