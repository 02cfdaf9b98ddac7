"""The state of the primal-dual method: a fractional cut, a mix, and priced inequalities."""

import copy
from dataclasses import dataclass, replace

import numpy as np

from mmbp.engine.bounds.cycles import Cycles
from mmbp.engine.bounds.mix import Objective, mixed
from mmbp.engine.bounds.multipliers import advance, relaxed
from mmbp.engine.bounds.relaxation import ROUNDOFF, Node, Relaxation
from mmbp.engine.kernels.adjacency import Adjacency
from mmbp.problem.arrays import Floats

_WORK_A_ROUND = 300_000_000


@dataclass
class Ascent:
    relaxation: Relaxation
    graph: Adjacency
    node: Node
    cycles: Cycles
    cut: Floats

    @property
    def steps(self) -> int:
        """The steps of a round: fewer on large graphs, so that the clock is looked at often enough."""
        n, (k, m) = self.relaxation.n, self.relaxation.weights.shape
        work = (m + n) * (k / 2 + self.node.vectors.shape[1] + 8)
        return int(np.clip(_WORK_A_ROUND / work, 5, min(200, 2 * n + 20)))

    def round(self) -> Objective:
        """Advance, and return the objective under the mean multipliers, which are steadier than the last."""
        rows = self.cycles.rows()
        self.cut, shares, multipliers = advance(self.relaxation, self.graph, self.node, rows, self.cut, self.steps)
        mix = self.node.mix._replace(shares=shares / shares.sum())
        return relaxed(mixed(self.relaxation, mix), rows._replace(multipliers=multipliers / self.steps))

    def with_edge(self, edge: int, *, cut: bool) -> "Ascent":
        """A copy that covers only the answers which cut that edge, or only those which do not."""
        return replace(self, node=copy.deepcopy(self.node), cycles=self.cycles.with_edge(edge, cut=cut))


def linear_bound(objective: Objective) -> float:
    """The objective if every edge of positive weight were cut, with a margin for rounding."""
    gains = float(np.maximum(objective.weights, 0).sum())
    margin = 8 * ROUNDOFF * (len(objective.weights) + 2) * (abs(objective.constant) + gains)
    return objective.constant + gains + margin
