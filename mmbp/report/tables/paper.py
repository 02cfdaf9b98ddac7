"""Our results beside the paper's, on the cells that both have."""

import re
from statistics import geometric_mean
from typing import NamedTuple

from mmbp.problem.definition import BISECTION
from mmbp.report.results import Cell, Graph, Results, grouped
from mmbp.report.resumed import time_entry
from mmbp.report.table import INSTANCE, Column, K, Row, Table, exact, fixed, yes_or_no
from mmbp.report.tables.conclusion import conclusion_table
from mmbp.runner.measures import TIME_RESOLUTION, is_proof
from mmbp.suite.published import CITATION, METHODS, SETUP, PublishedCell, published_cells
from mmbp.suite.sizes import SIZES

_CAVEAT = (
    f"The paper's figures are from {CITATION}, which ran {SETUP}. Its graphs are not public: ours have the "
    "same sizes but are different graphs, and the machine differs too. So single values and times cannot be "
    "matched; what can be compared is which cells close, and how value and time move with k."
)
_MISPRINTS = (
    "The paper's figures are as printed, with its misprints marked. Beaten at a larger k: a bisection is "
    "worth at least as much at every smaller k, so that best is too low. The paper's text also has 040_400 "
    "for 030_400."
)


class _Pair(NamedTuple):
    ours: Cell
    theirs: PublishedCell

    def proof_times(self, solvers: list[str]) -> list[float | None]:
        """t_tot of each of the paper's methods and then of each of our solvers, if it gave a proof."""
        runs = map(self.ours.entries.get, solvers)
        ours = [run.t_tot if run and is_proof(run) else None for run in runs]
        return [*map(self.theirs.proof_times.get, METHODS), *ours]


def paper_tables(results: Results, *, times: bool) -> list[Table]:
    conclusion = conclusion_table(results, times=times)
    if results.problem != BISECTION:
        return [conclusion]
    cells = published_cells()
    pairs = [_Pair(cell, cells[key]) for cell in results.cells if (key := (_suite_name(cell.graph), cell.k)) in cells]
    if not pairs:
        notes = [_CAVEAT, "None of these runs is on a cell of the paper."]
        return [Table("paper_proofs", "Beside the paper", [INSTANCE], [], notes), conclusion]
    graphs = list(grouped(pairs, lambda pair: pair.ours.graph).values())
    tables = [_closed(graphs, results.solvers), _against_k(graphs, results.solvers if times else None)]
    return [*tables, conclusion, _cell_by_cell(graphs, times)]


def _suite_name(graph: Graph) -> str:
    name = re.sub(r"_s-?\d+\Z", "", graph.name)  # another seed of the generator is as comparable as the first
    return name if SIZES.get(name) == (graph.n, graph.m) else ""


def _closed(graphs: list[list[_Pair]], solvers: list[str]) -> Table:
    def row(label: str, pairs: list[_Pair]) -> Row:
        by_method = zip(*(pair.proof_times(solvers) for pair in pairs), strict=True)
        counts = [sum(time is not None for time in times) for times in by_method]
        counts.insert(len(METHODS), sum(bool(pair.theirs.proof_times) for pair in pairs))
        return [label, *map(str, (len(pairs), *counts, sum(pair.ours.proved for pair in pairs)))]

    columns = [INSTANCE, Column("cells")]
    columns += [Column(method, group="paper") for method in (*METHODS, "any")]
    columns += [Column(solver, group="here") for solver in (*solvers, "any")]
    rows = [row(pairs[0].ours.graph.label, pairs) for pairs in graphs]
    total = row("all", [pair for pairs in graphs for pair in pairs])
    return Table("paper_proofs", "Beside the paper: cells proved", columns, [rows, [total]], [_CAVEAT])


def _against_k(graphs: list[list[_Pair]], solvers: list[str] | None) -> Table:
    """Without `solvers`, the values alone."""

    def measures(pair: _Pair) -> list[float | None]:
        values = (pair.theirs.value, pair.ours.value)
        times = pair.proof_times(solvers) if solvers else []
        return [
            *(float(value) if value is not None and value > 0 else None for value in values),
            *(None if time is None else max(time, TIME_RESOLUTION) for time in times),
        ]

    columns = [Column("paper", group="best value"), Column("here", group="best value")]
    if solvers:
        columns += [Column(method, group="time, paper") for method in METHODS]
        columns += [Column(solver, group="time, here") for solver in solvers]
    ks = sorted({pair.ours.k for pairs in graphs for pair in pairs})
    complete = [list(map(measures, pairs)) for pairs in graphs if len(pairs) == len(ks)]
    ratios = [
        _mean_ratios([[at_k[column] for at_k in graph] for graph in complete], len(ks))
        for column in range(len(columns))
    ]
    *rows, counts = (list(row) for row in zip([*map(str, ks), "graphs"], *ratios, strict=True))
    note = (
        f"Each figure is a multiple of the one at k = {ks[0]}: the geometric mean over the graphs that "
        "have it at every k, which for a time means a proof at every k. The last row counts those graphs."
    )
    return Table("paper_trends", "Beside the paper: the effect of k", [K, *columns], [rows, [counts]], [note])


def _mean_ratios(graphs: list[list[float | None]], length: int) -> Row:
    known = [[figure for figure in figures if figure] for figures in graphs if all(figures)]
    if not known:
        return [*[None] * length, "0"]
    means = (geometric_mean(figures[at] / figures[0] for figures in known) for at in range(length))
    return [*map(fixed, means), str(len(known))]


def _cell_by_cell(graphs: list[list[_Pair]], times: bool) -> Table:
    each = [Column("value"), Column("proved"), *([Column("fastest proof", "s")] if times else [])]

    def entries(value: str | None, fastest_proof: str | None) -> Row:
        return [value, yes_or_no(fastest_proof is not None), fastest_proof][: len(each)]

    def row(ours: Cell, theirs: PublishedCell) -> Row:
        paper = entries(exact(theirs.value), fixed(min(theirs.proof_times.values(), default=None)))
        fastest = min(filter(is_proof, ours.entries.values()), key=lambda run: run.t_tot, default=None)
        here = entries(exact(ours.value), time_entry(fastest.t_tot, fastest) if fastest else None)
        return [ours.graph.label, str(ours.k), *paper, *here, theirs.misprint or None]

    columns = [INSTANCE, K, *(column._replace(group=group) for group in ("paper", "here") for column in each)]
    columns.append(Column("misprint in the paper", is_text=True))
    blocks = [[row(*pair) for pair in pairs] for pairs in graphs]
    return Table("paper_cells", "Beside the paper: cell by cell, on different graphs", columns, blocks, [_MISPRINTS])
