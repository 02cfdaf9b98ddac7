"""A solver of one's own: swap two vertices whenever that does no harm, and start afresh when stuck.

Try it with `mmbp solve instances/030_150.txt --solver examples/swap_search.py:solve:patience=500`.
"""

import numpy as np


def solve(instance, context, *, patience=2000):
    rng = np.random.default_rng(context.seed)
    # No cut holds more than all the positive weights of a coordinate.
    context.offer_bound(instance.weights.clip(min=0).sum(axis=0).min())
    while not context.should_stop():
        side = rng.permutation(instance.n) < instance.n // 2
        value = instance.cut_sums(side).min()
        context.offer(side)
        failures = 0
        while failures < patience and not context.should_stop():
            pair = [rng.choice(np.flatnonzero(side)), rng.choice(np.flatnonzero(~side))]
            side[pair] = ~side[pair]
            swapped = instance.cut_sums(side).min()
            failures = 0 if swapped > value else failures + 1
            if swapped > value:
                context.offer(side)
            if swapped >= value:
                value = swapped
            else:
                side[pair] = ~side[pair]
