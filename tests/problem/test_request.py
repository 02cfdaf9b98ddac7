from dataclasses import replace
from decimal import Decimal
from itertools import product

import numpy as np
import pytest

from mmbp.formats.assignment import load_assignment
from mmbp.problem.definition import BISECTION, Problem
from mmbp.problem.errors import InputError
from mmbp.problem.request import Request, check_start, uneven_note
from tests.oracle import brute_force, make_instance

PATH = make_instance(7, [(vertex, vertex + 1) for vertex in range(6)], [[1]] * 6)


def ask(fix=None, **flags):
    return Request.of(fix=None if fix is None else load_assignment(fix, "fix"), **flags).ask(PATH)


@pytest.mark.parametrize("flags", [{}, {"problem": "bisection"}, {"parts": 2}, {"fix": {}}])
def test_spelling_out_the_defaults_asks_the_plain_bisection(flags):
    assert ask(**flags).problem == BISECTION


@pytest.mark.parametrize("spelling", [30, 30.0, "30", "30%", " 30.00 % ", Decimal("3E+1"), np.float64(30)])
def test_an_imbalance_has_one_spelling(spelling):
    assert str(ask(imbalance=spelling).problem.imbalance) == "30"


@pytest.mark.parametrize("sizes", ["1, 2,4", [1, 2, 4], np.array([1, 2, 4])])
def test_sizes_imply_the_parts_and_pins_are_sorted(sizes):
    assert ask(sizes=sizes, fix={7: 1, 2: 3}).problem == Problem(parts=3, sizes=(1, 2, 4), pins=((1, 2), (6, 0)))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ({"problem": "clique"}, "one of bisection, cut, cover"),
        ({"sizes": "3,3"}, "add up to 6, but test has 7"),
        ({"sizes": "7"}, "2 to 64 parts"),
        ({"sizes": "3,-4"}, "such as 30,70"),
        ({"sizes": 7}, "such as 30,70"),
        ({"sizes": [3.5, 3.5]}, "whole number"),
        ({"sizes": "3,4", "parts": 3}, "names 2 parts"),
        ({"sizes": "3,4", "imbalance": 0}, "no room for --imbalance"),
        ({"problem": "cut", "sizes": "3,4"}, "cut takes no --sizes"),
        ({"problem": "cover", "choose": 2, "imbalance": 0}, "cover takes no --imbalance"),
        ({"problem": "cover"}, "needs --choose"),
        ({"problem": "cover", "choose": 8}, "8 vertices are to be chosen"),
        ({"problem": "cover", "choose": 2, "parts": 3}, "no --parts 3"),
        ({"choose": 0}, "belongs to --problem cover"),
        ({"parts": 1}, "from 2 to 64"),
        ({"parts": 65}, "from 2 to 64"),
        ({"parts": 8, "problem": "cut"}, "8 parts are asked for"),
        ({"imbalance": -1}, "percentage"),
        ({"imbalance": float("nan")}, "percentage"),
        ({"fix": {8: 1}}, "no vertex '8'"),
        ({"fix": {1: 0}}, "numbered from 1"),
        ({"fix": {1: 3}}, "there are 2 parts"),
        ({"fix": {1: 1, "1": 2}}, "placed twice"),
        ({"fix": [1, 2]}, "a path or a mapping"),
        ({"fix": dict.fromkeys(range(1, 6), 2)}, "part 2 holds at most 4"),
        ({"fix": {1: 1, 2: 1, 3: 1, 4: 2, 5: 2, 6: 2}, "parts": 3}, "leave 1 of the vertices free.*need 2"),
    ],
)
def test_an_impossible_request_is_refused_with_its_cause(flags, cause):
    with pytest.raises(InputError, match=cause):
        ask(**flags)


@pytest.mark.parametrize("flags", [{}, {"sizes": "1,2,4"}, {"imbalance": 0}, {"problem": "cut"}])
def test_pins_are_refused_exactly_when_they_leave_no_answer(flags):
    problem = ask(parts=3, **flags).problem
    for counts in product(range(5), repeat=3):
        if sum(counts) > PATH.n:
            continue
        pins = tuple(enumerate(np.repeat(range(3), counts).tolist()))
        try:
            asked = ask({vertex + 1: part + 1 for vertex, part in pins}, parts=3, **flags)
        except InputError:
            with pytest.raises(ValueError, match="zero-size"):
                brute_force(replace(PATH, problem=replace(problem, pins=pins)))
        else:
            assert brute_force(asked) >= 0


@pytest.mark.parametrize(
    ("parts", "cause"), [("11122", "lacks 6 and 1 more"), ("1111122", "5 and 2 vertices"), ("2111222", "pinned")]
)
def test_a_start_must_be_a_whole_allowed_answer(parts, cause):
    with pytest.raises(InputError, match=cause):
        check_start(ask({1: 1}), load_assignment(dict(enumerate(parts, 1)), "start"))


def test_uneven_parts_are_noted_only_where_equal_ones_were_asked():
    assert uneven_note(ask(minimise=True)).endswith("halves differ by one: 3 and 4")
    assert uneven_note(ask(parts=3)).endswith("2 and 3")
    quiet = [{"parts": 7}, {"problem": "cut"}, {"sizes": "3,4"}, {"imbalance": 3}, {"problem": "cover", "choose": 1}]
    assert [uneven_note(ask(**flags)) for flags in quiet] == [None] * 5
