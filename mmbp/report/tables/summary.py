"""A row a solver."""

from mmbp.report.results import Cell, Results
from mmbp.report.table import Column, Row, Table, fixed, percent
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


def summary_table(results: Results, *, times: bool) -> Table:
    proved = sum(cell.proved for cell in results.cells)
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
    if any(len(cell.entries) < len(results.solvers) for cell in results.cells):
        notes.append("The solvers did not all run the same cells; each mean is over the solver's own.")
    rows = [_row(solver, results.cells, times) for solver in results.solvers]
    return Table("summary", "Summary", [*_COLUMNS, _TIME] if times else _COLUMNS, [rows], notes)


def _row(solver: str, cells: list[Cell], times: bool) -> Row:
    cells = [cell for cell in cells if solver in cell.entries]
    runs = [cell.entries[solver] for cell in cells]
    distances = list(map(_distance, cells, runs))
    row: Row = [
        solver,
        str(len(runs)),
        str(sum(map(measures.is_proof, runs))),
        str(distances.count(0)),
        percent(measures.capped_mean(distances)),
        percent(measures.capped_mean(map(measures.own_gap, runs))),
    ]
    if times:
        row.append(fixed(measures.shifted_geometric_mean(map(measures.charged_time, runs))))
    return row


def _distance(cell: Cell, run: Record) -> float | None:
    if cell.value is None or run.value is None:
        return None
    return measures.relative(cell.problem.sense * (cell.value - run.value), cell.value)
