"""Where the data of a table begin, and which row names the columns."""

import re
from collections.abc import Sequence
from itertools import dropwhile, islice

from mmbp.formats.options import quote
from mmbp.formats.tables.cells import Row, Sheet
from mmbp.formats.text.numerals import is_number
from mmbp.problem.errors import InputError

_SAMPLE_ROWS = 1000
_HEADING_ROWS = 20
_TITLE_ROWS = 3
_NOUN = "(?:node|vertex|person|part|name|id|item|user|employee|member|component|end|endpoint)*"
_END_NAMES = [
    (re.compile(_NOUN + first + _NOUN), re.compile(_NOUN + second + _NOUN))
    for first, second in (("(from|source|src|origin)", "(to|target|dst|dest|destination)"), ("u", "v"))
]
_TWIN = re.compile(_NOUN.removesuffix("*") + "+[12ab]")
_HEADER_WORDS = re.compile(
    r"(from|to|source|target|src|dst|node|vertex|person|part|name|id|item|user|employee|member|component"
    r"|friend|first|second|left|right|start|end|head|tail|weight|cost|value)+([0-9]*|a|b)|[uvijw]|v[0-9]+"
)
_NO_VALUE = re.compile(r"[-+]?(nan|inf|infinity)|n/?a|<na>|null|none|#[a-z/0]+[!?]?|[-?.]|", re.IGNORECASE)


def is_word(cell: str) -> bool:
    """Whether the cell is neither a number nor what programs write for lack of one."""
    return not is_number(cell) and not _NO_VALUE.fullmatch(cell)


def holds_numbers(cells: Sequence[str]) -> bool:
    return sum(map(is_number, cells)) >= max(1, sum(map(is_word, cells)))


def named_ends(names: Sequence[str]) -> list[int]:
    """The columns called from and to, or the like, if there is just one of each."""
    for patterns in _END_NAMES:
        found = [[at for at, name in enumerate(names) if end.fullmatch(_letters(name))] for end in patterns]
        if all(len(columns) == 1 for columns in found):
            return [columns[0] for columns in found]
    return []


def ends_in_header(names: Sequence[str]) -> list[int]:
    """In a known header, also node1 and node2, part A and part B, or the like, which could be vertices elsewhere."""
    twins = [at for at, name in enumerate(names) if _TWIN.fullmatch(_letters(name))]
    return named_ends(names) or (twins if len(twins) == 2 else [])


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def split_heading(sheet: Sheet) -> tuple[Row | None, list[Row]]:
    """The header if there is one, and the first rows of data."""
    sample = list(islice(sheet, _SAMPLE_ROWS))
    rows = list(dropwhile(_is_title, sample))
    header, stated = None, sheet.source.options.header
    if rows and stated != "no":
        at = _header_candidate(rows)
        if stated == "yes" or _is_header(sheet, rows[at], rows[at + 1 :]):
            header, rows = rows[at], rows[at + 1 :]
            if at:
                sheet.source.note(f"the rows above the header in line {header.line} are passed over as a title")
    if not rows:
        raise InputError("no edges found: expected rows of two vertices and their weights")
    if not header and rows[0] != sample[0]:
        sheet.source.note(f"line {sample[0].line} is passed over as a title; edges start at line {rows[0].line}")
    return header, rows


def _is_title(row: Row) -> bool:
    """A lone number is none: it may be a count, or what is left of an edge."""
    return row.filled == 1 and not any(map(is_number, row.cells))


def _header_candidate(rows: list[Row]) -> int:
    """Of the rows above the first weight, one that says from and to, or else the fullest."""
    top = list(enumerate(rows[:_HEADING_ROWS]))
    weighted = [at for at, row in top if row.filled > 2 and any(map(is_number, row.cells[2:]))]
    numbered = [at for at, row in top if is_number(row.cells[0])]
    first = (weighted or numbered or [0])[0]
    named = [at for at, row in top if named_ends(row.cells) and (at <= first or _follows_title(at, row))]
    above = [at for at in range(first) if rows[at].filled <= len(rows[first].cells)] or range(first)
    return named[0] if named else max(above, key=lambda at: rows[at].filled, default=0)


def _follows_title(at: int, row: Row) -> bool:
    """Whether from and to are column names even below what looks like an edge. u and v may well be vertices."""
    return at <= _TITLE_ROWS and "u" not in map(_letters, row.cells) and not any(map(is_number, row.cells))


def _is_header(sheet: Sheet, row: Row, body: list[Row]) -> bool:
    verdict = _weigh_header(sheet, row, body)
    if verdict is None:
        shown = quote(sheet.separator.join(row.cells))
        raise InputError(f"line {row.line}: {shown} may be column names or an edge: give --header yes or no")
    return verdict


def _weigh_header(sheet: Sheet, row: Row, body: list[Row]) -> bool | None:
    """Whether the row names the columns; None where a wrong guess would add or lose an edge unseen."""
    cells = [cell for cell in row.cells if cell]
    ends, rest = cells[:2], cells[2:]
    numbers = [cell for cell in rest if is_number(cell)]
    if not body:
        return not numbers and (_is_familiar(cells) or bool(rest))
    if not row.cells[0] and body[0].cells[0] and rest:
        return True  # above an index column
    familiar = _is_familiar(cells) and not _is_familiar(body[0].cells)
    numeric = [holds_numbers([other.cell(at) for other in body]) for at in range(len(row.cells))]
    misfits = [at for at, cell in enumerate(row.cells) if numeric[at] and is_word(cell)]
    default_names = cells == [str(at) for at in range(len(cells))]  # those of pandas
    if default_names and any(is_word(cell) for other in body for cell in other.cells[:2]):
        return True
    if all(map(is_number, ends)):
        return None if default_names and len(rest) > 1 else False
    if _recurs(sheet, row, ends):
        if not misfits or numbers:
            return False
        return familiar or len(rest) > 1 or ends == ["a", "b"] or any(map(_is_header_word, rest)) or None
    if misfits[:2] == [0, 1]:
        return True
    if numbers and not named_ends(cells):
        return None if misfits or _is_series(numbers) else False
    if familiar or misfits:
        return True
    # Spreadsheets mostly have a header, and lists with spaces mostly do not.
    return False if sheet.separator == " " or any(numeric[2:]) else None


def _is_familiar(cells: list[str]) -> bool:
    return bool(named_ends(cells)) or all(map(_is_header_word, cells[:2]))


def _is_header_word(cell: str) -> bool:
    return bool(_HEADER_WORDS.fullmatch(_letters(cell)))


def _recurs(sheet: Sheet, row: Row, names: list[str]) -> bool:
    """Whether a later row has one of the names too, as it would a vertex."""
    span = 3 if is_number(names[0]) else 2  # the first column may be an index
    return any(other.line > row.line and not set(names).isdisjoint(other.cells[:span]) for other in sheet)


def _is_series(numbers: list[str]) -> bool:
    """Whether numbers could name columns: years, or 1, 2, 3 and so on."""
    counting = len(numbers) > 2 and numbers == [str(at + 1) for at in range(len(numbers))]
    return counting or all(re.fullmatch("(19|20)[0-9]{2}", number) for number in numbers)
