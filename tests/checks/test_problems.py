"""`verify` and `compare` on records of several problems."""

from contextlib import suppress
from decimal import Decimal
from itertools import permutations

import numpy as np
import pytest
from msgspec.structs import replace

from mmbp.checks.comparison import Gate, compare
from mmbp.checks.renumbering import renumberings
from mmbp.checks.verification import faults
from mmbp.problem.definition import BISECTION, Problem
from mmbp.problem.partition import InvalidAnswerError, evaluate
from mmbp.report.finder import InstanceFinder
from tests.oracle import VARIANTS, random_instance, with_random_problem
from tests.report.runs import answer_run, proof, rows, run

CUT, MINIMUM = Problem(name="cut"), Problem(minimise=True)
WITH_2, WITH_3, WITH_4, ALONE = [0, 0, 1, 1], [0, 1, 0, 1], [0, 1, 1, 0], [0, 1, 1, 1]  # who joins vertex 1


def test_different_optima_of_different_problems_are_no_fault(graph, finder):
    optima = [(BISECTION, WITH_4, 7), (CUT, ALONE, 9), (MINIMUM, WITH_3, 5)]
    records = [answer_run(graph, 1, problem, answer, bound=bound) for problem, answer, bound in optima]
    assert list(faults(records, finder)) == []
    assert [row["value"] for row in rows(records, "best", finder=finder)] == ["7", "5", "9"]


@pytest.mark.parametrize(
    ("problem", "answer", "bound", "words"),
    [
        (CUT, WITH_2, 6, "(cut): the bound 6 lies below 7, the value here of the bisection of k = 2"),
        (Problem(name="cut", parts=3), WITH_2, 6, "lies below 7"),
        (Problem(pins=((0, 1),)), [1, 1, 0, 0], 6, "lies below 7"),
        (Problem(name="cover", choose=2), [1, 0, 0, 1], 7, "lies below 9"),
        (Problem(name="cover", choose=2, minimise=True), WITH_2, 9, "the bound 9 lies above 7"),
    ],
)
def test_an_answer_to_another_problem_refutes_a_bound_where_it_is_allowed(graph, finder, problem, answer, bound, words):
    records = [answer_run(graph, 2, BISECTION, WITH_4), answer_run(graph, 1, problem, answer, bound=bound)]
    (fault,) = faults(records, finder)
    assert words in fault


def test_an_answer_that_moves_a_pin_is_a_fault(graph, finder):
    record = answer_run(graph, 1, BISECTION, WITH_2)
    moved = answer_run(graph, 1, Problem(pins=((1, 1),)), WITH_3, side=record.side)
    (fault,) = faults([moved], finder)
    assert "the vertex 2 is pinned to part 2" in fault


@pytest.mark.parametrize("damaged", [Problem(parts=0), Problem(sizes=(1, 1, 2)), Problem(parts=3, pins=((4, 0),))])
def test_a_stored_problem_that_does_not_fit_is_a_fault(graph, finder, damaged):
    record = answer_run(graph, 1, BISECTION, WITH_2)
    (fault,) = faults([record, replace(record, problem=damaged)], finder)
    assert "do not fit the instance" in fault


@pytest.mark.parametrize(("found_at", "bound_at", "count"), [(2, 1, 1), (1, 2, 0)])
def test_without_the_instance_a_minimum_passes_to_smaller_k_only(graph, found_at, bound_at, count):
    records = [answer_run(graph, found_at, MINIMUM, WITH_3), answer_run(graph, bound_at, MINIMUM, WITH_2, bound=6)]
    assert sum("lies above 5" in fault for fault in faults(records, InstanceFinder())) == count


def test_a_lower_bound_holds_at_larger_k_and_the_highest_counts(graph, finder):
    records = [answer_run(graph, 1, MINIMUM, WITH_4, bound=4), answer_run(graph, 2, MINIMUM, WITH_3, bound=3)]
    table = rows(records, "best", finder=finder)
    assert [(row["value"], row["bound"], row["gap_percent"]) for row in table] == [("5", "4", "20.000")] * 2


@pytest.mark.parametrize("variant", VARIANTS)
def test_no_numbering_of_an_answer_is_better_than_those_tried(variant):
    def best(instance, answers):
        merits = []
        for answer in answers:
            with suppress(InvalidAnswerError):
                merits.append(instance.problem.sense * evaluate(instance, answer).value)
        return max(merits, default=None)

    for seed in range(40):
        parts = 2 if "cover" in variant else 2 + seed % 3
        instance = with_random_problem(random_instance(seed, "signed", n=5), variant, seed, parts)
        answer = np.random.default_rng(seed).integers(0, parts, 5).astype(np.uint8)
        every = [np.array(numbers)[answer] for numbers in permutations(range(parts))]
        assert best(instance, renumberings(answer, instance.problem)) == best(instance, every)


@pytest.mark.parametrize(
    ("old", "new", "change", "passes"),
    [
        ({}, {"value": 9}, "better value", True),
        ({}, {"value": 11}, "worse value, within tolerance", True),
        ({}, {"value": 12}, "worse value", False),
        ({"bound": 8}, {"value": 7}, "value below the baseline's bound", False),
        ({}, {"value": 12, "bound": 11}, "bound above the baseline's value", False),
    ],
)
def test_a_minimum_is_compared_as_one(old, new, change, passes):
    (table,), passed = compare([run(problem=MINIMUM, **old)], [run(problem=MINIMUM, **new)], Gate(Decimal("0.1")))
    assert ([row[4] for row in table.rows], passed) == ([change], passes)


def test_runs_pair_within_a_problem_and_the_failing_problem_comes_first():
    tables, passed = compare([proof(problem=CUT, value=12)], [proof()], Gate())
    assert [(table.problem, table.rows[0][4]) for table in tables] == [("cut", "missing run"), ("bisection", "new run")]
    assert (passed, tables[-1].notes) == (False, ["FAILED. Runs compared: 2; regressions: 1; other changes: 1."])
