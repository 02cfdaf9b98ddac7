"""The three sizes in which the paper's experiment can be repeated."""

from collections.abc import Sequence
from typing import NamedTuple

from mmbp.solvers.registry import catalogue
from mmbp.suite.sizes import PAPER_KS, SIZES


class Preset(NamedTuple):
    """With no `named_solvers`, enumeration and every installed MILP solver, as in the paper."""

    graphs: Sequence[str]
    ks: Sequence[int]
    time_limit: float
    named_solvers: Sequence[str] = ()

    def solvers(self) -> Sequence[str]:
        return self.named_solvers or ["enum", *(one.name for one in catalogue() if one.milp and one.version)]


_SMALL_GRAPHS = [name for name, size in SIZES.items() if size.n <= 50]

PRESETS = {
    "quick": Preset([*_SMALL_GRAPHS, "300_2k"], (1, 5, 20), 3, ("enum", "highs", "auto")),
    "standard": Preset(list(SIZES), PAPER_KS, 10, ("enum", "highs", "auto")),
    "paper": Preset(list(SIZES), PAPER_KS, 7200),
}
