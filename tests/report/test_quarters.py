"""Covers by a quarter of the vertices share their tables, though the number chosen differs by graph."""

import csv
import io

import numpy as np

from mmbp.problem.definition import Problem
from mmbp.report.document import render
from mmbp.report.finder import InstanceFinder
from mmbp.report.naming import choose_runs
from mmbp.runner.presets import PRESETS
from mmbp.suite.generator import generate
from mmbp.suite.sizes import SIZES
from tests.report.runs import answer_run, proof, rows, run

QUARTER = "cover, a quarter chosen"


def cover(n, choose, **terms):
    return proof(f"g{n}", n=n, value=choose, problem=Problem(name="cover", choose=choose, **terms))


def layout(records):
    return [(row["problem"], row["instance"], row["opt"]) for row in rows(records, "1")]


def test_a_quarter_is_rounded_down_and_at_least_one():
    assert layout([cover(3, 1), cover(11, 2), cover(20, 5)]) == [
        (QUARTER, "g3", "1"),
        (QUARTER, "g11", "2"),
        (QUARTER, "g20", "5"),
    ]


def test_other_covers_of_the_same_graphs_keep_their_own_tables():
    assert layout([cover(10, 2), cover(20, 5), cover(30, 7), cover(30, 5), cover(10, 2, minimise=True)]) == [
        ("cover, 2 chosen, minimised", "g10", "2"),
        ("cover, 5 chosen", "g30", "5"),
        (QUARTER, "g10", "2"),
        (QUARTER, "g20", "5"),
        (QUARTER, "g30", "7"),
    ]


def test_a_number_that_is_a_quarter_by_chance_keeps_its_tables_whole():
    records = [cover(n, choose) for n in (10, 20) for choose in (2, 5)]
    assert [problem for problem, _, _ in layout(records)] == ["cover, 2 chosen"] * 2 + ["cover, 5 chosen"] * 2
    assert layout([cover(20, 5)]) == [("cover, 5 chosen", "g20", "5")]


def test_the_other_terms_of_the_problem_stay_in_its_heading():
    records = [cover(10, 2, minimise=True), cover(20, 5, minimise=True)]
    assert {problem for problem, _, _ in layout(records)} == {f"{QUARTER}, minimised"}


def test_runs_are_chosen_by_the_heading_or_by_their_own_problem():
    records = [cover(10, 2), cover(20, 5), cover(20, 3), proof()]
    assert choose_runs(records, [QUARTER]) == records[:2]
    assert choose_runs(records, ["cover, 5 chosen"]) == records[1:2]
    assert choose_runs(records, ["cover"]) == records[:3]


def test_the_best_table_checks_each_answer_against_its_own_graphs_quarter():
    records = [
        answer_run(generate(n, m), 1, Problem(name="cover", choose=choose), np.arange(n) >= choose)
        for n, m, choose in [(10, 15, 2), (20, 30, 5)]
    ]
    table = rows(records, "best", finder=InstanceFinder())
    assert [(row["problem"], row["value"]) for row in table] == [(QUARTER, str(record.value)) for record in records]


def test_the_related_preset_gets_three_sets_of_tables_and_a_verdict_on_k_for_each():
    def outcome(name, k, problem):
        n, m = SIZES[name]
        if n <= 50:
            return proof(name, k, "auto", problem=problem, t_tot=0.01 * k ** (2 if problem.covers else 1))
        return run(name, k, "auto", 100, 100 + (20 // k if problem.parts == 3 else k), problem=problem, n=n, m=m)

    preset = PRESETS["related"]
    stages = preset.graphs_by_problem().items()
    records = [outcome(name, k, problem) for problem, names in stages for name in names for k in preset.ks]
    table = list(csv.DictReader(io.StringIO(render(records, format="csv", paper=True))))
    cells = [row["problem"] for row in table if row["table"].isdigit()]
    assert cells == [QUARTER] * 81 + ["cut"] * 81 + ["cut, 3 parts"] * 81
    wanted = ["problem", "measure", "graphs", "harder_with_k_growth", "harder_with_k_verdict"]
    assert [[row[name] for name in wanted] for row in table if row["table"] == "paper_conclusion"] == [
        [QUARTER, "time", "12", "4.000", "yes"],
        [QUARTER, "gap", "15", "2.000", "yes"],
        ["cut", "time", "12", "2.000", "yes"],
        ["cut", "gap", "15", "2.000", "yes"],
        ["cut, 3 parts", "time", "12", "2.000", "yes"],
        ["cut, 3 parts", "gap", "15", "0.500", "no, the reverse"],
    ]
    assert f"Plots ({QUARTER})" in render([cover(10, 2), cover(20, 5)], format="html", times=False)
