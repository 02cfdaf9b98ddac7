"""Writes the engine's multipliers as leaves, in the instance's vertices and units, and reads them back."""

import math
from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.relaxation import Groups, Multipliers, Relaxation
from mmbp.engine.proof.updates import Decision, Leaf, Path
from mmbp.problem.arrays import Floats, Ints

_SPARE_EFFORT = 4  # times the engine's budget, since a checker's radius is a little larger
_LEAST_EFFORT = 10**6


class Written(NamedTuple):
    """A leaf, and by how much a checker's bound may pass the engine's, in the unit of the relaxation."""

    leaf: Leaf
    tolerance: float = 0.0


class Scribe:
    """`names` has the certificate's number for each vertex of the relaxation, and `digit` is a weight's last digit."""

    def __init__(self, relaxation: Relaxation, names: Ints, digit: float, k: int) -> None:
        self.names, self.unit = names, relaxation.unit * digit
        self._relaxation, self._k = relaxation, k
        self._magnitude = float(relaxation.magnitudes[:k].max())
        self._sizes = float(np.abs(relaxation.skeleton.size).sum())

    def effort(self, budget: int) -> Leaf:
        return {"effort": max(_LEAST_EFFORT, _SPARE_EFFORT * budget)}

    def merged(self, path: Path, members: Ints, kept: int, joined: int, sign: float) -> Path:
        """The path with one more decision: that group `joined` has `sign` times the side of `kept`."""
        one, other = int(self.names[members[kept]]), int(self.names[members[joined]])
        return (*path, Decision(one, other, int(sign < 0)))

    def mix(self, shares: Floats, scale: float = 0.0) -> Written:
        """With digits enough for a matrix of that scale, or else with all."""
        if self._k == 1:
            return Written({})
        bits = 62 - math.frexp(self._magnitude * self._relaxation.unit)[1]  # that a checker may keep of a share
        error = 2.0 ** -(min(bits, 52) - 1 if bits >= 30 else 51)
        if scale and (digits := math.ceil(math.log10(1 + self._magnitude / scale)) + 4) < 15:
            shares, error = shares.round(digits), error + 10.0**-digits
        return Written({"mix": shares.tolist()}, 2 * self._k * error * self._magnitude)

    def matrix(self, multipliers: Multipliers, step: float, entries: int = 0) -> Written:
        """The diagonal and the square, in steps. `entries` is how many others of the matrix are rounded to them."""
        diagonal, square, sizes = np.abs(multipliers.diagonal), multipliers.square, self._sizes
        count = len(diagonal)
        leaf: Leaf = {"unit": step * self.unit, "diagonal": whole_numbers(np.ceil(multipliers.diagonal / step))}
        if square and sizes:
            leaf["square"] = square / step
        of_steps = step * (count / 4 + math.sqrt(entries * count) + 2 * math.sqrt(entries))
        of_factor = count**2 * 2.0**-30 * math.sqrt(diagonal.max() * diagonal.mean())
        total = 2 * self._magnitude + abs(square) * sizes**2 + float(diagonal.sum())
        of_weights = 2.0**-49 * total * (len(self._relaxation.skeleton.tails) + sizes**2)
        return Written(leaf, of_steps + of_factor + of_weights)

    def on_groups(
        self, shares: Floats, multipliers: Multipliers, members: Ints, order: Ints, step: float, entries: int = 0
    ) -> Written:
        """A leaf with a matrix, on groups that have these members with the sign +1 and are decided in this order."""
        mix = self.mix(shares, multipliers.scale)
        matrix = self.matrix(multipliers._replace(diagonal=multipliers.diagonal[order]), step, entries)
        leaf = mix.leaf | matrix.leaf | {"order": self.names[members[order]].tolist()}
        if multipliers.tilt:
            leaf |= {"tilt": multipliers.tilt / step, "pivot": int(self.names[members[multipliers.pivot]])}
        return Written(leaf, mix.tolerance + matrix.tolerance)

    def merges(self, path: Path, core: Ints) -> list[tuple[int, int, int]]:
        """The path's decisions that merge two of these vertices, as their positions and the product of their signs."""
        position = {name: at for at, name in enumerate(self.names[core].tolist())}
        merging = [step for step in path if not step.penalty and step.one in position and step.other in position]
        return [(position[one], position[other], 1 - 2 * apart) for one, other, apart, _ in merging]


def shares_of(leaf: Leaf, otherwise: Floats) -> Floats:
    shares: Floats = np.array(leaf.get("mix", otherwise), np.float64)
    shares /= shares.sum()
    return shares


def step_for(scale: float, bits: int) -> float:
    """A power of two that is so many bits below a scale."""
    return 2.0 ** (math.frexp(scale)[1] - 1 - bits)


def founders(groups: Groups) -> Ints:
    """A vertex of each group with the sign +1, which every group keeps from its start."""
    upright = np.flatnonzero(groups.sign > 0)
    found = np.empty(int(groups.group.max()) + 1, np.int64)
    found[groups.group[upright]] = upright
    return found


def whole_numbers(numbers: Floats) -> list[float]:
    """As integers where they fit, which are shorter to write."""
    listed: list[float] = (numbers.astype(np.int64) if np.abs(numbers).max(initial=0) < 2**62 else numbers).tolist()
    return listed
