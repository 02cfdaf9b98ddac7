"""Numbers as people write them: decimal marks, digit groups and minus signs."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mmbp.formats.options import counted, quote
from mmbp.formats.text.source import Rows, Source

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


def is_number(text: str) -> bool:
    return any(spelling.fullmatch(text) for spelling in _SPELLINGS.values())


def is_zero(text: str) -> bool:
    return is_number(text) and not text.lower().partition("e")[0].strip(f"+-{_MINUS}.,0")


def is_plain_number(text: str) -> bool:
    """Whether `text` is a finite number as programs write it."""
    plain = text == text.translate(_TO_PLAIN["point"]) and _SPELLINGS["point"].fullmatch(text)
    return bool(plain) and math.isfinite(float(text))


def respell(rows: Rows, width: int, mark: str, names: Sequence[str]) -> Rows:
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
    """Each distinct field that has a comma or a point, with the row where it first stands."""
    seen = set()
    for row in range(len(rows)):
        for field in rows.fields(row):
            if ("," in field or "." in field) and field not in seen:
                seen.add(field)
                yield row, field


def _all_have_points(rows: Rows) -> bool:
    return all("." in field for row in range(len(rows)) for field in rows.fields(row))
