"""A row a cell: the best value and bound that all the runs give together."""

from mmbp.problem.errors import InputError
from mmbp.report.finder import InstanceFinder
from mmbp.report.findings import Evidence, Findings
from mmbp.report.results import Cell, Results, grouped
from mmbp.report.table import GAP, INSTANCE, Column, K, Row, Table, exact, percent, yes_or_no

_ORIGIN = [Column("solver", is_text=True), K, Column("seed"), Column("limit", "s")]
_COLUMNS = [
    INSTANCE,
    K,
    Column("value"),
    Column("bound"),
    GAP,
    Column("proven"),
    *(column._replace(group=group) for group in ("value from", "bound from") for column in _ORIGIN),
    Column("certified", is_appended=True),
]


def best_table(results: Results, finder: InstanceFinder) -> Table:
    """Refuses records that do not hold up, since others take these figures as the ones to beat."""
    by_graph = {
        checksum: Findings(runs, finder.find(runs))
        for checksum, runs in grouped(results.runs, lambda run: run.checksum).items()
    }
    blocks = [[_row(cell, by_graph[graph.checksum]) for cell in cells] for graph, cells in results.graphs.items()]
    proven = sum(by_graph[cell.graph.checksum].gap(cell.k) == 0 for cell in results.cells)
    words = results.words
    note = (
        f"Cells proven: {proven} of {len(results.cells)}. Every {words.answer} is evaluated at every k of its "
        f"graph, and a bound holds for every larger k. gap: {words.difference('bound', 'value')} / |value|. "
        "certified: the run that the bound is from kept a certificate of it, which mmbp verify checks."
    )
    return Table("best", "Best known values and bounds", _COLUMNS, blocks, [note])


def _row(cell: Cell, findings: Findings) -> Row:
    share = findings.gap(cell.k)
    if findings.faults or (share or 0) < 0:
        raise InputError(f"the records of {cell.graph.label} contradict themselves; mmbp verify lists how")
    value, bound = findings.values.get(cell.k), findings.bounds.get(cell.k)
    numbers = [exact(evidence.number if evidence else None) for evidence in (value, bound)]
    outcome = [*numbers, percent(share), yes_or_no(share == 0)]
    certified = yes_or_no(bound is not None and bound.certified)
    return [cell.graph.label, str(cell.k), *outcome, *_origin(value), *_origin(bound), certified]


def _origin(evidence: Evidence | None) -> Row:
    if evidence is None:
        return [None] * len(_ORIGIN)
    run = evidence.run
    return [run.solver, str(run.k), str(run.seed), f"{run.time_limit:g}"]
