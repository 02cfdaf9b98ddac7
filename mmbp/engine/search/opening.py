"""An answer at once, before the search proper has read the graph."""

from dataclasses import replace

import numpy as np

from mmbp.engine.context import Context
from mmbp.engine.search.annealer import Annealer
from mmbp.engine.statistics import describe
from mmbp.problem.instance import Instance

_SLOW_TO_READ = 1_000_000  # weights
_SWEEPS = 20


def offer_opening(instance: Instance, context: Context) -> None:
    """Offer any bisection and then, on a large graph, a short anneal under the mean of the coordinates."""
    context.offer(np.arange(instance.n) % 2)
    if instance.dimension > 2 and instance.weights.size > _SLOW_TO_READ:
        mean = replace(instance, weights=instance.weights.mean(axis=1, keepdims=True).astype(np.int64))
        rng = np.random.default_rng(0)
        context.offer(Annealer(mean, describe(mean), rng).fresh(_SWEEPS, rng, context.should_stop).spin > 0)
