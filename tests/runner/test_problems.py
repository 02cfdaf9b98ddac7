"""A problem's way from the flags, through a run, to its record."""

import json
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

import mmbp
from mmbp.problem.definition import Problem
from mmbp.runner.single import run_once
from tests.cli.commands import assert_refused
from tests.runner.bench import GRAPH, alternate_value, subject

LEAST_CUT = ("--problem", "cut", "--minimize")


def test_a_minimum_keeps_its_lowest_value_and_its_highest_bound():
    instance = replace(GRAPH, problem=Problem(name="cut", minimise=True))
    record = run_once(instance, k=1, solver=subject("ascending"), time_limit=30)
    cuts = [GRAPH.cut_sums(np.arange(GRAPH.n) >= size)[0] for size in range(1, GRAPH.n)]
    assert (record.status, record.value, record.bound) == ("finished", GRAPH.to_decimal(min(cuts)), Decimal("0.003"))


def test_each_problem_has_its_own_runs_in_one_folder(bench):
    assert bench.run("alternate", "-k", "1").returncode == 0
    assert "0 runs to do" in bench.run("alternate", "-k", "1", "--parts", "2", "--problem", "bisection").stderr
    for flags in (LEAST_CUT, LEAST_CUT, ("--problem", "cut")):
        done = bench.run("ascending", "-k", "1", *flags)
    assert f"g k=1 ({Problem(name='cut').describe()}) " in done.stderr
    stored = [json.loads(line) for line in bench.lines()]
    assert [(record["format"], "problem" in record) for record in stored] == [(1, False), (2, True), (2, True)]


def test_the_start_is_the_solvers_first_best():
    result = mmbp.solve(GRAPH, 3, solver=subject("idle"), start={label: 1 + label % 2 for label in GRAPH.labels})
    assert (result.status, result.exact.value) == ("finished", alternate_value(3))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--solver", subject("alternate"), *LEAST_CUT], "write alternate.takes = ['cut', 'minimise']"),
        (["--solver", subject("ascending"), "--sizes", "3,7"], "does not declare that it takes --sizes"),
        (["--solver", "highs:formulation=cycles", "--parts", "3"], "cannot take more than two parts; these can: "),
        (["--solver", "highs", "--sizes", "5,5", "small.txt"], "add up to 10, but small has 4 vertices"),
        (["--solver", "highs", "--fix", "pins.csv", "small.txt"], "pins.csv: line 2: small has no vertex '9'"),
    ],
)
def test_a_campaign_is_refused_before_its_first_run(bench, flags, cause):
    (bench.folder / "small.txt").write_text("4 2\n1 2 3\n3 4 5\n")
    (bench.folder / "pins.csv").write_text("vertex,part\n9,1\n")
    assert_refused(bench, ["run", "g.txt", "--results", "out", *flags], cause)


def test_a_misspelt_declaration_is_refused(tmp_path):
    (tmp_path / "own.py").write_text("def solve(instance, context): pass\nsolve.takes = 'maxcut'")
    with pytest.raises(mmbp.InputError, match="'maxcut', which is none of cut, cover"):
        mmbp.solve(GRAPH, solver=f"{tmp_path}/own.py:solve")
