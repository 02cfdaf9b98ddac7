"""A good answer at once, before the search proper has read a large graph."""

from dataclasses import replace

import numpy as np

from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.search.annealer import Annealer
from mmbp.engine.statistics import describe

_SLOW_TO_READ = 1_000_000  # weights
_SWEEPS = 20
_HEAVIEST = 2**24  # of the means as whole numbers: as fine as the annealer can tell


def offer_opening(board: Scoreboard) -> None:
    """On a large graph, offer a short anneal under the mean of the coordinates."""
    form = board.form
    if form.dimension > 2 and form.weights.size > _SLOW_TO_READ:
        means = form.weights.mean(axis=1, keepdims=True)
        if not means.any():
            return
        weights = (means * (_HEAVIEST / np.abs(means).max())).astype(np.int64)
        mean = replace(form, weights=weights, offsets=np.zeros(1, np.int64))
        rng = np.random.default_rng(0)
        board.offer(Annealer(mean, describe(mean), rng).fresh(_SWEEPS, rng, board.should_stop).spin > 0)
