"""The columns of a list of edges, and which of them hold weights once the vertices are known."""

import re
from dataclasses import dataclass

from mmbp.formats.options import find_columns, quote, quote_all
from mmbp.formats.tables.cells import Row, Sheet
from mmbp.formats.tables.words import INDEX_NAME, counts_up, holds_fractions, holds_numbers, names_an_attribute
from mmbp.problem.errors import InputError
from mmbp.problem.limits import check_size

_QUANTITY = re.compile(r"[-+(]?[$€£¥]? ?\d+([.,]\d+){0,4}\s?[^\d\s]{0,4}")
_ATTRIBUTES = re.compile(r"\{'\w+': -?\d")
_DATE = re.compile(r"\d+\.\d+\.\d+")


@dataclass(frozen=True)
class Table:
    """The first rows of a list of edges.

    Attributes:
        names: The name of every column, empty where it has none.
        columns: By position, the cells of each column that has any.
        start: The line of the first edge.
    """

    names: list[str]
    columns: dict[int, list[str]]
    headed: bool
    start: int

    def is_index(self, at: int) -> bool:
        name, cells = self.names[at], self.columns[at]
        return not name or (bool(INDEX_NAME.fullmatch(name)) and len(set(cells)) == len(cells))

    def key(self, at: int) -> str:
        """How a flag can choose this column."""
        name = self.names[at]
        return name if re.fullmatch(r"\w+", name) and self.names.count(name) == 1 else str(at + 1)


@dataclass(frozen=True)
class Layout:
    """The name of every column, and the positions of those in use."""

    names: list[str]
    ends: list[int]
    weights: list[int]

    def describe(self) -> str:
        ends = " and ".join(quote(self.names[at] or at + 1) for at in self.ends)
        criteria = quote_all([self.names[at] for at in self.weights])
        weights = f"criteria {criteria}" if criteria else "every edge weighs 1"
        return f"read as a list of edges: vertices in columns {ends}; {weights}"


def tabulate(header: Row | None, sample: list[Row]) -> Table:
    names = _header_names(header, sample) if header else [""] * max(len(row.cells) for row in sample)
    check_size(2, 0, max(1, sample[0].filled - 3))
    columns = {at: cells for at in range(len(names)) if any(cells := [row.cell(at) for row in sample])}
    return Table(names, columns, header is not None, sample[0].line)


def _header_names(header: Row, sample: list[Row]) -> list[str]:
    """R writes no cell above its row names, so that its header is one short."""
    width = len(header.cells)
    first = [row.cells[0] for row in sample]
    numbered = len(set(first)) == len(first) and all(map(str.isdecimal, first))
    is_one_short = all(len(row.cells) == width + 1 for row in sample) and any(row.cells[-1] for row in sample)
    lacks_name_of_weights = width == 2 and holds_fractions([row.cell(2) for row in sample])
    if numbered and is_one_short and not lacks_name_of_weights:
        return ["", *header.cells]
    return list(header.cells)


def find_layout(sheet: Sheet, table: Table, ends: list[int]) -> Layout:
    wanted, names = sheet.source.options.weights, list(table.names)
    weights = _weight_columns(table, ends, spaced=sheet.separator == " ")
    ignored = [at for at in range(len(names)) if at not in ends + weights and (names[at] or at in table.columns)]
    labels = [quote(names[at] or at + 1) for at in ignored]
    for position, at in enumerate(weights, 1):
        names[at] = names[at] or f"w{position}"
    if wanted is not None:
        weights = [] if wanted == "none" else find_columns(wanted, names)
        if set(weights) & set(ends):
            raise InputError("a column cannot hold both vertices and weights (see --ends and --weights)")
    elif ignored:
        advice = "; --weights chooses the columns" if weights else ""
        sheet.source.note(f"ignored as an index, text or empty: column {', '.join(labels)}{advice}")
    return Layout(names, ends, weights)


def _weight_columns(table: Table, ends: list[int], *, spaced: bool) -> list[int]:
    names, others = table.names, {at: cells for at, cells in table.columns.items() if at not in ends}
    if spaced and not table.headed:
        # A word right after the vertices is more likely the rest of a name with a space in it.
        return [at for at, cells in others.items() if at == max(ends) + 1 or _is_weight("", cells)]

    def is_index(at: int) -> bool:
        unnamed = table.headed and not names[at]
        return at < min(ends) and (unnamed or (counts_up(others[at]) and not names_an_attribute(names[at])))

    return [at for at, cells in others.items() if not is_index(at) and _is_weight(names[at], cells)]


def _is_weight(name: str, cells: list[str]) -> bool:
    """Numbers with a unit or in braces count as weights, to be refused, rather than as text to be passed over."""
    if INDEX_NAME.fullmatch(name):
        return False
    quantities = sum(bool(_QUANTITY.fullmatch(cell)) and not _DATE.fullmatch(cell) for cell in cells)
    quantities += sum(bool(_ATTRIBUTES.match(cell)) for cell in cells)
    return name.lower() in ("w", "weight") or holds_numbers(cells) or 2 * quantities > len(cells)
