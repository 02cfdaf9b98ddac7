"""The primal-dual method on the whole graph, and the bound that its multipliers give."""

import math

import numpy as np

from mmbp.engine.bounds.cycles.inequalities import Cycles, Rows
from mmbp.engine.bounds.cycles.multipliers import advance, relaxed
from mmbp.engine.bounds.mix import mixed
from mmbp.engine.bounds.objective import ROUNDOFF, Objective
from mmbp.engine.bounds.relaxation import build_relaxation, first_mix
from mmbp.engine.kernels.adjacency import build_adjacency
from mmbp.engine.proof.scribe import Written, step_for, whole_numbers
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Floats, Ints

_WORK_A_ROUND = 300_000_000
_STALL = 0.004  # of the gap: a smaller gain in a series of rounds is no progress
_STEP_BITS = 24  # of a price in a leaf, below a spread
_MOST_WRITTEN = 4_000_000  # pairs of all cycles, which fit a line of a certificate


class LinearBound:
    """A fractional cut, a mix and priced inequalities, improved round by round. It knows nothing of the sizes."""

    def __init__(self, statistics: Statistics, board: Scoreboard) -> None:
        form = board.form
        self.cycles = Cycles(build_adjacency(form.n, form.edges), board.seed)
        self._relaxation, self._board = build_relaxation(form, statistics), board
        self._mix, self._cut, self._bound = first_mix(statistics), np.full(form.m, 0.5), math.inf
        self._best: tuple[Floats, Rows] | None = None  # the mix and the prices of a bound that is not yet offered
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
                self._round()
                rounds += 1
                if stop():
                    break
            self._offer()
            gap = self._bound - board.value / self._relaxation.unit
            stalls = stalls + 1 if before - self._bound < _STALL * gap and rounds > 6 else 0

    def _round(self) -> None:
        """Advance, and keep the mean multipliers, which are steadier than the last, if their bound is the best."""
        rows = self.cycles.rows()
        self._cut, shares, multipliers = advance(self._relaxation, self._mix, rows, self._cut, self._steps)
        mix, rows = (
            self._mix._replace(shares=shares / shares.sum()),
            rows._replace(multipliers=multipliers / self._steps),
        )
        rows = self._writable(rows) if self._board.proof else rows
        if (bound := _all_gains(relaxed(mixed(self._relaxation, mix), rows))) < self._bound:
            self._bound, self._best = bound, (mix.shares, rows)

    def _offer(self) -> None:
        if best := self._best:
            self._board.offer_relaxed_bound(self._relaxation, self._bound, lambda: self._written(*best))
            self._best = None

    def _writable(self, rows: Rows) -> Rows:
        """With prices in whole steps, and none past the limit or on a walk whose two uses of an edge cancel."""
        row = _row_of_entry(rows)
        marked, pairs = (np.bincount(row, uses, len(rows.right)) for uses in (rows.signs.clip(min=0), abs(rows.signs)))
        step = step_for(1, _STEP_BITS)
        prices = np.rint(rows.multipliers / step) * step * (marked == rows.right + 1)
        return rows._replace(multipliers=prices * (np.cumsum(pairs * (prices > 0)) <= _MOST_WRITTEN))

    def _written(self, shares: Floats, rows: Rows) -> Written:
        scribe, skeleton, priced = self._board.scribe(self._relaxation), self._relaxation.skeleton, rows.multipliers > 0
        row = _row_of_entry(rows)
        entry = np.repeat(np.arange(len(row)), (abs(rows.signs) * priced[row]).astype(np.int64))
        tails, heads = (scribe.names[ends[rows.edges[entry]]] for ends in (skeleton.tails, skeleton.heads))
        cycles = np.array([np.cumsum(priced)[row[entry]] - 1, tails, heads, rows.signs[entry] > 0])
        step, mix = step_for(1, _STEP_BITS), scribe.mix(shares)
        prices = whole_numbers(rows.multipliers[priced] / step)
        leaf = {"unit": step * scribe.unit, "cycles": cycles.tolist(), "cycle_prices": prices}
        return Written(mix.leaf | leaf, mix.tolerance + 2.0**-49 * len(entry) * abs(self._bound))


def _row_of_entry(rows: Rows) -> Ints:
    return np.repeat(np.arange(len(rows.right)), np.diff(rows.start).astype(np.int64))


def _all_gains(objective: Objective) -> float:
    """The objective if every edge of positive weight were cut, with a margin for rounding."""
    gains = float(np.maximum(objective.weights, 0).sum())
    margin = 8 * ROUNDOFF * (len(objective.weights) + 2) * (abs(objective.constant) + gains)
    return objective.constant + gains + margin
