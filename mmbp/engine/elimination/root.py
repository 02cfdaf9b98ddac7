"""The semidefinite bound on a whole graph or on its core, improved round by round and confirmed now and then."""

import math

import numpy as np

from mmbp.engine.bounds.triangles.ascent import first_point
from mmbp.engine.bounds.triangles.dual import Dual
from mmbp.engine.elimination.core_bound import POLISH, CoreBound, Node
from mmbp.engine.elimination.leaves import LeafWriter
from mmbp.engine.elimination.shrunk import Elimination, Shrunk
from mmbp.engine.proof.scribe import Written
from mmbp.engine.scoreboard import Scoreboard

_STALL = 0.01  # of the gap: a smaller gain since the last confirmed bound is no progress
_ROUGH_POLISH, _MOST_POLISH = 10, 300  # sweeps: to watch for swings, and to confirm; tuned on G70
_HARMLESS = 0.004  # of the gap: what a bound may lose to its shift


class Root:
    """It takes a square of the core's order in numbers.

    Attributes:
        bound: The best bound confirmed so far, in the unit of the relaxation.
    """

    def __init__(self, shrunk: Shrunk, board: Scoreboard) -> None:
        self.shrunk, self.bound, self._board = shrunk, math.inf, board
        node = Node(first_point(shrunk.core.n, board.seed), shrunk.first_mix)
        self._work = CoreBound(Elimination(shrunk, board), node, math.inf, np.random.default_rng(board.seed))
        self._shift = self._seconds_to_confirm = 0.0

    @property
    def node(self) -> Node:
        return self._work.node

    def improve(self, seconds: float, *, triangles: bool) -> None:
        """Lower the bound until it stalls or the time is spent."""
        board = self._board
        deadline = board.elapsed() + min(seconds, 0.9 * board.time_left())

        def stop() -> bool:
            return board.should_stop() or board.elapsed() + self._seconds_to_confirm >= deadline

        if triangles and not stop():
            self._work.widen()
        calls, before = 0, math.inf
        while not stop():
            for _ in range(calls // 2):  # to confirm is dear, so it comes ever more rarely
                if not stop():
                    self._work.improve(triangles=triangles, polish=_ROUGH_POLISH)
                    calls += 1
            dual = self._work.improve(triangles=triangles, polish=POLISH + min(8 * calls, _MOST_POLISH))
            calls += 1
            estimate = dual.bound_at(0)
            gap = max(estimate - board.value / self.shrunk.relaxation.unit, 0)
            self._confirm(dual, gap)
            if not before - estimate > _STALL * (gap + 1):
                break
            before = estimate

    def _confirm(self, dual: Dual, gap: float) -> None:
        board, started = self._board, self._board.elapsed()
        shift = max(self._shift / 4, min(dual.shift_worth(_HARMLESS * gap), 0.01), 1e-5)
        bound, self._shift = dual.confirm(shift, self.bound, board.should_stop)
        if bound < self.bound:
            offered = board.offer_relaxed_bound(self.shrunk.relaxation, bound, lambda: self._written(dual))
            self.bound = min(self.bound, offered)
        self._seconds_to_confirm = board.elapsed() - started

    def _written(self, dual: Dual) -> Written:
        writer, multipliers = LeafWriter(self.shrunk, self._board), dual.multipliers(self._shift)
        return writer.of_core((), self._work.shares, (), self.node.point.groups, multipliers, dual.triangles)
