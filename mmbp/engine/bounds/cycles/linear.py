"""The primal-dual method on the whole graph, and the bound that its multipliers give."""

import math

import numpy as np

from mmbp.engine.bounds.cycles.inequalities import Cycles
from mmbp.engine.bounds.cycles.multipliers import advance, relaxed
from mmbp.engine.bounds.mix import mixed
from mmbp.engine.bounds.objective import ROUNDOFF, Objective
from mmbp.engine.bounds.relaxation import build_relaxation, first_mix, whole_bound
from mmbp.engine.kernels.adjacency import build_adjacency
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.statistics import Statistics

_WORK_A_ROUND = 300_000_000
_STALL = 0.004  # of the gap: a smaller gain in a series of rounds is no progress


class LinearBound:
    """A fractional cut, a mix and priced inequalities, improved round by round. It knows nothing of the sizes."""

    def __init__(self, statistics: Statistics, board: Scoreboard) -> None:
        form = board.form
        self.cycles = Cycles(build_adjacency(form.n, form.edges), board.seed)
        self._relaxation, self._board = build_relaxation(form, statistics), board
        self._mix, self._cut, self._bound = first_mix(statistics), np.full(form.m, 0.5), math.inf
        # Fewer steps a round on large graphs, so that the clock is looked at often enough.
        work = (form.m + form.n) * (form.dimension / 2 + 8)
        self._steps = int(np.clip(_WORK_A_ROUND / work, 5, min(200, 2 * form.n + 20)))

    def improve(self, seconds: float) -> None:
        """Lower the bound until it stalls or the time is spent."""
        board = self._board
        deadline = board.elapsed() + min(seconds, 0.9 * board.time_left())

        def stop() -> bool:
            return board.should_stop() or board.elapsed() >= deadline

        rounds, stalls = 0, 0
        while stalls < 2 and not stop():
            before = self._bound
            for _ in range(1 + rounds // 2):
                self.cycles.renew(self._cut, stop)
                self._bound = min(self._bound, _all_gains(self._round()))
                board.offer_bound(whole_bound(self._relaxation, self._bound))
                rounds += 1
                if stop():
                    break
            gap = self._bound - board.value / self._relaxation.unit
            stalls = stalls + 1 if before - self._bound < _STALL * gap and rounds > 6 else 0

    def _round(self) -> Objective:
        """Advance, and return the objective under the mean multipliers, which are steadier than the last."""
        rows = self.cycles.rows()
        self._cut, shares, multipliers = advance(self._relaxation, self._mix, rows, self._cut, self._steps)
        mix = self._mix._replace(shares=shares / shares.sum())
        return relaxed(mixed(self._relaxation, mix), rows._replace(multipliers=multipliers / self._steps))


def _all_gains(objective: Objective) -> float:
    """The objective if every edge of positive weight were cut, with a margin for rounding."""
    gains = float(np.maximum(objective.weights, 0).sum())
    margin = 8 * ROUNDOFF * (len(objective.weights) + 2) * (abs(objective.constant) + gains)
    return objective.constant + gains + margin
