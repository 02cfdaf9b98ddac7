"""Aligned columns for a terminal."""

import textwrap
from collections.abc import Sequence

from rich.cells import cell_len

from mmbp.display.escape import for_terminal
from mmbp.report.setup import Setup
from mmbp.report.table import DASH, Table, spans

_GUTTER = "  "
_PROSE_WIDTH = 100


def write(tables: Sequence[Table], setup: Setup) -> str:
    sections = [*map(_table, tables), "\n".join(map(_prose, setup.lines()))]
    return "\n\n".join(filter(None, sections)) + "\n"


def _prose(text: str) -> str:
    return textwrap.fill(for_terminal(text), _PROSE_WIDTH, break_long_words=False, break_on_hyphens=False)


def _table(table: Table) -> str:
    return "\n".join([for_terminal(table.heading), *(_grid(table) if table.blocks else []), *map(_prose, table.notes)])


def _grid(table: Table) -> list[str]:
    header = [for_terminal(column.heading) for column in table.columns]
    blocks = [[[for_terminal(entry or DASH) for entry in row] for row in block] for block in table.blocks]
    rows = [header, *(row for block in blocks for row in block)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]

    upper, start = [], 0
    for group, count in spans(table.columns):
        heading = for_terminal(group)
        spare = sum(widths[start : start + count]) + len(_GUTTER) * (count - 1) - cell_len(heading)
        widths[start] += max(0, -spare)
        upper.append(" " * spare + heading)
        start += count

    def line(row: list[str]) -> str:
        fills = (" " * (width - cell_len(entry)) for entry, width in zip(row, widths, strict=True))
        entries = zip(row, fills, table.columns, strict=True)
        return _GUTTER.join(text + fill if column.is_text else fill + text for text, fill, column in entries)

    rule = _GUTTER.join("-" * width for width in widths)
    lines = [_GUTTER.join(upper)] if upper else []
    lines += [line(header), rule]
    for block in blocks:
        lines += [*map(line, block), rule]
    return [text.rstrip() for text in lines]
