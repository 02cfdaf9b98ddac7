import numpy as np
import pytest

from mmbp.problem.bisection import NotABisectionError, evaluate, pack_side, unpack_side
from tests.oracle import make_instance

STAR = make_instance(5, [(0, 1), (0, 2), (0, 3)], [[1, 40], [2, -10], [4, 20]])


def test_the_value_is_the_smallest_sum():
    bisection = evaluate(STAR, [1, 1, 0, 0, 0])
    assert (bisection.sums, bisection.value) == ((6, 10), 6)


def test_the_side_holds_the_first_vertex():
    assert evaluate(STAR, [0, 0, 1, 1, 1]).side.tolist() == [True, True, False, False, False]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [([1, 0, 0, 0, 0], "unbalanced"), ([1, 0, 1, 0], "each of 5"), ([1, -1, 1, -1, 1], "0 or 1")],
)
def test_a_wrong_answer_is_refused(answer, cause):
    with pytest.raises(NotABisectionError, match=cause):
        evaluate(STAR, answer)


@pytest.mark.parametrize("n", [2, 7, 8, 9, 100])
def test_a_packed_side_is_read_back(n):
    side = np.random.default_rng(n).random(n) < 0.5
    assert unpack_side(pack_side(side), n).tolist() == side.tolist()


@pytest.mark.parametrize("text", ["zz", "", "c000", "c1"])
def test_a_damaged_side_is_refused(text):
    with pytest.raises(NotABisectionError):
        unpack_side(text, 5)
