"""The semidefinite bound on a whole graph or on its core, improved round by round and certified now and then."""

import math

import numpy as np

from mmbp.engine.bounds.relaxation import whole_bound
from mmbp.engine.bounds.triangles.ascent import first_point
from mmbp.engine.bounds.triangles.dual import Dual
from mmbp.engine.elimination.core_bound import POLISH, CoreBound, Node
from mmbp.engine.elimination.shrunk import Elimination, Shrunk
from mmbp.engine.scoreboard import Scoreboard

_STALL = 0.01  # of the gap: a smaller gain since the last certificate is no progress
_ROUGH_POLISH, _MOST_POLISH = 10, 300  # sweeps: to watch for swings, and to certify; tuned on G70
_HARMLESS = 0.004  # of the gap: what a certificate may lose to its shift


class Root:
    """It takes a square of the core's order in numbers.

    Attributes:
        bound: The best bound certified so far, in the unit of the relaxation.
    """

    def __init__(self, shrunk: Shrunk, board: Scoreboard) -> None:
        self.shrunk, self.bound, self._board = shrunk, math.inf, board
        node = Node(first_point(shrunk.core.n, board.seed), shrunk.first_mix)
        self._work = CoreBound(Elimination(shrunk, board), node, math.inf, np.random.default_rng(board.seed))
        self._shift = self._seconds_a_certificate = 0.0

    @property
    def node(self) -> Node:
        return self._work.node

    def improve(self, seconds: float, *, triangles: bool) -> None:
        """Lower the bound until it stalls or the time is spent."""
        board = self._board
        deadline = board.elapsed() + min(seconds, 0.9 * board.time_left())

        def stop() -> bool:
            return board.should_stop() or board.elapsed() + self._seconds_a_certificate >= deadline

        if triangles and not stop():
            self._work.widen()
        calls, before = 0, math.inf
        while not stop():
            for _ in range(calls // 2):  # certificates are dear, so they come ever more rarely
                if not stop():
                    self._work.improve(triangles=triangles, polish=_ROUGH_POLISH)
                    calls += 1
            dual = self._work.improve(triangles=triangles, polish=POLISH + min(8 * calls, _MOST_POLISH))
            calls += 1
            estimate = dual.bound_at(0)
            gap = max(estimate - board.value / self.shrunk.relaxation.unit, 0)
            self._certify(dual, gap)
            if not before - estimate > _STALL * (gap + 1):
                break
            before = estimate

    def _certify(self, dual: Dual, gap: float) -> None:
        board, started = self._board, self._board.elapsed()
        shift = max(self._shift / 4, min(dual.shift_worth(_HARMLESS * gap), 0.01), 1e-5)
        bound, self._shift = dual.certify(shift, self.bound, board.should_stop)
        self._seconds_a_certificate = board.elapsed() - started
        if bound < self.bound:
            self.bound = bound
            board.offer_bound(whole_bound(self.shrunk.relaxation, bound))
