"""What is asked of a graph."""

import hashlib
import math
from collections.abc import Set
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

FEATURES = {
    "cut": "--problem cut",
    "cover": "--problem cover",
    "sizes": "--sizes",
    "imbalance": "--imbalance",
    "minimise": "--minimise",
    "fix": "--fix",
    "parts": "more than two parts",
}
"""The ways in which a problem can differ from the plain bisection, each with what a message calls it."""


def describe_features(features: Set[str]) -> str:
    return " and ".join(words for feature, words in FEATURES.items() if feature in features)


class SizeRange(NamedTuple):
    """The fewest and the most vertices that a part may hold."""

    least: int
    most: int


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Which answers are allowed, which edges count, and whether the sums are to be large or small.

    The constructor trusts its arguments: `request.Request` checks what a user wrote. Parts count from 0 here.

    Attributes:
        name: "bisection" for parts of equal or given sizes, "cut" for parts of any size, or "cover", where
            the edges that touch part 0 count instead of those between the parts.
        parts: How many parts there are.
        sizes: The size of each part, if they are given.
        imbalance: By how many per cent a part may pass the equal share.
        choose: For "cover", the size of part 0.
        minimise: Whether the largest sum is to be small, instead of the smallest sum large.
        pins: Sorted pairs of a vertex and the part in which it must stay.
    """

    name: str = "bisection"
    parts: int = 2
    sizes: tuple[int, ...] | None = None
    imbalance: Decimal | None = None
    choose: int | None = None
    minimise: bool = False
    pins: tuple[tuple[int, int], ...] = ()

    @property
    def sense(self) -> int:
        """1 or -1: times this, a better value is a larger one and a tighter bound a smaller one."""
        return -1 if self.minimise else 1

    @property
    def covers(self) -> bool:
        """Whether the edges inside part 0 count too."""
        return self.name == "cover"

    def describe(self, *, mark_pins: bool = True) -> str:
        """A short line such as "cut, minimised, 3 pins 9f2c41d7". With that mark it tells any two problems apart."""
        words = [self.name]
        if self.sizes:
            words.append(f"sizes {'+'.join(map(str, self.sizes))}")
        elif self.parts != 2:
            words.append(f"{self.parts} parts")
        if self.imbalance is not None:
            words.append(f"imbalance {self.imbalance.normalize():f} %")
        if self.choose is not None:
            words.append(f"{self.choose} chosen")
        if self.minimise:
            words.append("minimised")
        if self.pins:
            listed = " ".join(f"{vertex}:{part}" for vertex, part in self.pins)
            mark = f" {hashlib.sha256(listed.encode()).hexdigest()[:8]}" if mark_pins else ""
            words.append(f"{len(self.pins)} pin{'s' * (len(self.pins) != 1)}{mark}")
        return ", ".join(words)

    @property
    def features(self) -> frozenset[str]:
        """Those of FEATURES that a solver must know to take this problem."""
        present = {
            self.name: self.name != "bisection",
            "sizes": self.sizes is not None,
            "imbalance": self.imbalance is not None,
            "minimise": self.minimise,
            "fix": bool(self.pins),
            "parts": self.parts > 2,
        }
        return frozenset(filter(present.get, present))

    def size_ranges(self, n: int) -> tuple[SizeRange, ...]:
        """What each part may hold of n vertices."""
        sizes = self.sizes if self.choose is None else (self.choose, n - self.choose)
        if sizes:
            return tuple(SizeRange(size, size) for size in sizes)
        share = -(-n // self.parts)
        if self.name == "cut":
            least, most = 0, n
        elif self.imbalance is None:
            least, most = n // self.parts, share
        else:
            most = min(n, math.floor(share * (1 + Fraction(self.imbalance) / 100)))
            least = max(0, n - (self.parts - 1) * most)
        return (SizeRange(least, most),) * self.parts

    def interchangeable_parts(self, n: int) -> list[list[int]]:
        """The parts in groups, within which renaming them turns any answer into one that is as good."""
        special = {part for _, part in self.pins} | ({0} if self.covers else set())
        groups: dict[SizeRange | int, list[int]] = {}
        for part, sizes in enumerate(self.size_ranges(n)):
            groups.setdefault(part if part in special else sizes, []).append(part)
        return list(groups.values())


BISECTION = Problem()
"""The paper's problem, which is asked unless another is."""
