"""Keeps the time of a resumed run from passing for that of a fresh one."""

from dataclasses import replace

from mmbp.report.table import Table, fixed
from mmbp.runner.record import Record

_MARK = "*"
_FOOTNOTE = f"{_MARK}: from a run that was stopped and resumed, whose times add up all its stretches."


class ResumedTime(str):
    """An entry that reads as a plain number, until `with_marks` or the CSV's column `resumed` points it out."""


def time_entry(seconds: float | None, *runs: Record) -> str | None:
    """The entry for a time that rests on these runs."""
    entry = fixed(seconds)
    return ResumedTime(entry) if entry and any(run.resumed_at for run in runs) else entry


def has_resumed_times(table: Table) -> bool:
    return any(isinstance(entry, ResumedTime) for row in table.rows for entry in row)


def with_marks(table: Table) -> Table:
    """The table for a reader: each resumed time has a mark, which a footnote explains."""
    if not has_resumed_times(table):
        return table
    blocks = [
        [[entry + _MARK if isinstance(entry, ResumedTime) else entry for entry in row] for row in block]
        for block in table.blocks
    ]
    return replace(table, blocks=blocks, notes=[*table.notes, _FOOTNOTE])
