"""An edge a row: CSV, TSV and edge lists, with column names or without."""

from array import array
from collections.abc import Iterator

from mmbp.formats import exact
from mmbp.formats.builder import Listing
from mmbp.formats.options import counted, quote
from mmbp.formats.tables.cells import Row, Sheet, open_sheet
from mmbp.formats.tables.columns import Layout, find_layout
from mmbp.formats.tables.heading import split_heading
from mmbp.formats.text import bulk, numerals, truncation
from mmbp.formats.text.source import Rows, Source
from mmbp.formats.vertices import index_names
from mmbp.problem.errors import InputError
from mmbp.problem.limits import check_size


def parse(source: Source) -> Listing:
    sheet = open_sheet(source)
    header, sample = split_heading(sheet)
    if header and _is_units_row(sample):
        source.note(f"line {sample.pop(0).line} is passed over as a row of units")
    layout = find_layout(sheet, header, sample)
    criteria = [layout.names[at] for at in layout.weights]
    check_size(2, 0, max(1, len(criteria)))
    names: list[str] = []
    texts: list[str] = []
    lines = array("q")
    for line, cells in _edge_rows(sheet, layout, sample[0].line):
        names += cells[:2]
        texts.append("\t".join(cells[2:]))
        lines.append(line)
    weights = exact.ones(len(lines))
    if criteria:
        rows = Rows(texts, lines, "\t")
        mark = numerals.decimal_mark(source, rows, semicolons=sheet.separator == ";")
        weights = bulk.parse_rows(rows, len(criteria), mark, names=criteria)[1]
        truncation.check_ending(source, rows)
    ends, labels = index_names(names)
    words = [label for label in labels if isinstance(label, str) and not numerals.is_number(label)]
    if 0 < 2 * len(words) < len(labels):
        source.note(f"most vertices are numbers but {quote(words[0])} is not, so all are read as names")
    return Listing(ends=ends.reshape(-1, 2), weights=weights, labels=labels, places=lines, criteria=criteria)


def _is_units_row(sample: list[Row]) -> bool:
    cells = sample[0].cells
    lacks_ends = len(sample) > 1 and not any(cells[:2]) and sample[0].filled + 2 <= sample[1].filled
    return lacks_ends and not any(map(numerals.is_number, cells))


def _edge_rows(sheet: Sheet, layout: Layout, start: int) -> Iterator[Row]:
    """The two vertices and the weights of each row from line `start` on."""
    width = len(layout.names)
    used = layout.ends + layout.weights
    for row in sheet:
        if row.line < start:
            continue
        # Between spaces no cell can be empty, so in a short row there is no telling which is missing.
        if any(row.cells[width:]) or (sheet.separator == " " and len(row.cells) < width):
            raise InputError(f"line {row.line}: {counted(len(row.cells), 'field')} where {width} are expected")
        cells = row.cells + [""] * (width - len(row.cells))
        chosen = [cells[at] for at in used]
        if all(chosen):
            yield Row(row.line, chosen)
        elif "".join(chosen[:2]).lower() in ("total", "totals", "sum") and not all(chosen[:2]):
            sheet.source.note(f"line {row.line} is passed over as a row of totals")
        else:
            at = used[chosen.index("")]
            kind = "vertex" if at in layout.ends else "weight"
            state = "empty" if at < len(row.cells) else "missing: the row is short or truncated"
            raise InputError(f"line {row.line}: the {kind} in column {quote(layout.names[at] or at + 1)} is {state}")
