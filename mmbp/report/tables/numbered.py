"""Tables 1-3 (cells with a proof) and 4-6 (the others), laid out as in the paper."""

from collections.abc import Callable

from mmbp.report.results import Cell, Results, grouped
from mmbp.report.resumed import time_entry
from mmbp.report.table import GAP, INSTANCE, Column, K, Row, Table, exact, percent
from mmbp.runner.measures import is_proof
from mmbp.runner.record import Record

# About the length of one of the paper's tables. Fewer rows than this are not worth splitting.
_SHORTEST_SPLIT = 36


def numbered_tables(results: Results, *, times: bool, bounds: bool) -> list[Table]:
    """All six, some of which may have no rows."""
    return _proved_tables(results, times) + _open_tables(results, times, bounds)


def _proved_tables(results: Results, times: bool) -> list[Table]:
    each = [Column("t", "s"), Column("t_tot", "s")] if times else [Column("proved")]

    def entries(run: Record | None) -> Row:
        if run is None or not is_proof(run):
            return [None] * len(each)
        return [time_entry(run.t, run), time_entry(run.t_tot, run)] if times else ["yes"]

    note = "A dash: the solver gave no proof, or was not run."
    if times:
        note = f"t: when the optimum was first reached; t_tot: when it was proved. {note}"
    columns = [INSTANCE, K, Column("opt"), *_for_each_solver(results, each)]
    parts = _thirds([cell for cell in results.cells if cell.proved], lambda cell: _row(results, cell, entries))
    return [
        Table(str(number), f"Table {number}. Instances with known optimal solutions", columns, part, [note])
        for number, part in enumerate(parts, 1)
    ]


def _open_tables(results: Results, times: bool, bounds: bool) -> list[Table]:
    each = [Column("sol"), Column("t", "s")] if times else [Column("sol")]

    def entries(run: Record | None) -> Row:
        if run is None:
            return [None] * len(each)
        return [exact(run.value), time_entry(run.t, run)] if times else [exact(run.value)]

    def row(cell: Cell) -> Row:
        return _row(results, cell, entries, *([exact(cell.bound), percent(cell.gap)] if bounds else []))

    note = (
        f"sol: the solver's best value{'; t: when it was first reached' if times else ''}. "
        "A dash: nothing was found, or the solver was not run."
    )
    if bounds:
        words = results.words
        note += f" bound: the {words.tightest} of any solver; gap: {words.difference('bound', 'best')} / |best|."
    columns = [INSTANCE, K, Column("best"), *([Column("bound"), GAP] if bounds else [])]
    columns += _for_each_solver(results, each)
    return [
        Table(str(number), f"Table {number}. Instances with unknown optimal solutions", columns, part, [note])
        for number, part in enumerate(_thirds([cell for cell in results.cells if not cell.proved], row), 4)
    ]


def _for_each_solver(results: Results, columns: list[Column]) -> list[Column]:
    return [column._replace(group=solver) for solver in results.solvers for column in columns]


def _row(results: Results, cell: Cell, entries: Callable[[Record | None], Row], *extra: str | None) -> Row:
    by_solver = (entry for solver in results.solvers for entry in entries(cell.entries.get(solver)))
    return [cell.graph.label, str(cell.k), exact(cell.value), *extra, *by_solver]


def _thirds(cells: list[Cell], row: Callable[[Cell], Row]) -> list[list[list[Row]]]:
    """Three lists of blocks of similar length, cut between instances only."""
    room = max(_SHORTEST_SPLIT, len(cells) / 3)
    parts: list[list[list[Row]]] = [[], [], []]
    part = filled = 0
    for block in grouped(cells, lambda cell: cell.graph).values():
        if filled and filled + len(block) / 2 > room * (part + 1):
            part += 1
        parts[part].append([row(cell) for cell in block])
        filled += len(block)
    return parts
