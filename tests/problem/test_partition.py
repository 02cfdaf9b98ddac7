import numpy as np
import pytest

from mmbp.problem.partition import InvalidAnswerError, evaluate, pack, unpack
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
    with pytest.raises(InvalidAnswerError, match=cause):
        evaluate(STAR, answer)


@pytest.mark.parametrize("parts", [2, 5])
@pytest.mark.parametrize("n", [2, 7, 8, 9, 100])
def test_a_packed_answer_is_read_back(n, parts):
    part_of = np.random.default_rng(n).integers(parts, size=n, dtype=np.uint8)
    assert unpack(pack(part_of, parts), n, parts).tolist() == part_of.tolist()


@pytest.mark.parametrize("text", ["zz", "", "c000", "c1"])
def test_a_damaged_side_is_refused(text):
    with pytest.raises(InvalidAnswerError):
        unpack(text, 5, 2)
