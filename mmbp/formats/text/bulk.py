"""Many rows of numbers at once, each chunk by the fastest route that is exact for it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmbp.formats import exact
from mmbp.formats.exact import Exact
from mmbp.formats.text.numerals import respell
from mmbp.formats.text.source import Rows
from mmbp.problem.arrays import Floats

_NUMBERS_A_CHUNK = 1 << 15
_TO_SHAPE = bytes.maketrans(b"123456789E", b"000000000e")
_SWAP_MARKS = str.maketrans(",.", ".,")
_POWERS = np.array([10**power for power in range(exact.FLOAT_DIGITS + 1)], np.float64)


def parse_rows(
    rows: Rows, width: int, mark: str, *, vertices: int = 0, names: Sequence[str] = ()
) -> tuple[Floats, Exact]:
    """The first `vertices` fields of rows that have `width`, and the other fields as exact weights."""
    leading: list[Floats] = [np.empty((0, vertices))]
    weights = [Exact(np.empty((0, width - vertices), np.int64), 0)]
    step = _NUMBERS_A_CHUNK // width
    for start in range(0, len(rows), step):
        chunk = written = rows[start : start + step]
        if mark == "comma":
            chunk = replace(written, texts=[text.translate(_SWAP_MARKS) for text in written.texts])
        values, faithful = _floats(chunk, width)
        if values is None:
            chunk = respell(written, width, mark, names)
            values, faithful = _floats(chunk, width)
            assert values is not None
        leading.append(values[:, :vertices].copy())
        short = exact.from_floats(values[:, vertices:]) if faithful or width == vertices else None
        weights.append(short or exact.from_texts([text.split()[vertices:] for text in chunk.texts]))
    return np.concatenate(leading), exact.join(weights, axis=0)


def _floats(rows: Rows, width: int) -> tuple[Floats | None, bool]:
    """The values if all is well, and whether floats hold every digit of them."""
    data = "\n".join([*rows.texts, ""]).encode()
    shapes = data.translate(_TO_SHAPE, b".")
    faithful = b"0" * (exact.FLOAT_DIGITS + 1) not in shapes
    plain = faithful and not shapes.translate(None, b"0- \t\n") and b"0" in shapes and b".-" not in data
    try:
        values = _plain_decimals(data, rows.separator) if plain else _load(rows.texts, rows.separator, float)
    except ValueError:
        return None, False
    if values.shape != (len(rows), width) or not np.isfinite(values).all():
        return None, False
    return values, plain or (faithful and b"e-000" not in shapes)


def _plain_decimals(data: bytes, separator: str | None) -> Floats:
    """NumPy parses integers several times faster than floats, so the points are taken out and put back."""
    digits = _load(data.translate(None, b".").decode().split("\n"), separator, np.int64)
    characters = np.frombuffer(data, np.uint8)
    blank = characters <= ord(" ")
    is_point = characters == ord(".")
    # In order, each point and the blank that ends each number.
    stops = np.flatnonzero(is_point | (blank & ~np.roll(blank, 1)))
    at_point = is_point[stops]
    after_point = np.roll(at_point, 1)
    if (at_point & after_point).any():
        raise ValueError("two points in a number")
    places = ((np.diff(stops, prepend=0) - 1) * after_point)[~at_point]
    values: Floats = digits / _POWERS[places].reshape(digits.shape)
    return values


def _load(lines: list[str], separator: str | None, kind: type) -> NDArray[Any]:
    return np.loadtxt(lines, kind, comments=None, delimiter=separator, ndmin=2)
