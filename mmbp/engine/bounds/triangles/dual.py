"""From the multipliers that an ascent suggests to a proven bound."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.matrix import Merged, dual_matrix, multipliers_of
from mmbp.engine.bounds.relaxation import Multipliers
from mmbp.engine.bounds.triangles.inequalities import Triangles
from mmbp.problem.arrays import Floats

_BALANCE = 20_000.0  # against other eigenvalues near 1
_SHIFT_GROWTH = 2


class Dual(NamedTuple):
    """A node's matrix with its triangles priced in, and the vectors and the diagonal that suit it."""

    merged: Merged
    vectors: Floats
    diagonal: Floats
    triangles: Triangles

    def bound_at(self, shift: float) -> float:
        """The bound, should the matrix prove definite with its diagonal raised by `shift`."""
        merged = self.merged
        balance = merged.slack * math.hypot(*self.vectors[-1].tolist())
        return merged.constant + merged.scale * (float(self.diagonal.sum()) + len(self.diagonal) * shift + balance) / 4

    def shift_worth(self, amount: float) -> float:
        """The shift that raises the bound by so much."""
        return max(4 * amount / self.merged.scale / len(self.diagonal), 1e-9)

    def confirm(self, shift: float, below: float, stop: Callable[[], bool]) -> tuple[float, float]:
        """Raise the shift until the matrix is definite. Returns the bound (infinite if not `below`) and the shift."""
        while shift < 1e6 and not stop():
            matrix, bound = dual_matrix(self.merged, self.vectors, self.diagonal, shift, _BALANCE)
            if not bound < below:
                break
            if upper_factor(matrix) is not None:
                return bound, shift
            shift *= _SHIFT_GROWTH
        return math.inf, shift

    def multipliers(self, shift: float, balance: float = _BALANCE) -> Multipliers:
        """Those of the matrix that was confirmed with this shift."""
        matrix, _ = dual_matrix(self.merged, self.vectors, self.diagonal, shift, balance)
        return multipliers_of(self.merged, self.vectors, matrix, balance)


def upper_factor(matrix: Floats) -> Floats | None:
    """The triangular R with R'R = `matrix`, or None if that is not definite."""
    try:
        factor = np.linalg.cholesky(matrix, upper=True)
    except np.linalg.LinAlgError:
        return None
    return factor if np.isfinite(factor.diagonal()).all() else None
