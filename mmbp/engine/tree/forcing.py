"""Splitting a node on an edge, for vertices that are eliminated and so cannot be merged."""

import numpy as np

from mmbp.engine.bounds.relaxation import Relaxation
from mmbp.engine.elimination.shrunk import Forced
from mmbp.problem.arrays import Floats

_PENALTY = 4.0  # times the gap, plus so many spreads
_LEAST_DOUBT = 1e-3


def force_an_edge(
    relaxation: Relaxation, cut: Floats, forced: tuple[Forced, ...], gap: float
) -> list[tuple[Forced, ...]]:
    """The two ways to force the free edge that is most in doubt and at the busiest vertices, the likelier last.

    If all edges are forced, the gap is open only for answers that break a rule, and these are made to pay more.
    """
    n, tails, heads, _, _ = relaxation.skeleton
    penalty = _PENALTY * (gap + 1)
    if len(forced) == len(tails):
        return [tuple(rule._replace(penalty=rule.penalty + penalty) for rule in forced)]
    doubt = np.maximum(np.minimum(cut, 1 - cut), 0) + _LEAST_DOUBT
    stake = doubt * np.ptp(np.vstack([relaxation.weights, 0 * cut]), axis=0)
    around = np.bincount(tails, stake, n) + np.bincount(heads, stake, n)
    score = doubt * np.sqrt(around[tails] * around[heads])
    score[[rule.edge for rule in forced]] = -1
    edge = int(score.argmax())
    likely = bool(cut[edge] > 0.5)
    return [(*forced, Forced(edge, way, penalty)) for way in (not likely, likely)]
