"""The column of the best table that says whether a cell's bound has a certificate."""

import pytest

from mmbp.problem.definition import BISECTION, Problem
from mmbp.report.finder import InstanceFinder
from mmbp.suite.generator import generate
from tests.report.runs import answer_run, rows

GRAPH = generate(10, 15)
KEPT = {"certificate": "certificates/0123456789ab.jsonl.gz", "solver": "sdp"}


def bounded(k, bound, problem=BISECTION, **fields):
    return answer_run(GRAPH, k, problem, [0, 1] * 5, bound=bound, **fields)


def certified(*records):
    table = rows(records, "best", finder=InstanceFinder())
    assert table == rows(records[::-1], "best", finder=InstanceFinder())
    assert list(table[0])[-2:] == ["versions", "certified"]
    return [(row["bound"], row["bound_from_k"], row["certified"]) for row in table]


def test_among_equal_bounds_the_certified_one_stands():
    assert certified(bounded(1, 90), bounded(1, 90, **KEPT)) == [("90", "1", "yes")]


def test_a_certificate_of_a_looser_bound_does_not_count():
    assert certified(bounded(1, 89), bounded(1, 90, **KEPT)) == [("89", "1", "no")]


@pytest.mark.parametrize(("problem", "bound"), [(BISECTION, "90"), (Problem(minimise=True), "3")])
def test_a_certificate_holds_for_more_coordinates_and_not_for_fewer(problem, bound):
    records = [bounded(1, bound, problem), bounded(2, bound, problem, **KEPT), bounded(3, bound, problem)]
    assert certified(*records) == [(bound, "1", "no"), (bound, "2", "yes"), (bound, "2", "yes")]


def test_a_certificate_counts_for_its_own_problem_only():
    records = [bounded(1, 90), bounded(1, 90, Problem(name="cut"), **KEPT)]
    assert certified(*records) == [("90", "1", "no"), ("90", "1", "yes")]


def test_a_run_that_ended_in_an_error_certifies_nothing():
    assert certified(bounded(1, 90, status="error", **KEPT)) == [("", "", "no")]
