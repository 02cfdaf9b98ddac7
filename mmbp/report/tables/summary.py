"""A row a solver."""

from mmbp.report.results import Cell, Results
from mmbp.report.resumed import time_entry
from mmbp.report.table import Column, Row, Table, percent
from mmbp.runner import measures
from mmbp.runner.record import Record

_COLUMNS = [
    Column("solver", is_text=True),
    Column("cells"),
    Column("proved"),
    Column("best value"),
    Column("mean distance", "%"),
    Column("mean gap", "%"),
]
_TIME = Column("mean time", "s")
_COMMON = Column("common cells", is_appended=True)


def summary_table(results: Results, *, times: bool) -> Table:
    proved = sum(cell.proved for cell in results.cells)
    common = [cell for cell in results.cells if len(cell.entries) == len(results.solvers)]
    words = results.words
    notes = [
        f"Cells proved by some solver: {proved} of {len(results.cells)}. best value: cells where no solver "
        f"found {words.better}. distance: {words.difference('best', 'value')} / |best|. "
        f"gap: {words.difference('bound', 'value')} / |value|, with the solver's "
        "own bound. Both are capped at 100 %, which is also what a run without a value or a bound counts as."
    ]
    if times:
        notes.append(
            f"mean time: shifted geometric mean of t_tot, with a shift of {measures.TIME_SHIFT:g} s. "
            "An unfinished run, one that ended without a proof for any reason, counts at its time limit."
        )
    notes.append(_scope_of_means(len(common), len(results.cells)))
    rows: list[Row] = []
    for solver in results.solvers:
        own = [cell for cell in results.cells if solver in cell.entries]
        # Scripts count on a number in each mean, so with no common cell the solver's own stand in.
        rows.append([solver, *_counts(solver, own), *_means(solver, common or own, times), str(len(common))])
    return Table("summary", "Summary", [*_COLUMNS, *([_TIME] if times else []), _COMMON], [rows], notes)


def _scope_of_means(common: int, cells: int) -> str:
    if not common:
        return "No cell was run by every solver. Each mean is over the solver's own cells, so they cannot be compared."
    scope = f"The means are over the common cells, those that every solver ran: {common} of {cells}."
    return scope if common == cells else f"{scope} The counts are over each solver's own cells."


def _counts(solver: str, cells: list[Cell]) -> Row:
    runs = [cell.entries[solver] for cell in cells]
    best = list(map(_distance, cells, runs)).count(0)
    return [str(len(runs)), str(sum(map(measures.is_proof, runs))), str(best)]


def _means(solver: str, cells: list[Cell], times: bool) -> Row:
    runs = [cell.entries[solver] for cell in cells]
    row = [
        percent(measures.capped_mean(map(_distance, cells, runs))),
        percent(measures.capped_mean(map(measures.own_gap, runs))),
    ]
    if times:
        mean = measures.shifted_geometric_mean(map(measures.charged_time, runs))
        row.append(time_entry(mean, *filter(measures.is_proof, runs)))  # the others count at their limit
    return row


def _distance(cell: Cell, run: Record) -> float | None:
    if cell.value is None or run.value is None:
        return None
    return measures.relative(cell.problem.sense * (cell.value - run.value), cell.value)
