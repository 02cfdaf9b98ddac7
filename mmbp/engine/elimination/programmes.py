"""The two dynamic programmes over all vertices, as a tree uses them: one for any sizes, and one that keeps them."""

import math
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from mmbp.engine.bounds.objective import ROUNDOFF
from mmbp.engine.bounds.relaxation import Mix
from mmbp.engine.elimination.listing import Best
from mmbp.engine.elimination.shrunk import Elimination, Forced, Shrunk
from mmbp.engine.elimination.sized_listing import list_sized
from mmbp.engine.elimination.sizes import SizedLayout, fill_sized, make_sized_tables
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.arrays import Floats, Side

_WORK_A_CALL = 50_000_000  # sums between looks at the clock


class Programme(Protocol):
    """One thread's tables. All but `bound` refer to them as `bound` last filled them.

    Attributes:
        cost: What one filling takes, in steps of a listing.
        kind: What a certificate calls its tree.
    """

    shrunk: Shrunk
    cost: float
    kind: str

    def bound(self, mix: Mix, forced: Sequence[Forced], *, soft: bool = False) -> float:
        """Infinite if the run ends first. A soft bound may be a little higher, and smooth in the mix."""

    def cut(self) -> Floats:
        """How far each edge is cut: the gradient of the bound."""

    def offer_within(self, radius: float, budget: int) -> bool:
        """Offer the best allowed answer that is within a radius of the bound. False if the budget ran out."""


class AnySizes:
    def __init__(self, shrunk: Shrunk, board: Scoreboard) -> None:
        self.shrunk, self.cost = shrunk, float(shrunk.buckets.table[-1]) / 6
        self.kind, self._elimination = "priced" if shrunk.pricing else "narrow", Elimination(shrunk, board)

    def bound(self, mix: Mix, forced: Sequence[Forced], *, soft: bool = False) -> float:
        return self._elimination.on_core(mix, forced, soft=soft).constant

    def cut(self) -> Floats:
        return self._elimination.cut(np.zeros(0))

    def offer_within(self, radius: float, budget: int) -> bool:
        return self._elimination.offer_within(np.zeros((1, 0), np.int8), np.array([radius]), budget)

    def best_side(self) -> Side:
        """Its sizes need not be allowed."""
        return self._elimination.best_side(np.zeros(0, np.bool_))


class AllowedSizes:
    kind = "sized"

    def __init__(self, shrunk: Shrunk, layout: SizedLayout, board: Scoreboard) -> None:
        self.shrunk, self.cost = shrunk, float(layout.work.sum()) / 8
        self._layout, self._board, self._tables = layout, board, make_sized_tables(layout)
        self._exact = np.require(board.form.weights, np.int64, ("C", "W"))
        breaks = np.flatnonzero(np.diff(np.cumsum(layout.work) // _WORK_A_CALL)) + 1
        self._calls = np.split(np.arange(len(layout.work)), breaks)

    def bound(self, mix: Mix, forced: Sequence[Forced], *, soft: bool = False) -> float:
        form, layout = self._board.form, self._layout
        self._weights, constant = self.shrunk.objective(mix, forced)
        for steps in self._calls:
            if self._board.should_stop():
                return math.inf
            fill_sized(self.shrunk.buckets, layout, self._tables, self._weights, steps)
        magnitude = abs(constant) + float(np.abs(self._weights).sum())
        self._margin = 16 * ROUNDOFF * (form.m + 2 * form.n + 2) * magnitude
        return constant + float(self._tables.rows[layout.start[-2] + layout.most]) + self._margin

    def cut(self) -> Floats:
        """That of the best answer, which is offered too."""
        best = Best(np.array([np.iinfo(np.int64).min]), np.zeros(self._board.form.n, np.int8))
        self._list(self._margin, best, 0)
        tails, heads = self._board.form.edges.T
        cut: Floats = 1.0 * (best.side[tails] != best.side[heads])
        return cut

    def offer_within(self, radius: float, budget: int) -> bool:
        return self._list(radius, Best(np.array([self._board.value]), np.zeros(self._board.form.n, np.int8)), budget)

    def _list(self, radius: float, best: Best, budget: int) -> bool:
        buckets, board = self.shrunk.buckets, self._board
        exact, offsets, before = self._exact, board.form.offsets, best.value[0]
        left = list_sized(buckets, self._layout, self._tables, self._weights, exact, offsets, radius, best, budget)
        if best.value[0] > max(before, board.value):
            board.offer(best.side.astype(np.bool_))
        return left >= 0
