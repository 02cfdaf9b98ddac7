"""Pipe tables, as GitHub renders them."""

from collections.abc import Sequence

from tabulate import tabulate

from mmbp.display.escape import for_markdown
from mmbp.report.setup import Setup
from mmbp.report.table import DASH, Table, spans


def write(tables: Sequence[Table], setup: Setup) -> str:
    paragraphs = []
    for table in tables:
        paragraphs += [
            f"## {for_markdown(table.heading)}",
            _grid(table) if table.blocks else "",
            *map(for_markdown, table.notes),
        ]
    paragraphs.append("\n".join(f"- {for_markdown(line)}" for line in setup.lines()))
    return "\n\n".join(filter(None, paragraphs)) + "\n"


def _grid(table: Table) -> str:
    header = [for_markdown(column.heading) for column in table.columns]
    rows = [[for_markdown(entry or DASH) for entry in row] for row in table.rows]
    if groups := spans(table.columns):
        # Markdown has one header row, so the headings below a group lead the body.
        upper = [text for group, count in groups for text in [for_markdown(group)] + [""] * (count - 1)]
        rows.insert(0, [text if column.group else "" for column, text in zip(table.columns, header, strict=True)])
        header = [(upper if column.group else header)[at] for at, column in enumerate(table.columns)]
    alignment = ["left" if column.is_text else "right" for column in table.columns]
    return tabulate(rows, header, tablefmt="pipe", colalign=alignment, disable_numparse=True)
