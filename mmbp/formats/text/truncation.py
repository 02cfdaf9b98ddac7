"""The one cut that no count reveals: inside the last number of a file."""

import re
from collections.abc import Sequence

from mmbp.formats.options import quote
from mmbp.formats.text.source import Rows, Source
from mmbp.problem.errors import InputError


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
    if _breaks_pattern(last, column) or _breaks_pattern(last, weights or column):
        raise InputError(
            f"line {len(source.lines)}: the file seems truncated inside {quote(last)};"
            " if that number is whole, end the line"
        )
    if len(last.lstrip("-")) < max(len(field.lstrip("-")) for field in column):
        source.note(f"the last line has no line end; check that {quote(last)} is not cut short")


def _breaks_pattern(last: str, others: Sequence[str]) -> bool:
    """Whether the others all have the same number of decimals, or of digits, and `last` has fewer."""
    if last[-1] in ".," and not any(other[-1] in ".," for other in others):
        return True
    shapes = {_shape(other) for other in others}
    if len(shapes) != 1:
        return False
    (shape,) = shapes
    # A zero that pads the decimals shows a fixed format sooner than the count alone does.
    padded = shape[0] and any(other.endswith("0") for other in others)
    return _shape(last) < shape and len(others) >= (5 if padded else 20)


def _shape(number: str) -> tuple[bool, int]:
    *whole, tail = re.split("[.,]", number.lstrip("+-"))
    return bool(whole), len(tail)
