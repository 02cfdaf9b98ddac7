"""The search of one run, and how it shares the time with a tree."""

import math
from typing import Any

from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.search.evolution import Evolution
from mmbp.engine.search.opening import offer_opening
from mmbp.engine.statistics import describe
from mmbp.engine.tree.queue import Tree
from mmbp.problem.arrays import Side
from mmbp.solvers import policy

_FEW_VERTICES = 128  # up to which a few plain anneals find the optimum of most graphs
_TRIAL_SWEEPS = 300
_CORE_SHARE = 0.85  # of the time, where the sizes of the core's answers have to be mended


class Search:
    """It can be paused. With `on_core` it tries the core of a sparse graph too, and stays there if that is ahead."""

    def __init__(self, board: Scoreboard, *, on_core: bool = False) -> None:
        offer_opening(board)
        self.statistics = describe(board.form)
        self._board, self._whole = board, Evolution(board, self.statistics)
        self._core: Evolution | None = None
        self._core_is_untried = on_core

    def gap(self) -> float:
        """The run's gap in spreads."""
        return (self._board.bound - self._board.value) / self.statistics.spread

    def adopt(self, side: Side) -> None:
        self._whole.adopt(side)

    def start(self) -> None:
        """A short search, which on most graphs small enough to prove already finds the optimum."""
        n = self._board.form.n
        if n <= _FEW_VERTICES and self._board.start is None:
            self._whole.sample(max(2, n // 12), 8 * n)
        else:
            self.run(seconds=0.05 * self._board.time_left(), sweeps=min(30_000, 30 * n))

    def run(self, *, seconds: float | None = None, sweeps: int | None = None) -> None:
        """Search for so many seconds or sweeps, or else until the time is up."""
        board = self._board
        if self._core_is_untried and not board.should_stop():
            self._try_core()
        if self._core:
            share = _CORE_SHARE if board.form.sizes_matter else 1.0
            seconds = board.time_left() if seconds is None else min(seconds, board.time_left())
            self._core.run(seconds=share * seconds, sweeps=sweeps)
            seconds *= 1 - share
        self._whole.run(seconds=seconds, sweeps=sweeps)

    def take_turns_with(self, tree: Tree[Any], seconds: float) -> None:
        """A better answer shrinks the tree, so the search gets a turn now and then: a short one if it seems done."""
        board = self._board
        if seconds == math.inf and board.role == "opening":
            tree.run(seconds)
        deadline, better_at = board.elapsed() + seconds, board.elapsed()
        while not board.should_stop() and (left := deadline - board.elapsed()) > 0:
            turn, value = min(left, max(board.elapsed(), 1.0)), board.value
            tree.run(turn)
            is_done = board.form.n <= 200 or board.elapsed() > 8 * max(better_at, 2)
            self.run(seconds=turn / (16 if is_done else 3))
            better_at = board.elapsed() if board.value > value else better_at

    def _try_core(self) -> None:
        from mmbp.engine.elimination.shrunk import Shrunk, fringe_of
        from mmbp.engine.search.on_core import search_on_core

        self._core_is_untried, form = False, self._board.form
        fringe = fringe_of(form)
        if policy.is_worth_shrinking(form, form.n - len(fringe.vertex)):
            self._whole.run(seconds=0.02 * self._board.time_left(), sweeps=_TRIAL_SWEEPS)
            core = search_on_core(Shrunk.of_any_sizes(form, self.statistics, fringe), self._board, self._whole)
            if core:
                core.run(seconds=0.02 * self._board.time_left(), sweeps=2 * _TRIAL_SWEEPS)
                self._core = core if self._whole.has_adopted_the_best else None
