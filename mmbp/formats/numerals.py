"""Rows of numbers as people write them: decimal marks, digit groups, and a last number cut short."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mmbp.formats import exact
from mmbp.formats.exact import Exact
from mmbp.formats.options import counted, quote
from mmbp.formats.source import Rows, Source
from mmbp.problem.arrays import Floats
from mmbp.problem.errors import InputError

_NUMBERS_A_CHUNK = 1 << 16
_GROUPING = " '\u2019\u00a0\u2009\u202f"
_MINUS = "\u2212"


def _spelling(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d{{0,2}}([{group}{_GROUPING}]\d{{3}})+)"
    return re.compile(rf"[-+{_MINUS}]?({whole}([{mark}]\d*)?|[{mark}]\d+)([eE][-+]?\d+)?", re.ASCII)


_SPELLINGS = {"point": _spelling(".", ","), "comma": _spelling(",", ".")}
_TO_PLAIN = {
    "point": str.maketrans(_MINUS, "-", "," + _GROUPING),
    "comma": str.maketrans(_MINUS + ",", "-.", "." + _GROUPING),
}
_TO_SHAPE = bytes.maketrans(b"123456789E", b"000000000e")


def is_number(text: str) -> bool:
    return any(spelling.fullmatch(text) for spelling in _SPELLINGS.values())


def is_plain_number(text: str) -> bool:
    """Whether `text` is a finite number as programs write it."""
    plain = text == text.translate(_TO_PLAIN["point"]) and _SPELLINGS["point"].fullmatch(text)
    return bool(plain) and math.isfinite(float(text))


def parse_rows(
    rows: Rows, width: int, mark: str, *, vertices: int = 0, names: Sequence[str] = ()
) -> tuple[Floats, Exact]:
    """The first `vertices` fields of rows that have `width`, and the other fields as exact weights."""
    leading = [np.empty((0, vertices))]
    weights = [Exact(np.empty((0, width - vertices), np.int64), 0)]
    step = _NUMBERS_A_CHUNK // width
    for start in range(0, len(rows), step):
        chunk = rows[start : start + step]
        values = _floats(chunk, width) if mark == "point" else None
        if values is None:
            chunk = _respelled(chunk, width, mark, names)
            values = np.loadtxt(chunk.texts, ndmin=2)
        leading.append(values[:, :vertices].copy())
        short = exact.from_floats(values[:, vertices:]) if _floats_suffice(chunk) else None
        weights.append(short or exact.from_texts([text.split()[vertices:] for text in chunk.texts]))
    return np.concatenate(leading), exact.join(weights, axis=0)


def _floats(rows: Rows, width: int) -> Floats | None:
    try:
        values = np.loadtxt(rows.texts, delimiter=rows.separator, comments=None, ndmin=2)
    except ValueError:
        return None
    return values if values.shape == (len(rows), width) and np.isfinite(values).all() else None


def _floats_suffice(rows: Rows) -> bool:
    """Whether no number has too many digits for a float, or is so small that a float would lose it."""
    shapes = " ".join(rows.texts).encode().translate(_TO_SHAPE, b".")
    return b"0" * (exact.FLOAT_DIGITS + 1) not in shapes and not (b"e" in shapes and b"e-000" in shapes)


def _respelled(rows: Rows, width: int, mark: str, names: Sequence[str]) -> Rows:
    """The rows in plain notation. This is the slow path, which also finds what is wrong and where."""
    texts = []
    for row in range(len(rows)):
        fields = rows.fields(row)
        if len(fields) != width:
            raise rows.error(row, f"{counted(len(fields), 'field')} where the other rows have {width}")
        plain = [field.translate(_TO_PLAIN[mark]) for field in fields]
        for column, field in enumerate(fields):
            if not _SPELLINGS[mark].fullmatch(field):
                cause = f"lacks the decimal {mark} (see --decimal)" if is_number(field) else "is not a number"
            elif math.isinf(float(plain[column])):
                cause = "is too large"
            else:
                continue
            place = f" in column {quote(names[column])}" if names else ""
            raise rows.error(row, f"{quote(field)}{place} {cause}")
        texts.append(" ".join(plain))
    return replace(rows, texts=texts, separator=None)


def decimal_mark(source: Source, rows: Rows, *, semicolons: bool = False) -> str:
    """The mark that the first telling number shows: `1,5` tells, and `1,500` does not."""
    if source.options.decimal:
        return source.options.decimal
    if not semicolons and not any("," in text for text in rows.texts):
        return "point"
    doubts: dict[str, tuple[int, str]] = {}
    for row, field in _marked_fields(rows):
        marks = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(field)]
        if len(marks) == 1:
            return marks[0]
        if marks:
            doubts.setdefault("comma" if "," in field else "point", (row, field))
    if not doubts:
        return "point"
    mark, (row, field) = min(doubts.items())
    # Semicolons are there to free the comma for decimals. Points in every number are hardly thousands.
    if semicolons and len(doubts) == 1 and (mark == "comma" or _all_have_points(rows)):
        source.note(f"{quote(field)} is read with a decimal {mark}; --decimal overrules")
        return mark
    raise rows.error(row, f"{quote(field)} may be a decimal or thousands: give --decimal comma or point")


def _marked_fields(rows: Rows) -> Iterator[tuple[int, str]]:
    for row in range(len(rows)):
        yield from ((row, field) for field in rows.fields(row) if "," in field or "." in field)


def _all_have_points(rows: Rows) -> bool:
    return all("." in field for row in range(len(rows)) for field in rows.fields(row))


def check_ending(source: Source, rows: Rows, *, vertices: int = 0) -> None:
    """Refuse a file that stops inside its last number, as far as the numbers before it can tell."""
    if len(rows) < 2 or rows.numbers[-1] != len(source.lines):
        return
    last = rows.fields(-1)[-1]
    if not source.lines[-1].endswith(last):
        return
    recent = [rows.fields(row) for row in range(max(0, len(rows) - 200), len(rows))]
    column = [fields[-1] for fields in recent[:-1]]
    weights = [field for fields in recent for field in fields[vertices:]][:-1]
    if _breaks_pattern(last, column) or _breaks_pattern(last, weights):
        raise InputError(
            f"line {len(source.lines)}: the file seems truncated inside {quote(last)};"
            " if that number is whole, end the line"
        )
    if len(last.lstrip("-")) < max(len(field.lstrip("-")) for field in column):
        source.note(f"the last line has no line end; check that {quote(last)} is not cut short")


def _breaks_pattern(last: str, others: Sequence[str]) -> bool:
    """Whether the others all have the same number of decimals, or of digits, and `last` has fewer."""
    shapes = {_shape(other) for other in others}
    if len(shapes) != 1:
        return False
    (shape,) = shapes
    # A padding zero, or a mark with nothing after it, is more than a few numbers do by chance.
    padded = shape[0] and (last[-1] in ".," or any(other.endswith("0") for other in others))
    return _shape(last) < shape and (len(others) >= 20 or (padded and len(others) >= 3))


def _shape(number: str) -> tuple[bool, int]:
    *whole, tail = re.split("[.,]", number.lstrip("+-"))
    return bool(whole), len(tail)
