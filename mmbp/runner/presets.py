"""The paper's experiment in three sizes, and carried to the problems that it names for the future."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from mmbp.problem.definition import BISECTION, Problem
from mmbp.solvers.registry import catalogue
from mmbp.suite.sizes import PAPER_KS, SIZES


def quarter(n: int) -> int:
    """How many of n vertices a cover of a quarter chooses."""
    return max(1, n // 4)


class Preset(NamedTuple):
    """With no `named_solvers`, enumeration and every installed MILP solver, as in the paper.

    `problems` gives what is asked of a graph with so many vertices.
    """

    graphs: Sequence[str]
    ks: Sequence[int]
    time_limit: float
    named_solvers: Sequence[str] = ()
    problems: Callable[[int], Sequence[Problem]] = lambda n: [BISECTION]

    def solvers(self) -> Sequence[str]:
        return self.named_solvers or ["enum", *(one.name for one in catalogue() if one.milp and one.version)]

    def graphs_by_problem(self) -> dict[Problem, list[str]]:
        graphs: dict[Problem, list[str]] = {}
        for name in self.graphs:
            for problem in self.problems(SIZES[name].n):
                graphs.setdefault(problem, []).append(name)
        return graphs


def _related_problems(n: int) -> list[Problem]:
    return [Problem(name="cut"), Problem(name="cut", parts=3), Problem(name="cover", choose=quarter(n))]


_SMALL_GRAPHS = [name for name, size in SIZES.items() if size.n <= 50]

PRESETS = {
    "quick": Preset([*_SMALL_GRAPHS, "300_2k"], (1, 5, 20), 3, ("enum", "highs", "auto")),
    "standard": Preset(list(SIZES), PAPER_KS, 10, ("enum", "highs", "auto")),
    "paper": Preset(list(SIZES), PAPER_KS, 7200),
    "related": Preset(list(SIZES), (1, 5, 20), 10, ("enum", "highs", "auto"), _related_problems),
}
