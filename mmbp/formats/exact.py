"""Arrays of decimal numbers, held exactly as integers and a scale."""

from collections.abc import Sequence
from decimal import ROUND_05UP, Context, Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmbp.problem.arrays import Floats
from mmbp.problem.errors import InputError
from mmbp.problem.limits import MAX_DECIMALS, MAX_TOTAL_WEIGHT

FLOAT_DIGITS = 15  # so many significant digits always survive a trip through a float

_ROWS_A_CHUNK = 1 << 12
_WIDE = Context(prec=400)  # digits enough for the largest float at the finest scale
_FINEST = Decimal(f"1e-{MAX_DECIMALS + 2}")


class Exact(NamedTuple):
    """A row of numbers an edge, in units of 10 ** -decimals: 64-bit integers, or Python's where needed."""

    units: NDArray[Any]
    decimals: int


def ones(count: int) -> Exact:
    return Exact(np.ones((count, 1), np.int64), 0)


def from_floats(values: Floats) -> Exact | None:
    """The short decimals that these floats stand for, or None if they need too many digits to be sure."""
    largest = float(np.abs(values).max(initial=0))
    for decimals in range(23):  # the powers of ten that a float holds exactly
        scale = 10.0**decimals
        if largest * scale >= 10**FLOAT_DIGITS:
            break
        # The first row rules out most scales at no cost.
        if all(np.array_equal(np.rint(part * scale) / scale, part) for part in (values[:1], values)):
            return Exact(np.rint(values * scale).astype(np.int64), decimals)
    return None


def from_texts(rows: Sequence[Sequence[str]]) -> Exact:
    """Finite numerals, digit for digit."""
    numbers = [_meant(text) for row in rows for text in row]
    decimals = max(0, -min(int(number.as_tuple().exponent) for number in numbers))
    units = np.array([int(number.scaleb(decimals, _WIDE)) for number in numbers], object)
    return Exact(with_room(units, 1).reshape(len(rows), -1), decimals)


def _meant(text: str) -> Decimal:
    number = _WIDE.create_decimal(text)
    if len(text) > FLOAT_DIGITS and number != number.to_integral_value():
        # A float printed in full, like 3.899999999999999911, stands for its shortest spelling, 3.9.
        nearest = float(text)
        if Context(prec=len(number.as_tuple().digits)).create_decimal(nearest) == number:
            number = Decimal(repr(nearest))
    # This rounding never makes a last digit of 0, so `fit` still sees that digits were lost.
    return number.quantize(_FINEST, ROUND_05UP, _WIDE).normalize(_WIDE)


def with_room(units: NDArray[Any], factor: int) -> NDArray[Any]:
    """The same integers, in a type that holds `factor` times any of them."""
    largest = max(int(units.max(initial=1)), -int(units.min(initial=0)))
    return units.astype(np.int64 if largest * factor < 2**63 else object, copy=False)


def join(parts: Sequence[Exact], axis: int) -> Exact:
    """Concatenate at the finest of the scales."""
    decimals = max(part.decimals for part in parts)
    factors = [10 ** (decimals - part.decimals) for part in parts]
    scaled = [
        part.units if factor == 1 else with_room(part.units, factor) * factor
        for part, factor in zip(parts, factors, strict=True)
    ]
    return Exact(np.concatenate(scaled, axis), decimals)


def trimmed(weights: Exact) -> Exact:
    """The same weights at the coarsest scale that holds them."""
    divisor = int(np.gcd.reduce(weights.units, axis=None))
    zeros = max(count for count in range(weights.decimals + 1) if divisor % 10**count == 0) if divisor else 0
    return Exact(weights.units // 10**zeros, weights.decimals - zeros)


def fit(weights: Exact) -> tuple[Exact, bool]:
    """The weights with as many decimals as the limits allow, and whether that changed any of them."""
    units = with_room(weights.units, 2 * len(weights.units))
    total = _total(units)
    for decimals in range(min(weights.decimals, MAX_DECIMALS), -1, -1):
        step = 10 ** (weights.decimals - decimals)
        if total > MAX_TOTAL_WEIGHT * step:
            continue
        if step == 1:
            return Exact(units.astype(np.int64, copy=False), decimals), False
        units = units.astype(object)
        rounded = (np.sign(units) * ((np.abs(units) + step // 2) // step)).astype(np.int64)
        if _total(rounded) <= MAX_TOTAL_WEIGHT:
            return Exact(rounded, decimals), bool((units % step).any())
    size = Decimal(total).scaleb(-weights.decimals)
    raise InputError(
        f"the weights are too large: those of one column add up to {size:.3g},"
        f" past the limit of {MAX_TOTAL_WEIGHT:.3g}; use a larger unit"
    )


def _total(units: NDArray[Any]) -> int:
    """The largest sum of the absolute values in a column."""
    starts = range(0, len(units), _ROWS_A_CHUNK)
    return int(np.max(sum(np.abs(units[start : start + _ROWS_A_CHUNK]).sum(axis=0) for start in starts)))
