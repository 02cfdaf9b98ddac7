"""Whole numbers. Single ones are Python's, which have no limit. Arrays have 64 bits, so their sums are guarded."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
Floats = NDArray[np.float64]

ROOM = 2**55
"""What an array of weights may add up to without its signs. No step multiplies that by more than 64."""


class RejectedError(Exception):
    """The certificate does not show what it claims."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise RejectedError(otherwise)


def magnitude(numbers: Ints) -> int:
    """The exact sum without signs, taken in two halves of 32 bits."""
    sizes = np.abs(numbers)
    return (int((sizes >> 32).sum()) << 32) + int((sizes & 0xFFFFFFFF).sum())


def guard(total: float) -> None:
    require(total < ROOM, "its numbers are too large")


def times_power(number: Any, exponent: int) -> Any:
    """A number, or an array, times 2 ** exponent, rounded up."""
    return number << exponent if exponent >= 0 else -(-number >> -exponent)


class Scale:
    """A leaf's mix of the coordinates, in units so fine that everything in the leaf adds up to about 2 ** 53.

    Attributes:
        weights: One weight a pair, rounded up.
        goal: What their cut reaches, if each coordinate's reaches its own goal.
    """

    def __init__(self, rows: Ints, goals: list[int], mix: Floats, decimals: int, multipliers: float) -> None:
        """`rows` has a row a coordinate. `multipliers` is about what else must fit, in the units of the file."""
        require(mix.min() >= 0 and mix.max() > 0, "its mix has a negative share, or no positive one")
        used = np.flatnonzero(mix)
        spare = 62 - max(magnitude(rows[row]) for row in used).bit_length()
        share_bits, kind = (min(spare, 52), np.int64) if spare >= 30 else (52, np.object_)
        shares = [int(share / mix.sum() * 2**share_bits) for share in mix[used]]
        shares[shares.index(max(shares))] += 2**share_bits - sum(shares)
        mixed = np.array(shares, kind) @ rows[used].astype(kind)
        goal = sum(share * goals[row] for share, row in zip(shares, used, strict=True))
        total = 1 + (int(np.abs(mixed).sum()) + abs(goal)) / 2**share_bits + multipliers * 10**decimals
        bits = 53 - math.frexp(total)[1]
        self.weights: Ints = times_power(mixed, bits - share_bits).astype(np.int64)
        self.goal: int = -times_power(-goal, bits - share_bits)
        self._factor = 2.0**bits * 10**decimals

    def whole(self, suggested: Floats) -> Ints:
        guard(np.abs(suggested).max(initial=0) * self._factor)
        rounded: Ints = np.rint(suggested * self._factor).astype(np.int64)
        guard(magnitude(rounded))
        return rounded
