"""Moves odd-cycle inequalities into the objective, and improves all multipliers by a primal-dual method."""

import numpy as np

from mmbp.engine.bounds.cycles.inequalities import Rows
from mmbp.engine.bounds.mix import mixed, reweigh
from mmbp.engine.bounds.objective import ROUNDOFF, Objective
from mmbp.engine.bounds.relaxation import Mix, Relaxation
from mmbp.engine.kernels.compiled import kernel
from mmbp.problem.arrays import Floats

_PACE = 0.03  # the multipliers' step; the cut's is its inverse
_MIX_PERIOD = 5  # steps between moves of the mix, which cost k times as much


@kernel
def relaxed(objective: Objective, rows: Rows) -> Objective:
    """The objective plus each inequality's slack times its multiplier. No cut makes a slack negative."""
    weights, constant, magnitude = objective.weights.copy(), objective.constant, abs(objective.constant)
    for edge in range(len(weights)):
        magnitude += abs(weights[edge])
    for row in range(len(rows.right)):
        multiplier = rows.multipliers[row]
        if multiplier > 0:
            constant += multiplier * rows.right[row]
            magnitude += multiplier * (2 * abs(rows.right[row]) + 2 + 2.0 * (rows.start[row + 1] - rows.start[row]))
            for entry in range(rows.start[row], rows.start[row + 1]):
                weights[rows.edges[entry]] -= multiplier * rows.signs[entry]
    return Objective(weights, constant + 8 * ROUNDOFF * (len(rows.right) + 2) * magnitude)


@kernel
def _press(rows: Rows, cut: Floats) -> None:
    """Raise the multipliers of the inequalities that `cut` violates, and lower the others."""
    for row in range(len(rows.right)):
        excess = -rows.right[row]
        for entry in range(rows.start[row], rows.start[row + 1]):
            excess += rows.signs[entry] * cut[rows.edges[entry]]
        length = max(1.0, rows.start[row + 1] - rows.start[row])
        rows.multipliers[row] = max(0.0, rows.multipliers[row] + _PACE * excess / length)


@kernel
def advance(relaxation: Relaxation, mix: Mix, rows: Rows, cut: Floats, steps: int) -> tuple[Floats, Floats, Floats]:
    """Take so many steps. Returns the new cut, and the sums over the steps of the mix and the multipliers.

    An edge moves the more slowly the more inequalities hold it, as in the preconditioned method of Pock and Chambolle.
    """
    drag = np.full(len(cut), _PACE)
    for edge in rows.edges:
        drag[edge] += _PACE
    shares, multipliers, ahead = np.zeros(len(mix.shares)), np.zeros(len(rows.right)), np.empty(len(cut))
    objective = mixed(relaxation, mix)
    for step in range(1, steps + 1):
        moved = relaxed(objective, rows).weights
        for edge in range(len(cut)):
            moved[edge] = min(1.0, max(0.0, cut[edge] + moved[edge] / drag[edge]))
            ahead[edge] = 2 * moved[edge] - cut[edge]
        cut = moved
        _press(rows, ahead)
        for row in range(len(multipliers)):
            multipliers[row] += rows.multipliers[row]
        for axis in range(len(shares)):
            shares[axis] += mix.shares[axis]
        if step % _MIX_PERIOD == 0 and len(shares) > 1:
            reweigh(relaxation, mix, ahead)
            objective = mixed(relaxation, mix)
    return cut, shares, multipliers
