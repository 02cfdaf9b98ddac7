"""Temperatures and smoothing, derived from the statistics of the weights."""

import math
from dataclasses import dataclass

import numpy as np

from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Floats

# Temperatures are multiples of the spread of a vertex's gain. A random dense graph starts to freeze at 0.5.
_HOT, _COLD = 0.4, 0.06
_TAU_HOT, _TAU_COLD = 8.0, 0.7


@dataclass(frozen=True)
class Schedule:
    """Cooling from `hot` to `cold`: linear as a rule, nearer geometric when weights span many scales."""

    hot: float
    cold: float
    tau: float

    @classmethod
    def of(cls, statistics: Statistics) -> "Schedule":
        spread = statistics.spread
        cold = _COLD * np.clip(2 * statistics.weak_spread, 1e-12 * spread, spread)
        # The harmonic mean follows the finest of the coordinates that bind.
        disagreement = statistics.disagreement[statistics.mix > 0]
        return cls(_HOT * spread, cold, len(disagreement) / np.mean(1 / disagreement) / spread)

    def at(self, progress: Floats) -> tuple[Floats, Floats]:
        """The temperature and the smoothing width at each point from 0 to 1."""
        usual = _COLD / _HOT
        power = math.log(self.cold / self.hot) / math.log(usual)
        linear = 1 - progress * (1 - usual)
        taus = self.tau * _TAU_HOT * (_TAU_COLD / _TAU_HOT) ** progress * linear ** (power - 1)
        return (self.hot * linear**power).astype(np.float32), taus.astype(np.float32)
