from decimal import Decimal

import pytest

from mmbp.problem.definition import Problem
from tests.oracle import VARIANTS, random_instance, with_random_problem


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (Problem(), "bisection"),
        (Problem(name="cut", parts=3, minimise=True), "cut, 3 parts, minimised"),
        (Problem(sizes=(30, 70)), "bisection, sizes 30+70"),
        (Problem(imbalance=Decimal("10.0")), "bisection, imbalance 10 %"),
        (Problem(name="cover", choose=0), "cover, 0 chosen"),
    ],
)
def test_a_problem_is_described_in_plain_words(problem, words):
    assert problem.describe() == words


def test_different_problems_have_different_descriptions():
    graph = random_instance(0, "positive", n=9)
    problems = {with_random_problem(graph, variant, seed).problem for variant in VARIANTS for seed in range(20)}
    assert len({problem.describe() for problem in problems}) == len(problems)
