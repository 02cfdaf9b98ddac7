"""`formulation=cycles`: the paper's model with odd-cycle inequalities, one vertex fixed and a warm start."""

from itertools import pairwise
from typing import Any

import pyomo.environ as pyo

from mmbp.engine.bounds.cycles.linear import LinearBound
from mmbp.engine.context import Context
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.instance import Instance
from mmbp.solvers import policy
from mmbp.solvers.plans.searching import Search


class CycleAmendment:
    """Searches for a start and separates inequalities when it is made, and adds them to the model it is called on."""

    def __init__(self, instance: Instance, context: Context) -> None:
        board = Scoreboard(instance, context)
        self._instance, self._translation = instance, board.translation
        board.offer_plain_bound()
        if not board.should_stop():
            search = Search(board)
            # A long search, since a MILP solver finds little itself and cannot be paused.
            search.run(seconds=0.25 * board.time_left(), sweeps=4 * min(board.form.n, 300) ** 2)
            bound = LinearBound(search.statistics, board)
            bound.improve(2 * policy.BOUND_SHARE * board.time_left())
            self._cycles = bound.cycles

    def __call__(self, model: pyo.ConcreteModel) -> None:
        matrix, cut = self._cycles.matrix, self._cuts(model)
        edges, signs = matrix.indices.tolist(), matrix.data.tolist()
        model.cycles = pyo.ConstraintList()
        for (first, last), right in zip(pairwise(matrix.indptr), self._cycles.right.tolist(), strict=True):
            model.cycles.add(pyo.quicksum(signs[at] * cut[edges[at]] for at in range(first, last)) <= right)
        model.y.domain = pyo.UnitInterval  # whole x make the best y whole
        if len(self._instance.problem.interchangeable_parts(self._instance.n)) == 1:
            model.x[0].fix(1)

    def _cuts(self, model: pyo.ConcreteModel) -> list[Any]:
        """Whether each edge of the engine's form is cut, in the model's variables."""
        translation, x = self._translation, model.x
        cuts = [model.y[edge] for edge in translation.edges.tolist()]
        if self._instance.problem.covers:
            ends = self._instance.edges[translation.edges].tolist()
            cuts = [2 * touched - x[u] - x[v] for touched, (u, v) in zip(cuts, ends, strict=True)]
        pulled = translation.vertices[translation.form.edges[len(cuts) :, 0]]
        return cuts + [x[vertex] for vertex in pulled.tolist()]
