"""Between exact weights and a solver's floats: how the model is scaled, and how far a bound is trusted."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from mmbp.problem.instance import Instance, common_divisor

_LOOSEST_TOLERANCE = 1e-6
_TIGHTEST_TOLERANCE = 1e-8  # below this the solvers' own rounding errors take over
_RELAXATION_ERROR = 2e-6  # of the heaviest weight: presolve and the simplex method have tolerances too
_DECIMALS = 3
_WHOLE_DIGITS = 5
_NO_BOUND = 1e19  # the libraries write infinity as 1e20, 1e75 or 1e100


@dataclass(frozen=True)
class Precision:
    """The numerical terms on which an instance is given to a floating-point solver.

    A solver may take an edge variable that is off by `tolerance` for a whole number, on every edge at once,
    and so misjudge a cut by the tolerance times the total weight. The tolerance is chosen to keep that under
    a quarter of a `step`. It may also blur the last digits of the heaviest weight, and overlook the weights
    that are smaller than those. Once all this reaches a step, no bound can meet a value, so none proves it.

    Attributes:
        step: The weights' common divisor, of which every value is a multiple.
        unit: The weight that the model writes as 1.
        tolerance: The integrality and feasibility tolerance that the solver must be given.
        margin: What is added to a solver's bound before it is rounded down, in the units of the weights.
        sense: The problem's. Solvers maximise this times the value.
    """

    step: int
    unit: int
    tolerance: float
    margin: float
    sense: int

    @classmethod
    def of(cls, instance: Instance) -> "Precision":
        step = max(1, common_divisor(instance.weights))
        sizes = np.abs(instance.weights)
        peak = int(sizes.max(initial=step))
        total = int(sizes.sum(axis=0).max(initial=step))
        tolerance = min(max(step / total / 4, _TIGHTEST_TOLERANCE), _LOOSEST_TOLERANCE)
        blur = _RELAXATION_ERROR * peak
        overlooked = int(sizes.sum(axis=0, where=sizes < blur).max())
        # The paper's weights stay 1.000 to 9.999. Longer ones grow leftwards, away from the tolerances.
        digits = len(str(peak // step))
        decimals = max(min(digits - 1, _DECIMALS), digits - _WHOLE_DIGITS)
        return cls(step, step * 10**decimals, tolerance, tolerance * total + blur + overlooked, instance.problem.sense)

    def safe_bound(self, bound: float) -> int | None:
        """A solver's bound on what it maximises as a bound on the value, in the units of the weights, if it has one."""
        if not abs(bound) < _NO_BOUND:
            return None
        return self.sense * math.floor((Fraction(bound) * self.unit + Fraction(self.margin)) / self.step) * self.step
