"""The bound of Frieze and Jerrum, written as a bound for two parts under other weights, which can be confirmed.

Each part is a corner of a regular simplex. An edge between two corners is cut to the share `1 / stretch` in the sense
of the relaxation for two parts. That no edge is cut further is priced in, with a price an edge.
"""

import math

import numpy as np

from mmbp.engine.bounds.matrix import Merged, merge
from mmbp.engine.bounds.mix import mixed, reweigh
from mmbp.engine.bounds.objective import ROUNDOFF, Objective
from mmbp.engine.bounds.relaxation import Skeleton, build_relaxation, first_mix
from mmbp.engine.bounds.triangles.dual import Dual
from mmbp.engine.bounds.triangles.inequalities import Triangles
from mmbp.engine.bounds.vectors import descend, fractional_cut, ungrouped
from mmbp.engine.parts.form import PartsForm
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.engine.proof.scribe import Written, step_for, whole_numbers
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Floats

_RANK = 32
_SWEEPS_A_STEP = 2
_PRICE_STEP = 0.25  # of the mean weight; tuned on the suite and G1
_FIRST_STEPS = 8
_MOST_STEPS = 512  # of a round
_STALL = 0.01  # of the gap: a smaller gain in a round is no progress
_STEP_BITS = 22  # of the numbers in a leaf, below the scale of the matrix
_NO_TRIANGLES = Triangles(np.zeros(0, np.int64), np.zeros(0, np.float32))


class SemidefiniteBound:
    """Vectors, a mix and prices, improved in rounds of doubling length. It knows nothing of the pins.

    Attributes:
        shares: The mix of the best bound so far.
    """

    def __init__(self, board: PartsBoard, statistics: Statistics) -> None:
        form, relaxation = board.form, build_relaxation(board.form.in_two_parts(), statistics)
        self._board, self._relaxation = board, relaxation._replace(skeleton=_with_sizes(relaxation.skeleton, form))
        self._stretch = 2 * (form.parts - 1) / form.parts
        self._groups = ungrouped(self._relaxation.skeleton.n, _RANK, board.seed)
        self._mix, self._prices, self._bound = first_mix(statistics), np.zeros(form.m), math.inf
        self.shares = statistics.mix

    def improve(self, seconds: float) -> None:
        """Lower the bound until it stalls, or another round would take too long."""
        board, steps = self._board, _FIRST_STEPS
        deadline = board.elapsed() + seconds
        while steps <= _MOST_STEPS and not board.should_stop():
            started, before = board.elapsed(), self._bound
            self._confirm(*self._advance(steps), sweeps=steps)
            gap = self._bound - board.value / self._relaxation.unit
            has_stalled = before - self._bound < _STALL * gap and steps > 4 * _FIRST_STEPS
            if has_stalled or board.elapsed() + 2 * (board.elapsed() - started) > deadline:
                return
            steps *= 2

    def _advance(self, steps: int) -> tuple[Floats, Floats]:
        """Returns the mean shares and prices of the later steps, which are steadier than the last."""
        shares, prices, counted = 0 * self._mix.shares, 0 * self._prices, 0
        for step in range(steps):
            objective = mixed(self._relaxation, self._mix)
            descend(self._merged(objective, self._prices), self._groups.vectors, _SWEEPS_A_STEP)
            cut = self._stretch * fractional_cut(self._relaxation.skeleton, self._groups)
            pace = _PRICE_STEP * np.abs(objective.weights).mean()
            self._prices = np.maximum(self._prices + pace * (cut - 1), 0)
            reweigh(self._relaxation, self._mix, cut)
            if 2 * step >= steps or self._board.should_stop():
                shares, prices, counted = shares + self._mix.shares, prices + self._prices, counted + 1
            if self._board.should_stop():
                break
        return shares / shares.sum(), prices / counted

    def _confirm(self, shares: Floats, prices: Floats, sweeps: int) -> None:
        board, vectors = self._board, self._groups.vectors.copy()
        merged = self._merged(mixed(self._relaxation, self._mix._replace(shares=shares)), prices)
        for _ in range(sweeps // _SWEEPS_A_STEP):
            if board.should_stop():
                return
            diagonal = descend(merged, vectors, _SWEEPS_A_STEP)
        dual = Dual(merged, vectors, diagonal, _NO_TRIANGLES)
        gap = abs(dual.bound_at(0) - board.value / self._relaxation.unit)
        bound, shift = dual.confirm(dual.shift_worth(gap / sweeps / 4), self._bound, board.should_stop)
        if bound < self._bound:
            self._bound, self.shares = bound, shares
            board.offer_relaxed_bound(self._relaxation, bound, lambda: self._written(dual, shift, prices))

    def _written(self, dual: Dual, shift: float, prices: Floats) -> Written:
        """A leaf states the matrix of the weights themselves, not of the stretched ones."""
        scribe, stretched = self._board.scribe(self._relaxation), dual.multipliers(shift)
        plain = stretched._replace(diagonal=stretched.diagonal / self._stretch, square=stretched.square / self._stretch)
        step, priced = step_for(plain.scale, _STEP_BITS), np.flatnonzero(prices)
        mix, matrix = scribe.mix(self.shares), scribe.matrix(plain, step, 2 * len(priced))
        leaf = mix.leaf | matrix.leaf | {"pairs": self._board.form.edges[priced].T.tolist()}
        leaf["pair_prices"] = whole_numbers(np.rint(prices[priced] / step))
        return Written(leaf, mix.tolerance + 2 * matrix.tolerance)

    def _merged(self, objective: Objective, prices: Floats) -> Merged:
        magnitude = abs(objective.constant) + 2 * (np.abs(objective.weights).sum() + prices.sum())
        constant = objective.constant + prices.sum() + 8 * ROUNDOFF * (len(prices) + 4) * magnitude
        priced = Objective(self._stretch * (objective.weights - prices), float(constant))
        return merge(self._relaxation.skeleton, self._groups, priced)


def _with_sizes(skeleton: Skeleton, form: PartsForm) -> Skeleton:
    """The sizes limit the length of the sum of all vectors. Isolated vertices fill up parts that are nearly equal."""
    if not form.sizes_matter:
        return skeleton._replace(n=form.n, size=np.zeros(form.n), slack=0.0)
    sizes = form.most_uneven_sizes().tolist()
    if form.sizes_are_exact and max(sizes) - min(sizes) <= 1:
        sizes = [max(sizes)] * form.parts
    n = sum(sizes)
    square = (form.parts * sum(size**2 for size in sizes) - n**2) / (form.parts - 1)
    return skeleton._replace(n=n, size=np.ones(n), slack=math.sqrt(square) * (1 + 8 * ROUNDOFF))
