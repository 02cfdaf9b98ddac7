"""What every bound passes on: one weight an edge, and a constant."""

from typing import NamedTuple

from mmbp.problem.arrays import Floats

ROUNDOFF = 2.0**-53


class Objective(NamedTuple):
    """No answer is worth more than `constant` plus its cut under `weights`, rounding errors included."""

    weights: Floats
    constant: float
