"""One answer to any problem: as a Result, in words, as JSON, as CSV and drawn."""

import json
from dataclasses import fields, replace
from decimal import Decimal
from xml.etree import ElementTree

import numpy as np
import pytest

from mmbp.answer import text
from mmbp.answer.plot.figure import save_plot
from mmbp.answer.result import Result
from mmbp.problem.definition import Problem
from mmbp.suite.generator import generate
from tests.oracle import make_instance
from tests.report.runs import answer_run, run

PATH = make_instance(4, [(0, 1), (1, 2), (2, 3)], [(1, 8), (2, 16), (4, 32)])


def answered(graph, problem, part_of, **fields):
    instance = replace(graph, problem=problem)
    return instance, Result.of(instance, answer_run(graph, graph.dimension, problem, part_of, **fields))


def drawn_texts(instance, result, folder):
    save_plot(instance, result, folder / "answer.svg")
    return [element.text for element in ElementTree.parse(folder / "answer.svg").iterfind(".//{*}text")]


def test_a_cover_lists_the_chosen_first_and_counts_the_edges_among_them():
    instance, result = answered(PATH, Problem(name="cover", choose=2), [1, 1, 0, 0])
    assert (result.problem, result.parts, result.sums) == ("cover", ((3, 4), (1, 2)), (6, 48))
    assert (result.side, result.other_side) == result.parts
    assert "Part 1, chosen (2 of 4)\n  3, 4\n" in text.describe(instance, result)
    assert text.as_csv(instance, result) == b"vertex,half\n1,2\n2,2\n3,1\n4,1\n"


def test_a_minimum_with_a_pin_and_an_empty_part_is_printed_as_one():
    problem = Problem(name="cut", parts=3, minimise=True, pins=((3, 2),))
    instance, result = answered(PATH, problem, [0, 0, 2, 2], bound=12)
    assert text.describe(instance, result).split("\n\n")[:-1] == [
        "test: 4 vertices, 3 edges, k = 2\nProblem: cut, 3 parts, minimised, 1 pin",
        "Part 1 (2 of 4)\n  1, 2",
        "Part 2 (empty)",
        "Part 3 (2 of 4)\n  3, 4\nPinned there\n  4",
        "Sums over the edges between the parts\n  w1   2\n  w2  16  <- bottleneck",
    ]
    assert "16 (the largest sum)\nbound   12 (a lower limit)\ngap     25.00 %" in text.describe(instance, result)
    assert text.as_csv(instance, result) == b"vertex,part\n1,1\n2,1\n3,3\n4,3\n"
    expected = {"problem": "cut", "minimise": True, "size_ranges": [[0, 4]] * 3, "pins": [[4, 3]]}
    expected |= {"parts": [[1, 2], [], [3, 4]], "side": None, "value": 16, "gap": 0.25, "bottleneck": "w2"}
    assert json.loads(text.as_json(result)).items() >= expected.items()


def test_a_run_without_an_answer_still_says_what_was_asked():
    instance = replace(PATH, problem=Problem(sizes=(1, 3)))
    result = Result.of(instance, run(value=None, problem=instance.problem))
    assert (result.parts, result.size_ranges) == (None, ((1, 1), (3, 3)))
    assert "no answer was found" in text.describe(instance, result)


@pytest.mark.parametrize(("bound", "words"), [(2, "2 above a value of zero"), (-2, "2 below a value of zero")])
def test_the_gap_from_a_value_of_zero_is_a_distance(bound, words):
    assert text.describe_gap(Decimal(0), Decimal(bound)) == words


def test_a_result_needs_none_of_the_fields_that_describe_the_problem():
    _, result = answered(PATH, Problem(), [0, 1, 0, 1])
    optional = ("problem", "minimise", "size_ranges", "pins", "parts")
    built = Result(**{f.name: getattr(result, f.name) for f in fields(Result) if f.name not in optional})
    assert (built.problem, built.minimise, built.side) == ("bisection", False, (1, 3))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("problem", "part_of", "expected"),
    [
        (Problem(name="cover", choose=2), [1, 1, 0, 0], ["2 of 3 edges touch the chosen vertices (blue)"]),
        (Problem(name="cut"), [0, 0, 0, 0], ["Part 2 (empty)", "0 of 3 edges join the parts (blue)"]),
        (
            Problem(name="cut", parts=3, minimise=True, pins=((3, 2),)),
            [0, 0, 2, 2],
            ["Problem: cut, 3 parts, minimised, 1 pin", "Sums; the bottleneck is w2", "dashed: the lower bound, 0"],
        ),
    ],
)
def test_the_picture_of_a_small_graph_says_what_counts(tmp_path, problem, part_of, expected):
    assert set(expected) <= set(drawn_texts(*answered(PATH, problem, part_of, bound=0), tmp_path))


@pytest.mark.filterwarnings("error")
def test_the_picture_of_a_large_graph_names_each_of_64_parts(tmp_path):
    problem = Problem(name="cut", parts=64, pins=((0, 0),))
    texts = drawn_texts(*answered(generate(126, 300, dimension=2), problem, np.arange(126) % 63), tmp_path)
    assert {"Part 1 (2, 1 pinned)", "Part 63 (2)", "Part 64 (empty)"} <= set(texts)
