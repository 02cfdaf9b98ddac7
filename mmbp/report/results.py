"""Records arranged by problem, cell and solver, in an order that does not depend on how they were loaded."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from mmbp.display.words import Words
from mmbp.problem.definition import Problem
from mmbp.report.quarters import reported_problems
from mmbp.runner.measures import gap, is_proof, trusted_bound
from mmbp.runner.record import Record

Item = TypeVar("Item")
Key = TypeVar("Key")

# Baselines first, as in the paper. Any other solver follows in alphabetical order.
_SOLVER_ORDER = ("enum", "highs", "scip", "cplex", "gurobi", "search", "sdp", "auto")


class Graph(NamedTuple):
    """`label` is the name, with the start of the checksum where different graphs share a name."""

    label: str
    name: str
    checksum: str
    n: int
    m: int

    @property
    def degree(self) -> float:
        """The average degree, the measure of density that compares across orders."""
        return 2 * self.m / self.n


class Limits(NamedTuple):
    seconds: float
    memory: int
    threads: int

    @classmethod
    def of(cls, run: Record) -> "Limits":
        return cls(run.time_limit, run.memory_limit or 0, run.threads)

    def __str__(self) -> str:
        memory = f", {self.memory / 2**20:.0f} MiB" if self.memory else ""
        return f"{self.seconds:g} s{memory}, {self.threads} thread{'s' * (self.threads != 1)}"


@dataclass(frozen=True)
class Cell:
    """One graph at one k: all its runs, and in `entries` the one that stands for each solver."""

    graph: Graph
    k: int
    problem: Problem
    runs: list[Record]
    entries: dict[str, Record]

    @cached_property
    def proved(self) -> bool:
        return any(map(is_proof, self.runs))

    @cached_property
    def value(self) -> Decimal | None:
        best = min if self.problem.minimise else max
        return best((run.value for run in self.runs if run.value is not None), default=None)

    @cached_property
    def bound(self) -> Decimal | None:
        tightest = max if self.problem.minimise else min
        return tightest((bound for bound in map(trusted_bound, self.runs) if bound is not None), default=None)

    @property
    def gap(self) -> float | None:
        return gap(self.value, self.bound, self.problem.sense)


class Results:
    """The runs on one problem, from one or more campaigns. `by_problem` makes these from any records.

    Attributes:
        problem: What every run was asked, or a `QuarterCover` if that differs by graph.
        words: How to speak of it.
        runs: Every run once, by graph, k, solver, limits and seed.
        cells: By order, size and name of the graph, then by k.
        solvers: The headings of the solvers' columns. A solver that ran one cell under different limits has
            a column for each.
    """

    def __init__(self, problem: Problem, runs: list[Record], shared_names: Collection[str]) -> None:
        self.runs = runs
        self.problem = problem
        self.words = Words(self.problem)
        cells = grouped(self.runs, lambda run: (run.instance, run.checksum, run.k)).values()
        self._split = {
            solver
            for runs in cells
            for solver, count in Counter(name for name, _ in {_column(run) for run in runs}).items()
            if count > 1
        }
        self.cells = [self._cell(runs, shares_name=runs[0].instance in shared_names) for runs in cells]
        by_solver = sorted(self.runs, key=lambda run: (_solver_rank(run.solver), Limits.of(run)))
        self.solvers = list(dict.fromkeys(map(self._heading, by_solver)))

    @cached_property
    def graphs(self) -> dict[Graph, list[Cell]]:
        return grouped(self.cells, lambda cell: cell.graph)

    @cached_property
    def ks(self) -> list[int]:
        return sorted({cell.k for cell in self.cells})

    def runs_of(self, solver: str) -> dict[Graph, list[Record]]:
        """The runs that stand for a solver on each graph, by k."""
        return {
            graph: [cell.entries[solver] for cell in cells if solver in cell.entries]
            for graph, cells in self.graphs.items()
        }

    def _heading(self, run: Record) -> str:
        return f"{run.solver} ({Limits.of(run)})" if run.solver in self._split else run.solver

    def _cell(self, runs: list[Record], *, shares_name: bool) -> Cell:
        first = runs[0]
        label = f"{first.instance} ({first.checksum[:8]})" if shares_name else first.instance
        graph = Graph(label, first.instance, first.checksum, first.n, first.m)
        entries = {solver: best_run(repeats) for solver, repeats in grouped(runs, self._heading).items()}
        return Cell(graph, first.k, first.problem, runs, entries)


def by_problem(records: Iterable[Record]) -> list[Results]:
    """The plain bisection comes first. A graph has the same label under every problem."""
    runs = ordered(records)
    names = Counter(name for name, _ in {(run.instance, run.checksum) for run in runs})
    shared_names = {name for name, graphs in names.items() if graphs > 1}
    groups = grouped(runs, reported_problems(runs))
    return [Results(problem, groups[problem], shared_names) for problem in sorted(groups, key=problem_rank)]


def problem_rank(problem: Problem) -> tuple[str, str]:
    """The order of problems in a report."""
    return _natural(problem.describe()), problem.describe()


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """The items of each key, in the order in which they come."""
    groups: dict[Key, list[Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def best_run(runs: list[Record]) -> Record:
    """A proof, else the best value, then the tightest bound. Among equals, the one of median time."""
    best = max(map(_merit, runs))
    equals = [run for run in runs if _merit(run) == best]
    equals.sort(key=lambda run: run.t_tot if is_proof(run) else run.t or 0.0)
    return equals[len(equals) // 2]


def _merit(run: Record) -> tuple[bool, Decimal, Decimal]:
    worst, bound, sense = Decimal("-Infinity"), trusted_bound(run), run.problem.sense
    return is_proof(run), worst if run.value is None else sense * run.value, worst if bound is None else -sense * bound


def _column(run: Record) -> tuple[str, Limits]:
    return run.solver, Limits.of(run)


def _solver_rank(solver: str) -> tuple[int, str]:
    name = solver.partition(":")[0]
    return _SOLVER_ORDER.index(name) if name in _SOLVER_ORDER else len(_SOLVER_ORDER), solver


def ordered(records: Iterable[Record]) -> list[Record]:
    """Every run once, by graph, k, solver, limits and seed, without interrupted runs that were made again."""
    runs = sorted(records, key=lambda run: run.instance, reverse=True)
    names = {run.checksum: run.instance for run in runs}  # a graph that was renamed is still one graph
    ended = {run.identity for run in runs if run.status != "interrupted"}
    runs = [
        run if run.instance == names[run.checksum] else replace(run, instance=names[run.checksum])
        for run in runs
        if run.status != "interrupted" or run.identity not in ended
    ]
    # A copy of a folder repeats its records, which then agree in the outcome and its times as well.
    rank = {problem: problem_rank(problem) for problem in {run.problem for run in runs}}
    unique = {(_place(run), rank[run.problem], _outcome(run)): run for run in runs}
    return [unique[key] for key in sorted(unique)]


def _outcome(run: Record) -> tuple[object, ...]:
    return run.status, _merit(run), run.t_tot, run.processor, bool(run.certificate), run.resumed_at or 0


def _place(run: Record) -> tuple[object, ...]:
    graph = run.n, run.m, _natural(run.instance), run.instance, run.checksum
    return *graph, run.k, _solver_rank(run.solver), Limits.of(run), run.seed


def _natural(text: str) -> str:
    """Sorts "g9" before "g10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text)
