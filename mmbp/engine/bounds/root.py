"""The bound on a whole graph, improved round by round and certified now and then."""

import math

import numpy as np

from mmbp.engine.bounds.ascent import Ascent, linear_bound
from mmbp.engine.bounds.certificate import dual_matrix, merge
from mmbp.engine.bounds.cycles import Cycles
from mmbp.engine.bounds.mix import Objective
from mmbp.engine.bounds.relaxation import Relaxation, root_node, whole_bound
from mmbp.engine.bounds.vectors import descend, descend_sparse
from mmbp.engine.kernels.adjacency import build_adjacency
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Floats

_ROOTS = 400  # of one separation; more find the same cycles again
_BALANCE = 20_000.0  # against other eigenvalues near 1
_STALL = 0.004  # of the gap: a smaller gain between two certificates is no progress


class Root:
    """The semidefinite bound, which takes n by n numbers to certify, or the linear one, which takes none.

    Attributes:
        bound: The best bound certified so far, in `relaxation.unit`.
    """

    def __init__(
        self, relaxation: Relaxation, statistics: Statistics, board: Scoreboard, *, semidefinite: bool
    ) -> None:
        graph = build_adjacency(relaxation.n, board.form.edges)
        node = root_node(relaxation, statistics, board.seed, semidefinite=semidefinite)
        self.ascent = Ascent(relaxation, graph, node, Cycles(graph, board.seed), np.full(len(relaxation.tails), 0.5))
        self.bound = math.inf
        self._relaxation, self._board, self._semidefinite = relaxation, board, semidefinite
        self._shift = 0.0

    def _gap(self) -> float:
        """How far the bound lies above the best value, in `relaxation.unit`."""
        return self.bound - self._board.value / self._relaxation.unit

    def improve(self, seconds: float, *, cycles: bool) -> None:
        """Lower the bound, with or without odd-cycle inequalities, until it stalls or the time is spent."""
        board, ascent = self._board, self.ascent
        deadline = board.elapsed() + min(seconds, 0.9 * board.time_left())

        def stop() -> bool:
            return board.should_stop() or board.elapsed() >= deadline

        rounds, stalls = 0, 0
        while stalls < (2 if cycles else 1) and not stop():
            for _ in range(1 + rounds // 2):  # certificates are dear, so they come ever more rarely
                if cycles:
                    ascent.cycles.renew(ascent.cut, max(_ROOTS, self._relaxation.n // 4), stop)
                objective = ascent.round()
                rounds += 1
                if stop():
                    break
            before = self.bound
            self.bound = min(before, linear_bound(objective))
            if self._semidefinite and board.time_left() > 0:
                self.bound = min(self.bound, self._factorise(objective))
            if self.bound < before:
                board.offer_bound(whole_bound(self._relaxation, self.bound))
            stalls = stalls + 1 if before - self.bound < _STALL * self._gap() and rounds > 6 * cycles else 0

    def _factorise(self, objective: Objective) -> float:
        """Shift the diagonal until a Cholesky factorisation shows the dual matrix to be definite."""
        n, ascent = self._relaxation.n, self.ascent
        vectors, merged = ascent.node.vectors.copy(), merge(self._relaxation, ascent.node, objective)
        if len(objective.weights) > n * n / 4:  # as quick, and the mean is gone before single precision blurs the rest
            diagonal = descend(merged, vectors, ascent.steps)
        else:
            for _ in range(ascent.steps):
                diagonal = descend_sparse(self._relaxation, ascent.graph, objective.weights, np.zeros(n), vectors)
            diagonal /= merged.scale
            vectors[-1] /= merged.scale
        harmless = min(2 * _STALL * self._gap() / n, 0.01)
        self._shift = max(self._shift / 8, harmless, 1e-9)
        while self._shift < 1e6 and self._board.time_left() > 0:
            matrix, bound = dual_matrix(merged, vectors, diagonal, self._shift, _BALANCE)
            if not bound < self.bound:
                break
            if _is_definite(matrix):
                return bound
            self._shift *= 3
        return math.inf


def _is_definite(matrix: Floats) -> bool:
    try:
        return bool(np.isfinite(np.linalg.cholesky(matrix).diagonal()).all())
    except np.linalg.LinAlgError:
        return False
