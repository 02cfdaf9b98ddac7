"""Reports on records of several problems."""

import csv
import io

import pytest
from msgspec.structs import replace

from mmbp.problem.definition import BISECTION, Problem
from mmbp.problem.errors import InputError
from mmbp.report.document import render
from mmbp.report.naming import choose_problems
from mmbp.report.plots import progress
from mmbp.report.plots.gallery import save_plots
from mmbp.report.results import by_problem
from tests.report.runs import campaign, proof, rows, run

CUT, MINIMUM = Problem(name="cut"), Problem(name="cut", parts=3, minimise=True)
MINIMA = [
    run(solver="enum", value=10, bound=0, problem=MINIMUM),
    run(solver="highs", value=9, bound=7, problem=MINIMUM, seed=2),
    run(solver="highs", value=8, bound=6, problem=MINIMUM),
]


def test_each_problem_has_its_own_tables_and_the_bisections_are_what_they_are_alone():
    records = [*MINIMA, *(replace(record, problem=CUT, solver="own") for record in campaign()), *campaign()]
    assert render(records) == render(records[::-1])
    alone = render(campaign()).partition("\n\nLimits")[0]
    assert render(records).startswith(alone.replace("solutions\n", "solutions (bisection)\n"))
    table = list(csv.DictReader(io.StringIO(render(records, format="csv"))))
    assert list(dict.fromkeys((row["problem"], row["table"]) for row in table)) == [
        ("bisection", "1"),
        ("bisection", "4"),
        ("cut", "1"),
        ("cut", "4"),
        ("cut, 3 parts, minimised", "4"),
    ]


@pytest.mark.parametrize("format", ["text", "markdown", "latex", "csv"])
def test_a_single_other_problem_is_named_too(format):
    assert "cut, 3 parts, minimised" in render(MINIMA, format=format)


def test_a_minimum_reads_as_one():
    (cell,) = rows(MINIMA, "4", bounds=True)
    assert [cell[name] for name in ("best", "bound", "gap_percent", "highs_sol")] == ["8", "7", "12.500", "8"]
    summary = [
        (row["best_value"], row["mean_distance_percent"], row["mean_gap_percent"]) for row in rows(MINIMA, "summary")
    ]
    assert summary == [("0", "25.000", "100.000"), ("1", "0.000", "25.000")]
    assert [row["gap_percent"] for row in rows(MINIMA, "runs")] == ["100.000", "25.000", "22.222"]
    assert "the highest of any solver; gap: (best - bound) / |best|" in " ".join(render(MINIMA, bounds=True).split())
    assert "Warning" not in render(MINIMA)
    assert "a value lies below a bound" in render([*MINIMA, run(solver="own", value=5, problem=MINIMUM)])


def test_the_progress_of_a_minimum_shows_its_lower_bound():
    low, high = progress.draw(*by_problem(MINIMA[:1])).axes[0].get_ylim()
    assert low < 0 < 10 < high


def test_the_papers_figures_stand_only_beside_the_plain_bisection():
    records = [*campaign(), *(replace(record, problem=CUT) for record in campaign())]
    table = csv.DictReader(io.StringIO(render(records, tables=["summary"], format="csv", paper=True)))
    on_cut = {(row["table"], row["source"]) for row in table if row["problem"] == "cut"}
    assert on_cut == {("summary", ""), ("paper_conclusion", "here")}


def test_graphs_of_one_name_are_told_apart_across_problems():
    table = rows([proof(checksum="a" * 64), proof(checksum="b" * 64, problem=CUT)], "1")
    assert [row["instance"] for row in table] == ["g (aaaaaaaa)", "g (bbbbbbbb)"]


def test_each_problem_has_its_own_plots(tmp_path):
    many = [Problem(parts=64, sizes=(10_000,) * 63 + (last,)) for last in (1, 2)]
    save_plots([run(problem=problem) for problem in (BISECTION, MINIMUM, *many)], tmp_path, times=False, format="svg")
    assert len(list(tmp_path.iterdir())) == 4
    assert "Problem: bisection<" in (tmp_path / "proofs-and-gaps.svg").read_text()
    assert "Problem: cut, 3 parts, minimised<" in (tmp_path / "proofs-and-gaps-cut-3-parts-minimised.svg").read_text()


def test_a_problem_is_chosen_by_its_whole_description_or_else_by_phrases_of_it():
    problems = [BISECTION, Problem(minimise=True), CUT, MINIMUM]
    assert choose_problems(problems, ["cut", "bisection"]) == {CUT, BISECTION}
    assert choose_problems(problems, ["Minimised,cut"]) == {MINIMUM}
    assert choose_problems(problems, ["minimised"]) == {Problem(minimise=True), MINIMUM}
    with pytest.raises(InputError, match="'cover'; the records hold: bisection; bisection, minimised; cut; cut, 3"):
        choose_problems(problems, ["cover"])
