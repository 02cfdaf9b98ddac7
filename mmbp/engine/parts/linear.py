"""The linear bound for a sparse graph: the best fractional cut that meets the inequalities of cycles and cliques.

HiGHS only suggests a price for each inequality. The bound is computed from the prices in whole numbers.
"""

from itertools import islice

import highspy
import numpy as np

from mmbp.engine.parts.inequalities import Finder, Inequality
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.engine.parts.whole_mix import mixed_weights, whole_bound
from mmbp.problem.arrays import Floats

_ROUNDS = 20
_SHORT_CYCLES_AN_EDGE = 4  # inequalities, which are all that a grid has


class LinearBound:
    """It knows nothing of the sizes and the pins.

    Attributes:
        inequalities: Those found so far.
    """

    def __init__(self, board: PartsBoard, shares: Floats) -> None:
        form = board.form
        self._board, self._finder, self._weights = board, Finder(form), mixed_weights(form, shares)
        self._heaviest = max(1.0, float(np.abs(self._weights).max()))
        self.inequalities: list[Inequality] = []
        self._highs = highspy.Highs()
        highspy.Highs.resetGlobalScheduler(True)  # or only the thread count of an earlier solve would work
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("threads", 1)
        self._highs.addVars(form.m, np.zeros(form.m), np.ones(form.m))
        costs = -self._weights.astype(np.float64) / self._heaviest
        self._highs.changeColsCost(form.m, np.arange(form.m, dtype=np.int32), costs)
        self._add([*self._finder.of_cliques(), *islice(self._finder.of_short_cycles(), _SHORT_CYCLES_AN_EDGE * form.m)])

    def improve(self, seconds: float) -> None:
        """Solve and add violated inequalities in turn, until there are none or the time is spent."""
        board, highs = self._board, self._highs
        deadline = board.elapsed() + min(seconds, board.time_left())
        for _ in range(_ROUNDS):
            highs.setOptionValue("time_limit", highs.getRunTime() + max(0.0, deadline - board.elapsed()))
            highs.run()
            solution = highs.getSolution()
            if solution.dual_valid:
                board.offer_bound(self._bound_at(-np.array(solution.row_dual) * self._heaviest))
            if board.should_stop() or board.elapsed() >= deadline or not solution.value_valid:
                return
            if not (violated := list(self._finder.violated_by(np.array(solution.col_value)))):
                return
            self._add(violated)

    def _add(self, inequalities: list[Inequality]) -> None:
        self.inequalities += inequalities
        for added, subtracted, most in inequalities:
            signs = np.repeat([1.0, -1.0], [len(added), len(subtracted)])
            self._highs.addRow(-highspy.kHighsInf, most, len(signs), np.array(added + subtracted, np.int32), signs)

    def _bound_at(self, prices: Floats) -> int:
        """Pay each inequality its price, and then cut every edge whose weight is still positive."""
        weights, paid = self._weights.copy(), 0
        for row in np.flatnonzero(prices > 0):
            (added, subtracted, most), price = self.inequalities[row], int(prices[row])
            weights[list(added)] -= price
            weights[list(subtracted)] += price
            paid += price * most
        return whole_bound(self._board.form, paid + sum(weight for weight in weights if weight > 0))
