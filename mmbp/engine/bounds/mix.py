"""The mix: a point of the simplex that turns k weights into one, and its step towards the best bound."""

import numpy as np

from mmbp.engine.bounds.objective import ROUNDOFF, Objective
from mmbp.engine.bounds.relaxation import USUAL_STEP, Mix, Relaxation
from mmbp.engine.kernels.compiled import kernel, vector_kernel
from mmbp.problem.arrays import Floats


@vector_kernel
def mixed(relaxation: Relaxation, mix: Mix) -> Objective:
    weights, constant, magnitude = np.zeros(len(relaxation.skeleton.tails)), 0.0, 0.0
    for axis in range(len(mix.shares)):
        share, row = mix.shares[axis], relaxation.weights[axis]
        if share > 0:
            constant += share * relaxation.offsets[axis]
            magnitude += share * relaxation.magnitudes[axis]
            for edge in range(len(weights)):
                weights[edge] += share * row[edge]
    return Objective(weights, constant + 8 * ROUNDOFF * (len(mix.shares) + 2) * magnitude)


@vector_kernel
def reweigh(relaxation: Relaxation, mix: Mix, cut: Floats) -> None:
    """Move the mix towards the coordinates in which a fractional cut is smallest."""
    shares, last_move, step = mix
    slope = np.empty(len(shares))
    for axis in range(len(shares)):
        row, amount = relaxation.weights[axis], relaxation.offsets[axis]
        for edge in range(len(cut)):
            amount += row[edge] * cut[edge]
        slope[axis] = amount
    moved = _projected_step(shares, slope, relaxation.curvature, step[0])
    along = last = 0.0
    for axis in range(len(shares)):
        move = moved[axis] - shares[axis]
        along += relaxation.curvature[axis] * last_move[axis] * move
        last += relaxation.curvature[axis] * last_move[axis] ** 2
        shares[axis], last_move[axis] = moved[axis], move
    # The curvature is only a guess. A move that undoes the last one was too long, one that repeats it too short.
    if along < -0.5 * last:
        step[0] = max(min(0.6 * step[0], np.sqrt(step[0])), 1e-6)
    elif along > 0.999 * last > 0:
        step[0] = min(2 * step[0], 1e12)
    else:
        step[0] = min(1.15 * step[0], max(0.6 * step[0], USUAL_STEP))


@kernel
def _projected_step(shares: Floats, slope: Floats, curvature: Floats, step: float) -> Floats:
    """A scaled gradient step that stays on the simplex, or no step if rounding spoils it."""
    moved, amount = np.ones(len(shares)), 0.0
    for _ in range(len(shares)):
        excess, give = -1.0, 0.0
        for axis in range(len(shares)):
            if moved[axis] > 0:
                excess += shares[axis] - step * slope[axis] / curvature[axis]
                give += step / curvature[axis]
        amount, dropped = 0.0, False
        for axis in range(len(shares)):
            if moved[axis] > 0:
                moved[axis] = max(0.0, shares[axis] - step * (slope[axis] + excess / give) / curvature[axis])
                amount += moved[axis]
                dropped |= moved[axis] == 0
        if not dropped:
            break
    if not 0.5 < amount < 2:
        return shares
    for axis in range(len(shares)):
        moved[axis] /= amount
    return moved
