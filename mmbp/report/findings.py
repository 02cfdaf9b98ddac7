"""What the runs on one graph and one problem show together, across the values of k."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import accumulate
from typing import NamedTuple

from mmbp.display.words import Words
from mmbp.problem.arrays import PartOf
from mmbp.problem.definition import Problem
from mmbp.problem.instance import Instance
from mmbp.problem.limits import MAX_PARTS
from mmbp.problem.partition import InvalidAnswerError, evaluate, unpack
from mmbp.runner import measures
from mmbp.runner.record import Record


class Evidence(NamedTuple):
    """A value or a bound, and the run behind it. A bound is `certified` if that run kept a certificate of it."""

    number: Decimal
    run: Record
    certified: bool = False


class Findings:
    """The best value and bound that the runs on one graph and one problem give at each of their k.

    An answer counts at every k, for what it is worth on the instance. More coordinates can only make a value
    worse: they lower the smallest sum, and raise the largest. So a bound holds at its own k and above, and
    without the instance an answer counts at its own k and below, for its stored value.

    Attributes:
        problem: What the runs were asked.
        problem_fits: Whether its parts and pins can be those of the graph, as they are unless a record is damaged.
        values: The best value at each k that has one.
        bounds: The best bound at each k that has one; among equals, a certified one.
        faults: The runs whose stored answer is not allowed, or is not worth its stored value, with the reason.
        answers: Each answer that was checked on the instance, with the first run that stored it.
    """

    def __init__(self, runs: list[Record], instance: Instance | None) -> None:
        self.problem = runs[0].problem
        self.problem_fits = instance is None or _fits(self.problem, instance.n)
        self.values: dict[int, Evidence] = {}
        self.bounds: dict[int, Evidence] = {}
        self.faults: list[tuple[Record, str]] = []
        self.answers: list[tuple[Record, PartOf]] = []
        self._instance = instance and replace(instance, problem=self.problem)
        self._ks = sorted({run.k for run in runs})
        self._worth_by_text: dict[str, dict[int, Decimal]] = {}
        for run in runs:
            self._keep_values(run, self._stored_worth(run))
            if (bound := measures.trusted_bound(run)) is not None:
                for k in self._ks[self._ks.index(run.k) :]:
                    _keep_best(self.bounds, k, Evidence(bound, run, bool(run.certificate)), sign=-self.problem.sense)

    def gap(self, k: int) -> float | None:
        if k not in self.values or k not in self.bounds:
            return None
        return measures.gap(self.values[k].number, self.bounds[k].number, self.problem.sense)

    def borrow(self, run: Record, part_of: PartOf) -> None:
        """Count the answer of a run on another problem for what it is worth here, if it is allowed here."""
        if self._instance:
            with suppress(InvalidAnswerError):
                self._keep_values(run, self._worth(self._instance, part_of))

    def _keep_values(self, run: Record, worth: dict[int, Decimal]) -> None:
        for k, value in worth.items():
            _keep_best(self.values, k, Evidence(value, run), sign=self.problem.sense)

    def _stored_worth(self, run: Record) -> dict[int, Decimal]:
        words = Words(self.problem)
        if run.value is None or run.side is None:
            if run.value is not None or run.side is not None:
                self.faults.append((run, f"a value and {words.an_answer} must be stored together"))
            return {}
        if (instance := self._instance) is None:
            return {k: run.value for k in self._ks if k <= run.k}
        if not self.problem_fits:
            self.faults.append((run, "the parts or pins of the stored problem do not fit the instance"))
            return {}
        if not 1 <= run.k <= instance.dimension:
            self.faults.append((run, f"the instance has {instance.dimension} weights an edge"))
            return {}
        if run.side not in self._worth_by_text:
            try:
                part_of = unpack(run.side, instance.n, self.problem.parts)
                self._worth_by_text[run.side] = self._worth(instance, part_of)
            except InvalidAnswerError as error:
                self.faults.append((run, str(error)))
                return {}
            self.answers.append((run, part_of))
        worth = self._worth_by_text[run.side]
        if worth[run.k] != run.value:
            self.faults.append((run, f"the value is {run.value:f}, but the {words.answer} is worth {worth[run.k]:f}"))
        return worth

    def _worth(self, instance: Instance, part_of: PartOf) -> dict[int, Decimal]:
        values = list(accumulate(evaluate(instance, part_of).sums, max if self.problem.minimise else min))
        return {k: instance.to_decimal(values[k - 1]) for k in self._ks if 1 <= k <= len(values)}


def _fits(problem: Problem, n: int) -> bool:
    has_its_parts = 2 <= problem.parts <= MAX_PARTS and len(problem.size_ranges(n)) == problem.parts
    return has_its_parts and all(0 <= vertex < n and 0 <= part < problem.parts for vertex, part in problem.pins)


def _keep_best(best: dict[int, Evidence], k: int, new: Evidence, *, sign: int) -> None:
    def merit(evidence: Evidence) -> tuple[Decimal, bool, bool]:
        return sign * evidence.number, evidence.certified, evidence.run.k == k

    if k not in best or merit(new) > merit(best[k]):
        best[k] = new
