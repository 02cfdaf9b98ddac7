"""What the runs on one graph show together, across the values of k."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from mmbp.problem.instance import Instance
from mmbp.problem.partition import InvalidAnswerError, evaluate, unpack
from mmbp.runner.measures import trusted_bound
from mmbp.runner.record import Record


class Evidence(NamedTuple):
    number: Decimal
    run: Record


class Findings:
    """The best value and bound that the runs on one graph give at each of their k.

    A bisection counts at every k, for what it is worth on the instance. Without the instance it counts at its
    own k and below, for its stored value. A bound holds at its own k and above, since more coordinates can
    only lower a minimum.

    Attributes:
        values: The best value at each k that has one.
        bounds: The best bound at each k that has one.
        faults: The runs whose stored bisection is none, or is not worth its stored value, with the reason.
    """

    def __init__(self, runs: list[Record], instance: Instance | None) -> None:
        self.faults: list[tuple[Record, str]] = []
        self.values: dict[int, Evidence] = {}
        self.bounds: dict[int, Evidence] = {}
        self._instance = instance
        self._minima: dict[str, list[int]] = {}
        ks = sorted({run.k for run in runs})
        for run in runs:
            for k, value in self._worth(run, ks):
                _keep_best(self.values, k, Evidence(value, run), sign=1)
            if (bound := trusted_bound(run)) is not None:
                for k in ks[ks.index(run.k) :]:
                    _keep_best(self.bounds, k, Evidence(bound, run), sign=-1)

    def _worth(self, run: Record, ks: list[int]) -> Iterable[tuple[int, Decimal]]:
        if run.value is None or run.side is None:
            if run.value is not None or run.side is not None:
                self.faults.append((run, "a value and a bisection must be stored together"))
            return []
        if (instance := self._instance) is None:
            return [(k, run.value) for k in ks if k <= run.k]
        if not 1 <= run.k <= instance.dimension:
            self.faults.append((run, f"the instance has {instance.dimension} weights an edge"))
            return []
        if run.side not in self._minima:
            try:
                sums = evaluate(instance, unpack(run.side, instance.n, run.problem.parts)).sums
            except InvalidAnswerError as error:
                self.faults.append((run, str(error)))
                return []
            self._minima[run.side] = list(accumulate(sums, min))
        minima = self._minima[run.side]
        worth = {k: instance.to_decimal(minima[k - 1]) for k in ks if 1 <= k <= len(minima)}
        if worth[run.k] != run.value:
            self.faults.append((run, f"the value is {run.value:f}, but the bisection is worth {worth[run.k]:f}"))
        return worth.items()


def _keep_best(best: dict[int, Evidence], k: int, new: Evidence, *, sign: int) -> None:
    def merit(evidence: Evidence) -> tuple[Decimal, bool]:
        return sign * evidence.number, evidence.run.k == k

    if k not in best or merit(new) > merit(best[k]):
        best[k] = new
