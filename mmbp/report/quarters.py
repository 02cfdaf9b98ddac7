"""Covers that choose a quarter of each graph's vertices are one experiment, so they share their tables."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from mmbp.problem.definition import Problem
from mmbp.runner.presets import quarter
from mmbp.runner.record import Record


class QuarterCover(Problem):
    """Heads the tables of such covers. It is one problem on any one graph, and equals no run's own problem."""

    def describe(self, *, mark_pins: bool = True) -> str:
        name, *others = super().describe(mark_pins=mark_pins).split(", ")
        return ", ".join([name, "a quarter chosen", *others])


def reported_problems(runs: Sequence[Record]) -> Callable[[Record], Problem]:
    """Gives the problem in whose tables each of these runs stands.

    One `--choose` on many graphs is a quarter of some by chance, and must keep its tables whole. So quarters are
    gathered only if two or more numbers were chosen on no other graphs than those of which they are a quarter.
    """
    quarters = {run.problem for run in runs if _is_quarter(run)}
    deliberate = quarters - {run.problem for run in runs if not _is_quarter(run)}
    headings = [_heading(problem) for problem in deliberate]
    gathered = {problem: _heading(problem) for problem in quarters if headings.count(_heading(problem)) > 1}
    return lambda run: gathered.get(run.problem, run.problem) if _is_quarter(run) else run.problem


def _is_quarter(run: Record) -> bool:
    return run.problem.choose == quarter(run.n)


def _heading(problem: Problem) -> Problem:
    return QuarterCover(**vars(replace(problem, choose=None)))
