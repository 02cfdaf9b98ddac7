"""Where the data of a table begin, and which row names the columns."""

import re
from collections.abc import Sequence
from itertools import islice, pairwise

from mmbp.formats.cells import Row, Sheet
from mmbp.formats.numerals import is_number
from mmbp.formats.options import quote
from mmbp.problem.errors import InputError

_SAMPLE_ROWS = 1000
_NOUN = "(?:node|vertex|person|part|name|id|item|user|employee|member|component|end|endpoint)*"
_END_NAMES = [
    (re.compile(_NOUN + first + _NOUN), re.compile(_NOUN + second + _NOUN))
    for first, second in (("(from|source|src|origin)", "(to|target|dst|dest|destination)"), ("u", "v"))
]
_HEADER_WORDS = re.compile(
    r"(from|to|source|target|src|dst|node|vertex|person|part|name|id|item|user|employee|member|component"
    r"|friend|first|second|left|right|start|end|head|tail|weight|cost|value)+[12ab]?|[uvijw]|v[12]"
)
_NO_VALUE = re.compile(r"[-+]?(nan|inf|infinity)|n/?a|<na>|null|none|#[a-z/0]+[!?]?|[-?.]|", re.IGNORECASE)


def is_word(cell: str) -> bool:
    """Whether the cell is neither a number nor what programs write for lack of one."""
    return not is_number(cell) and not _NO_VALUE.fullmatch(cell)


def holds_numbers(cells: Sequence[str]) -> bool:
    return any(cells) and sum(map(is_number, cells)) >= sum(map(is_word, cells))


def named_ends(names: Sequence[str]) -> list[int]:
    """The columns called from and to, or the like, if there is just one of each."""
    for patterns in _END_NAMES:
        found = [[at for at, name in enumerate(names) if end.fullmatch(_letters(name))] for end in patterns]
        if all(len(columns) == 1 for columns in found):
            return [columns[0] for columns in found]
    return []


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def split_heading(sheet: Sheet) -> tuple[Row | None, list[Row]]:
    """The header if there is one, and the first rows of data."""
    rows = list(islice(sheet, _SAMPLE_ROWS))
    # A lone text is a title. A lone number may be a count or the rest of an edge, and is not passed over.
    while rows and rows[0].filled == 1 and not any(map(is_number, rows[0].cells)):
        del rows[0]
    header = None
    if rows and sheet.source.options.header != "no":
        at = _header_candidate(rows)
        if sheet.source.options.header == "yes" or _is_header(sheet, rows[at], rows[at + 1 :]):
            header, rows = rows[at], rows[at + 1 :]
    if not rows:
        raise InputError("no edges found: expected rows of two vertices and their weights")
    return header, rows


def _header_candidate(rows: list[Row]) -> int:
    """The fullest of the rows above the first weight, or best of all one that says from and to."""
    weighted = (at for at, row in enumerate(rows) if any(map(is_number, row.cells[2:])))
    first = next(weighted, None)
    if first is None:
        first = next((at for at, row in enumerate(rows) if any(map(is_number, row.cells[:1]))), 0)
    if first > 20:
        return 0
    named = [at for at in range(first + 1) if named_ends(rows[at].cells)]
    width = len(rows[first].cells)
    above = [at for at in range(first) if rows[at].filled <= width] or range(first)
    return named[0] if named else max(above, key=lambda at: rows[at].filled, default=0)


def _is_header(sheet: Sheet, row: Row, body: list[Row]) -> bool:
    cells = [cell for cell in row.cells if cell]
    ends, rest = cells[:2], cells[2:]
    familiar = bool(named_ends(cells)) or all(_HEADER_WORDS.fullmatch(_letters(cell)) for cell in ends)
    if not body:
        return not any(map(is_number, rest)) and (familiar or bool(rest))
    numeric = [holds_numbers([other.cell(at) for other in body]) for at in range(len(row.cells))]
    words = [cell for cell, numbers in zip(row.cells, numeric, strict=True) if numbers and is_word(cell)]
    if not row.cells[0] and body[0].cells[0] and len(cells) > 1:
        return True  # above an index column
    if not any(map(is_word, cells)) and all(numeric[:2]):
        # The names that pandas gives to unnamed columns; three of them make a likely first edge.
        doubtful = len(cells) > 3 and cells == [str(at) for at in range(len(cells))]
    elif not _recurs(sheet, row, ends):
        if words or familiar or cells == [str(at) for at in range(len(cells))]:
            return True
        doubtful = _is_series(rest) if any(numeric[2:]) else sheet.separator != " "
    else:
        if words and not any(map(is_number, cells)) and (familiar or _look_like_names(ends, rest)):
            return True
        doubtful = bool(words) and not any(map(is_number, rest)) and not any(map(is_number, ends))
    if doubtful:
        shown = quote(sheet.separator.join(row.cells))
        raise InputError(f"line {row.line}: {shown} may be column names or an edge: give --header yes or no")
    return False


def _recurs(sheet: Sheet, row: Row, names: list[str]) -> bool:
    """Whether a later row has one of the names too, as it would a vertex."""
    return any(other.line > row.line and not set(names).isdisjoint(other.cells[:2]) for other in sheet)


def _look_like_names(ends: list[str], rest: list[str]) -> bool:
    """Whether a row such as `a,b,weight` is a header, though a and b are vertices too."""
    return (
        [end.lower() for end in ends] in (["a", "b"], ["x", "y"])
        or len(rest) > 1
        or any(_HEADER_WORDS.fullmatch(_letters(cell)) for cell in rest)
    )


def _is_series(cells: list[str]) -> bool:
    """Whether numbers could name columns: years, or a count."""
    if not all(re.fullmatch("[0-9]{1,4}", cell) for cell in cells):
        return False
    numbers = [int(cell) for cell in cells]
    years = all(1900 <= number <= 2100 for number in numbers)
    return years or (len(numbers) > 1 and all(b == a + 1 for a, b in pairwise(numbers)))
