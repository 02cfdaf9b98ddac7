"""The bound on a whole instance, improved round by round and certified now and then."""

import math

import numpy as np
from scipy.linalg.lapack import dpotrf

from mmbp.solvers.bounds.certificate import ceiling, dual_matrix, merge
from mmbp.solvers.bounds.mix import Objective, mixed
from mmbp.solvers.bounds.multipliers import advance, relaxed
from mmbp.solvers.bounds.pool import Pool
from mmbp.solvers.bounds.problem import ROUNDOFF, Problem, build_adjacency, root_node, whole_bound
from mmbp.solvers.bounds.vectors import descend_sparse
from mmbp.solvers.context import Context
from mmbp.solvers.statistics import Statistics

_WORK_A_ROUND = 300_000_000
_STALL = 0.004  # of the gap: a smaller gain between two certificates is no progress


class Root:
    """The semidefinite bound, which takes n by n numbers to certify, or the linear one, which takes none.

    Attributes:
        bound: The best bound certified so far, in `problem.unit`.
    """

    def __init__(self, problem: Problem, statistics: Statistics, context: Context, *, semidefinite: bool) -> None:
        self.node = root_node(problem, statistics, context.seed, semidefinite=semidefinite)
        self.bound = math.inf
        self._problem, self._context, self._semidefinite = problem, context, semidefinite
        self._graph = build_adjacency(problem)
        self.pool = Pool(self._graph, context.seed)
        self._cut = np.full(len(problem.tails), 0.5)
        self._shift = 0.0
        work = (len(problem.tails) + problem.n) * (len(problem.weights) / 2 + self.node.vectors.shape[1] + 8)
        self._steps = int(np.clip(_WORK_A_ROUND / work, 5, min(200, 2 * problem.n + 20)))

    def gap(self) -> float:
        """How far the bound lies above the best value, in `problem.unit`."""
        return self.bound - self._context.best.value / self._problem.unit if self._context.best else math.inf

    def improve(self, seconds: float, *, cycles: bool) -> None:
        """Lower the bound, with or without odd-cycle inequalities, until it stalls or the time is spent."""
        context = self._context
        deadline = context.elapsed() + min(seconds, 0.9 * context.time_left())

        def stop() -> bool:
            return context.should_stop() or context.elapsed() >= deadline

        rounds, stalls = 0, 0
        while stalls < (2 if cycles else 1) and not stop():
            for _ in range(1 + rounds // 2):  # certificates are dear, so they come ever more rarely
                if cycles:
                    self.pool.renew(self._cut, stop)
                objective = self._round()
                rounds += 1
                if stop():
                    break
            before = self.bound
            self.bound = min(before, self._certify(objective))
            if self.bound < before:
                context.offer_bound(whole_bound(self._problem, self.bound))
            stalls = stalls + 1 if before - self.bound < _STALL * self.gap() and rounds > 6 * cycles else 0

    def _round(self) -> Objective:
        """Advance, and return the objective under the mean multipliers, which are steadier than the last."""
        rows = self.pool.rows()
        self._cut, shares, multipliers = advance(self._problem, self._graph, self.node, rows, self._cut, self._steps)
        mix = self.node.mix._replace(shares=shares / shares.sum())
        return relaxed(mixed(self._problem, mix), rows._replace(multipliers=multipliers / self._steps))

    def _certify(self, objective: Objective) -> float:
        gains = np.maximum(objective.weights, 0).sum()
        linear = objective.constant + gains + 8 * ROUNDOFF * (len(self._cut) + 2) * (objective.constant + gains)
        return min(float(linear), self._factorise(objective) if self._semidefinite else math.inf)

    def _factorise(self, objective: Objective) -> float:
        """Shift the diagonal until a Cholesky factorisation shows the dual matrix to be definite."""
        n, vectors = self._problem.n, self.node.vectors.copy()
        for _ in range(self._steps):
            diagonal = descend_sparse(self._graph, objective.weights, np.zeros(n), vectors)
        merged = merge(self._problem, self.node, objective)
        harmless = min(2 * _STALL * self.gap() / n, 0.01)
        self._shift = max(self._shift / 8, harmless, 1e-9)
        while self._shift < 1e6 and self._context.time_left() > 0:
            matrix = dual_matrix(merged, diagonal / merged.scale, self._shift)
            bound = ceiling(merged, matrix)
            if not bound < self.bound:
                break
            factor, failure = dpotrf(matrix.T, overwrite_a=True, clean=False)
            if not failure and np.isfinite(factor.diagonal()).all():
                return bound
            self._shift *= 3
        return math.inf
