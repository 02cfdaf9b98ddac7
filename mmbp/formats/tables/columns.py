"""Which columns of a table hold the vertices, which the weights, and which neither."""

import re
from dataclasses import dataclass
from itertools import combinations, pairwise

from mmbp.formats.options import Note, find_columns, quote
from mmbp.formats.tables.cells import Row, Sheet
from mmbp.formats.tables.heading import ends_in_header, holds_numbers, is_word
from mmbp.formats.text.numerals import is_number
from mmbp.formats.vertices import vertex_number
from mmbp.problem.errors import InputError
from mmbp.problem.limits import check_size

INDEX_NAME = re.compile(r"(edge[ _]?)?id|index|row|no\.?|#|unnamed: \d+|\.\.\.1", re.IGNORECASE)

_QUANTITY = re.compile(r"[-+(]?[$€£¥]? ?\d+([.,]\d+){0,4}\s?[^\d\s]{0,4}")
_DATE = re.compile(r"\d+\.\d+\.\d+")


@dataclass(frozen=True)
class Layout:
    """The name of every column, and the positions of those in use."""

    names: list[str]
    ends: list[int]
    weights: list[int]


def find_layout(sheet: Sheet, header: Row | None, sample: list[Row]) -> Layout:
    options, note = sheet.source.options, sheet.source.note
    names = _header_names(header, sample) if header else [""] * max(len(row.cells) for row in sample)
    check_size(2, 0, max(1, sum(map(bool, sample[0].cells)) - 3))
    columns = {at: cells for at in range(len(names)) if any(cells := [row.cell(at) for row in sample])}
    if header and _is_matrix(names, sample):
        raise InputError(f"line {header.line}: this is a matrix; list an edge a row: two vertices, then weights")
    ends = find_columns(options.ends, names) if options.ends else ends_in_header(names)
    ends = ends or _likely_ends(names, columns, headed=bool(header), note=note)
    if len(ends) != 2:
        raise InputError(f"line {sample[0].line}: an edge needs two columns of vertices (see --ends)")
    others = [at for at in columns if at not in ends]
    if header or sheet.separator != " ":
        indices = [at for at in others if at < min(ends) and (_counts_rows(columns[at]) or (header and not names[at]))]
        weights = [at for at in others if at not in indices and _is_weight(names[at], columns[at])]
    else:
        # A word right after the vertices is more likely the rest of a name with a space in it.
        weights = [at for at in others if at == others[0] or _is_weight("", columns[at])]
    ignored = [at for at in range(len(names)) if at not in ends + weights and (names[at] or at in columns)]
    labels = [quote(names[at] or at + 1) for at in ignored]
    for position, at in enumerate(weights, 1):
        names[at] = names[at] or f"w{position}"
    if options.weights is not None:
        weights = [] if options.weights == "none" else find_columns(options.weights, names)
        if set(weights) & set(ends):
            raise InputError("a column cannot hold both vertices and weights (see --ends and --weights)")
    elif ignored:
        outcome = "--weights chooses the columns" if weights else "every edge weighs 1"
        note(f"ignored as an index, text or empty: column {', '.join(labels)}; {outcome}")
    return Layout(names, ends, weights)


def _header_names(header: Row, sample: list[Row]) -> list[str]:
    """R writes no cell above its row names, so that its header is one short."""
    width = len(header.cells)
    first = [row.cells[0] for row in sample]
    numbered = len(set(first)) == len(first) and all(map(str.isdecimal, first))
    if numbered and all(len(row.cells) == width + 1 for row in sample) and any(row.cells[-1] for row in sample):
        return ["", *header.cells]
    return list(header.cells)


def _is_matrix(names: list[str], sample: list[Row]) -> bool:
    """Whether rows and columns have the same names. Numbers may by chance, so they must be symmetric too."""
    if len(sample) < 3 or names[1:] != [row.cells[0] for row in sample]:
        return False
    pairs = combinations(range(len(sample)), 2)
    return not holds_numbers(names) or all(sample[i].cell(j + 1) == sample[j].cell(i + 1) for i, j in pairs)


def _likely_ends(names: list[str], columns: dict[int, list[str]], *, headed: bool, note: Note) -> list[int]:
    """The first two columns after any index, unless they share no name and two columns of text do."""
    order = list(columns)
    while len(order) > 2 and headed and _is_index(names[order[0]], columns[order[0]]):
        if not names[order[1]] or _could_be_ends(columns[order[0]], columns[order[1]]):
            break  # an index of two levels, or one that is a column of vertices
        del order[0]
    if len(order) < 2:
        return order
    ends = order[:2]
    weighty = [at for at in ends if 2 * sum(map(_is_fraction, columns[at])) > len(columns[at])]
    counter = len(order) > 2 and _counts_rows(columns[ends[0]])
    if weighty or counter or set(columns[ends[0]]).isdisjoint(columns[ends[1]]):
        for pair in pairwise(order[1:]):
            if _could_be_ends(*(columns[at] for at in pair)):
                note(f"columns {pair[0] + 1} and {pair[1] + 1} are read as the vertices; --ends overrules")
                return list(pair)
    if weighty:
        raise InputError(f"column {weighty[0] + 1} looks like weights: name the columns of vertices with --ends")
    if counter and len(order) > 3 and len(columns[ends[0]]) > 4:
        note(f"column {ends[0] + 1} is read as vertices; if it only counts the rows, give --ends")
    return ends


def _could_be_ends(tails: list[str], heads: list[str]) -> bool:
    """Two columns of text that share names, with no loop and no repeat, which attributes would have."""
    pairs = {(tail, head) for tail, head in zip(tails, heads, strict=True) if tail and head and tail != head}
    texts = any(map(is_word, tails)) and any(map(is_word, heads))
    return texts and len(pairs) == len(tails) and not set(tails).isdisjoint(heads)


def _is_fraction(cell: str) -> bool:
    return is_number(cell) and vertex_number(cell) is None and bool(re.search("[.,]", cell))


def _counts_rows(cells: list[str]) -> bool:
    return any(cells == [str(start + row) for row in range(len(cells))] for start in (0, 1))


def _is_index(name: str, cells: list[str]) -> bool:
    return not name or (bool(INDEX_NAME.fullmatch(name)) and len(set(cells)) == len(cells))


def _is_weight(name: str, cells: list[str]) -> bool:
    """Numbers with a unit count as weights, to be refused, rather than as text to be passed over."""
    if INDEX_NAME.fullmatch(name):
        return False
    quantities = sum(bool(_QUANTITY.fullmatch(cell)) and not _DATE.fullmatch(cell) for cell in cells)
    return name.lower() in ("w", "weight") or holds_numbers(cells) or 2 * quantities > len(cells)
