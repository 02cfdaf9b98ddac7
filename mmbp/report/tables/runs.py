"""A row a run."""

from mmbp.report.results import Cell, Results
from mmbp.report.table import GAP, INSTANCE, Column, K, Row, Table, exact, fixed, percent
from mmbp.runner.measures import own_gap
from mmbp.runner.record import Record

_OUTCOME = [
    INSTANCE,
    K,
    Column("solver", is_text=True),
    Column("seed"),
    Column("status", is_text=True),
    Column("value"),
    Column("bound"),
    GAP,
]
_MEASURED = [Column("t", "s"), Column("t_tot", "s"), Column("t_build", "s"), Column("peak_memory", "MiB")]
_CONTEXT = [Column("time_limit", "s"), Column("threads"), Column("message", is_text=True)]


def runs_table(results: Results, *, times: bool) -> Table:
    rows = [_row(cell, run, times) for cell in results.cells for run in cell.runs]
    return Table("runs", "Runs", [*_OUTCOME, *(_MEASURED if times else []), *_CONTEXT], [rows])


def _row(cell: Cell, run: Record, times: bool) -> Row:
    row: Row = [cell.graph.label, str(run.k), run.solver, str(run.seed), run.status]
    row += [exact(run.value), exact(run.bound), percent(own_gap(run))]
    if times:
        row += [fixed(seconds, 6) for seconds in (run.t, run.t_tot, run.t_build)]
        row.append(fixed(run.peak_memory and run.peak_memory / 2**20, 0))
    return [*row, f"{run.time_limit:g}", str(run.threads), _message(run)]


def _message(run: Record) -> str | None:
    resumed = run.resumed_at and f"resumed after {run.resumed_at:g} s, which its times include"
    return "; ".join(filter(None, (run.message, resumed or None))) or None
