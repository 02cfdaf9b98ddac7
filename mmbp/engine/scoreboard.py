"""A run's context as the engine sees it: in the terms of the form, where larger is always better."""

import numpy as np

from mmbp.engine.context import Context
from mmbp.engine.translation import Translation
from mmbp.problem.arrays import Side
from mmbp.problem.instance import Instance

_BYTES_OF_LIBRARIES = 250 * 2**20  # what a run holds with all kernels loaded


class Scores:
    """The value, the bound and the limits of a run in any number of parts. Values are `factor` times the instance's."""

    def __init__(self, instance: Instance, context: Context, factor: int) -> None:
        self.seed, self.threads = context.seed % 2**64, context.threads
        self.elapsed, self.time_left, self.should_stop = context.elapsed, context.time_left, context.should_stop
        self._instance, self._context, self._factor = instance, context, factor

    @property
    def value(self) -> int:
        assert self._context.best is not None
        return self._factor * self._context.best.value

    @property
    def bound(self) -> int:
        """The best bound so far, once `offer_plain_bound` or `offer_bound` has given one."""
        assert self._context.bound is not None
        return self._factor * self._context.bound

    def offer_bound(self, bound: int) -> None:
        self._context.offer_bound(self._instance.problem.sense * (bound // abs(self._factor)))

    def offer_plain_bound(self) -> None:
        """No answer does better than to count just the edges that help."""
        sense, weights = self._instance.problem.sense, self._instance.weights
        helping = weights.sum(axis=0, where=(np.greater if sense > 0 else np.less)(weights, 0))
        self._context.offer_bound(sense * int((sense * helping).min()))

    def memory_share(self, usual: int) -> int:
        """The bytes that one large structure may take: `usual`, or less under a memory limit."""
        limit = self._context.memory_limit
        return usual if limit is None else min(usual, max(0, limit - _BYTES_OF_LIBRARIES) // 3)


class Scoreboard(Scores):
    """Offers a first answer when it is made, so that there is always a value.

    Attributes:
        start: The answer that the run was given to improve on, if any.
    """

    def __init__(self, instance: Instance, context: Context) -> None:
        self.translation = Translation(instance)
        self.form = self.translation.form
        super().__init__(instance, context, self.translation.factor)
        self.start = self.translation.side(context.best.part_of) if context.best else None
        self.offer(self.form.any_side())
        if not self.form.m:  # every answer is as good as any other
            self.offer_bound(self.value)

    def offer(self, side: Side) -> None:
        self._context.offer(self.translation.part_of(side))
