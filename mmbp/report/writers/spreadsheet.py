"""One CSV table with one header row, so that any program can read it."""

import csv
import io
from collections.abc import Sequence

from mmbp.display.escape import for_csv
from mmbp.report.resumed import ResumedTime, has_resumed_times
from mmbp.report.setup import Setup
from mmbp.report.table import Column, Table


def write(tables: Sequence[Table], setup: Setup) -> str:
    """Several tables share their columns, and the first columns, `table` and `problem`, tell their rows apart.

    If there are times of resumed runs, a last column, `resumed`, names the columns that hold them in each row.
    """
    headers = [list(map(_name, table.columns)) for table in tables]
    columns = {_name(column): column for table in tables for column in table.columns}
    names = [name for name, column in columns.items() if not column.is_appended]
    appended = [name for name, column in columns.items() if column.is_appended]
    appended += ["resumed"] if any(map(has_resumed_times, tables)) else []
    facts = {name: for_csv(fact) for name, fact in setup.facts.items()}
    output = io.StringIO()
    several_kinds = len({table.key for table in tables}) > 1
    names_problems = any(table.problem for table in tables)
    fields = [*(["table"] if several_kinds else []), *(["problem"] if names_problems else []), *names, *facts]
    writer = csv.DictWriter(output, [*fields, *appended], extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for table, header in zip(tables, headers, strict=True):
        for row in table.rows:
            entries = {name: for_csv(entry) for name, entry in zip(header, row, strict=True) if entry}
            resumed = (name for name, entry in zip(header, row, strict=True) if isinstance(entry, ResumedTime))
            entries["resumed"] = " ".join(resumed)
            writer.writerow({"table": table.key, "problem": for_csv(table.problem), **entries, **facts})
    return output.getvalue()


def _name(column: Column) -> str:
    parts = column.group, column.name, "percent" if column.unit == "%" else ""
    return for_csv("_".join(filter(None, parts)).replace(", ", "_").replace(" ", "_"))
