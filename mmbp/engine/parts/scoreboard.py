"""A run's context in the terms of the form for more than two parts."""

import numpy as np

from mmbp.engine.context import Context, Event
from mmbp.engine.parts.form import PartsForm
from mmbp.engine.scoreboard import Scores
from mmbp.problem.arrays import PartOf
from mmbp.problem.instance import Instance


class PartsBoard(Scores):
    """Offers a first answer when it is made, so that there is always a value.

    Attributes:
        start: The answer that the run was given to improve on, if any.
    """

    def __init__(self, instance: Instance, context: Context) -> None:
        super().__init__(instance, context, instance.problem.sense)
        self.form = PartsForm.of(instance)
        self.start = context.best.part_of if context.best else None
        self.offer(self.form.any_answer(np.random.default_rng(0)))
        if not self.form.weights.any():  # every answer is worth 0
            self.offer_plain_bound()
        elif not len(self.form.free):  # there is no other answer
            self.offer_bound(self.value)

    def offer(self, part_of: PartOf) -> None:
        self._context.offer(part_of)

    def excursion(self, seconds: float) -> tuple[Instance, Context]:
        """For a solver that cannot be paused: a context that starts where this run stands, and reports to it."""
        run = self._context

        def pass_on(event: Event) -> None:
            if event.kind == "answer" and event.best:
                run.offer(event.best.part_of)
            elif event.kind == "bound" and event.bound is not None:
                run.offer_bound(event.bound)

        limit = min(seconds, run.time_left())
        context = Context(self._instance, time_limit=limit, seed=run.seed, threads=run.threads, listener=pass_on)
        context.best, context.bound = run.best, run.bound
        return self._instance, context
