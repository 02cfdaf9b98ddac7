"""The paper's conclusion, tested on its own figures and on each solver's runs."""

from collections.abc import Iterable, Iterator
from math import inf

from mmbp.problem.definition import BISECTION
from mmbp.report import trend
from mmbp.report.results import Results
from mmbp.report.table import Column, Row, Table, fixed
from mmbp.report.trend import Finding, Series
from mmbp.runner.measures import TIME_RESOLUTION, charged_time, is_proof, own_gap
from mmbp.runner.record import Record
from mmbp.suite import published
from mmbp.suite.sizes import PAPER_KS, SIZES

# A run that ended in any other way says nothing about how hard its cell is.
_INFORMATIVE = ("optimal", "time_limit", "memory_limit", "finished")
_VERDICT = Column("verdict", is_text=True)
_COLUMNS = [
    *(Column(name, is_text=True) for name in ("source", "solver", "measure")),
    Column("graphs"),
    *(column._replace(group="harder with k") for column in (Column("growth"), Column("p"), _VERDICT)),
    *(column._replace(group="more so when dense") for column in (Column("tau"), Column("p"), _VERDICT)),
]
_NOTES = [
    "The paper concludes that the problem gets much harder with k, especially on dense graphs. The measure "
    "is the time to a proof on graphs where the solver has one, a run without counting at its limit (which "
    "understates growth), and the gap on graphs where it has none.",
    "growth: the median factor for each doubling of k; its p is from a sign test over the graphs. tau: "
    "Kendall's correlation of a graph's growth with its average degree. A verdict needs "
    f"{trend.FEWEST_GRAPHS} graphs and a two-sided p below {trend.SIGNIFICANCE}, with no correction for the "
    "number of tests. 'not shown' is no evidence either way.",
]
_OTHER_PROBLEM = "The paper's own figures are left out, since they are for the plain bisection."


def conclusion_table(results: Results, *, times: bool) -> Table:
    """Any problem is put to the test, but the paper's figures stand only beside the one that they are for."""
    ours: list[Row] = []
    for solver in results.solvers:
        graphs = [(graph.degree, runs) for graph, runs in results.runs_of(solver).items()]
        measured = {"time": _times(graphs) if times else [], "gap": _gaps(graphs)}
        rows = [_row("here", solver, measure, series) for measure, series in measured.items() if series]
        ours += rows or [["here", solver, None, "0", *[None, None, "no data"] * 2]]
    title = "Is the problem harder with k, and more so on dense graphs?"
    if results.problem != BISECTION:
        return Table("paper_conclusion", title, _COLUMNS, [ours], [*_NOTES, _OTHER_PROBLEM])
    theirs = [_row("paper", method, "time", list(_published_times(method))) for method in published.METHODS]
    return Table("paper_conclusion", title, _COLUMNS, [theirs, ours], _NOTES)


def _published_times(method: str) -> Iterator[Series]:
    cells = published.published_cells()
    for name, (n, m) in SIZES.items():
        times = {k: cells[name, k].proof_times.get(method) for k in PAPER_KS}
        if any(times.values()):
            yield Series(2 * m / n, {k: time or published.TIME_LIMIT for k, time in times.items()})


def _times(graphs: list[tuple[float, list[Record]]]) -> list[Series]:
    return _long_enough(
        Series(degree, {r.k: max(charged_time(r), TIME_RESOLUTION) for r in runs if r.status in _INFORMATIVE})
        for degree, runs in graphs
        if any(map(is_proof, runs))
    )


def _gaps(graphs: list[tuple[float, list[Record]]]) -> list[Series]:
    def finite_gaps(runs: list[Record]) -> dict[int, float]:
        gaps = {run.k: own_gap(run) for run in runs if run.status in _INFORMATIVE}
        return {k: share for k, share in gaps.items() if share is not None and 0 < share < inf}

    return _long_enough(Series(degree, finite_gaps(runs)) for degree, runs in graphs if not any(map(is_proof, runs)))


def _long_enough(series: Iterable[Series]) -> list[Series]:
    return [one for one in series if len(one.by_k) > 1]


def _row(source: str, solver: str, measure: str, series: list[Series]) -> Row:
    findings = _entries(trend.growth_with_k(series)) + _entries(trend.growth_with_density(series))
    return [source, solver, measure, str(len(series)), *findings]


def _entries(finding: Finding) -> Row:
    p = "<0.001" if finding.p is not None and finding.p < 0.001 else fixed(finding.p)
    return [fixed(finding.statistic), p, finding.verdict]
