"""A run's context as the engine sees it: in the terms of the form, where larger is always better."""

from collections.abc import Callable

import numpy as np

from mmbp.engine.bounds.relaxation import Relaxation, whole_bound
from mmbp.engine.context import Context
from mmbp.engine.proof.context import ProofContext
from mmbp.engine.proof.scribe import Scribe, Written
from mmbp.engine.proof.updates import Bounded, Leaf, packed
from mmbp.engine.translation import Translation
from mmbp.problem.arrays import Ints, Side
from mmbp.problem.instance import Instance

_BYTES_OF_LIBRARIES = 250 * 2**20  # what a run holds with all kernels loaded
_TRY_EVERY_ANSWER: Leaf = {"effort": 2**25}
_NO_LEAF: Leaf = {}


class Scores:
    """The value, the bound and the limits of a run in any number of parts. Values are `factor` times the instance's.

    Attributes:
        proof: The run's context, if it is asked for a proof. Only bounds that a checker can follow may then be offered.
        role: What part of that proof is this run's; see `Task`.
    """

    def __init__(self, instance: Instance, context: Context, factor: int) -> None:
        self.seed, self.threads = context.seed % 2**64, context.threads
        self.elapsed, self.time_left, self.should_stop = context.elapsed, context.time_left, context.should_stop
        self._instance, self._context, self._factor = instance, context, factor
        self.proof = context if isinstance(context, ProofContext) else None
        self.role = self.proof.task.role if self.proof else "whole"
        if self.proof and self.proof.task.bound is not None:
            self.offer_tree_bound(self.of_score(self.proof.task.bound))

    @property
    def value(self) -> int:
        assert self._context.best is not None
        return self._factor * self._context.best.value

    @property
    def bound(self) -> int:
        """The best bound so far, once `offer_plain_bound` or `offer_bound` has given one."""
        assert self._context.bound is not None
        return self._factor * self._context.bound

    def score(self, bound: int) -> int:
        return bound // abs(self._factor)

    def of_score(self, score: int) -> int:
        return score * abs(self._factor)

    def offer_bound(self, bound: int, leaf: Leaf = _TRY_EVERY_ANSWER) -> None:
        """A bound on all answers, and for a proof the leaf that shows it."""
        if self.proof:
            self.proof.tell(Bounded(self.score(bound), packed([{"path": []} | leaf] if leaf is not _NO_LEAF else [])))
        self.offer_tree_bound(bound)

    def offer_tree_bound(self, bound: int) -> None:
        """A bound whose leaves have been told."""
        self._context.offer_bound(self._instance.problem.sense * self.score(bound))

    def offer_relaxed_bound(self, relaxation: Relaxation, bound: float, write: Callable[[], Written]) -> float:
        """A bound in the unit of a relaxation, which is written only for a proof. Returns it as it was offered."""
        leaf, tolerance = write() if self.proof else Written({})
        self.offer_bound(whole_bound(relaxation, bound + tolerance), leaf)
        return bound + tolerance

    def offer_plain_bound(self) -> None:
        """No answer does better than to count just the edges that help."""
        sense, weights = self._instance.problem.sense, self._instance.weights
        helping = weights.sum(axis=0, where=(np.greater if sense > 0 else np.less)(weights, 0))
        self.offer_bound(self.of_score(int((sense * helping).min())), _NO_LEAF)

    def scribe(self, relaxation: Relaxation) -> Scribe:
        return Scribe(relaxation, self._names(), 10.0**-self._instance.decimals, self._instance.dimension)

    def _names(self) -> Ints:
        return np.arange(self._instance.n)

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

    def _names(self) -> Ints:
        """After the form's vertices comes the one that a relaxation adds for a slack of 1."""
        n = self._instance.n
        added = [n] * self.form.anchored + [n + 1] * (self.form.slack == 1)
        return np.append(self.translation.vertices, np.array(added, np.int64))
