"""Weights that differ only by the rounding of floats, such as 0.3 and 0.30000000000000004."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_AGREEMENT = 10**12  # two weights are alike if they differ by less than one part in so many
_NEAR_ZERO = 10**15  # what cancellation leaves of a zero, as a part of the largest weight


def alike(one: NDArray[Any], other: NDArray[Any], decimals: int) -> NDArray[np.bool_]:
    """For each weight, in units of 10 ** -decimals, whether the two are equal but for noise."""
    same: NDArray[np.bool_] = one == other
    if same.all() or not decimals:
        return same
    largest = np.broadcast_to(np.abs(one).max(axis=0), one.shape)[~same].astype(object)
    a, b = one[~same].astype(object), other[~same].astype(object)
    gap = np.abs(a - b)
    close = (gap * _AGREEMENT <= np.abs(a)) | ((a * b <= 0) & (gap * _NEAR_ZERO <= largest))
    both_whole = (a % 10**decimals == 0) & (b % 10**decimals == 0)  # counts, however large, have no noise
    same[~same] = close & ~both_whole
    return same


def plainer(one: NDArray[Any], other: NDArray[Any]) -> NDArray[Any]:
    """Of each two weights, the one with fewer digits, whichever was listed first."""
    chosen, differing = one.copy(), one != other
    pairs = zip(one[differing].tolist(), other[differing].tolist(), strict=True)
    chosen[differing] = [min(pair, key=lambda units: (len(str(abs(units)).rstrip("0")), units)) for pair in pairs]
    return chosen
