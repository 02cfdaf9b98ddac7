"""The flags that state a problem, from the command line to the printed answer, the saved one and the model."""

import json
from dataclasses import replace
from decimal import Decimal

import highspy
import pytest

from mmbp.problem.definition import Problem
from tests.cli.commands import assert_refused, mmbp
from tests.oracle import brute_force
from tests.runner.bench import GRAPH

PINS = ((0, 1), (3, 0))
PROBLEMS = {
    "--problem cut --minimize --fix pins.csv": Problem(name="cut", minimise=True, pins=PINS),
    "--problem cover --choose 3": Problem(name="cover", choose=3),
    "--sizes 7,3 --fix pins.csv": Problem(sizes=(7, 3), pins=PINS),
    "--imbalance 40% --minimise": Problem(imbalance=Decimal(40), minimise=True),
}


@pytest.fixture(autouse=True)
def pins(bench):
    (bench.folder / "pins.csv").write_text("vertex,half\n1,2\n4,1\n")


def optimum(flags):
    return float(GRAPH.to_decimal(brute_force(replace(GRAPH.leading(3), problem=PROBLEMS[flags]))))


@pytest.mark.parametrize("flags", PROBLEMS)
def test_the_optimum_is_printed_and_saved_and_comes_back_as_a_start(bench, flags):
    def solve(*more):
        done = mmbp(bench, "solve", "g.txt", "-k", "3", "--json", "--output", "parts.csv", *flags.split(), *more)
        return json.loads(done.stdout)

    answer = solve()
    assert (answer["status"], answer["value"], answer["problem"]) == ("optimal", optimum(flags), PROBLEMS[flags].name)
    rows = [f"{vertex},{part}" for part, vertices in enumerate(answer["parts"], 1) for vertex in vertices]
    assert set((bench.folder / "parts.csv").read_text("utf-8-sig").splitlines()) == {"vertex,half", *rows}

    idle = f"def solve(instance, context): pass\nsolve.takes = {sorted(PROBLEMS[flags].features)}"
    (bench.folder / "idle.py").write_text(idle)
    assert solve("--solver", "idle.py:solve", "--start", "parts.csv")["parts"] == answer["parts"]


@pytest.mark.parametrize("flags", PROBLEMS)
def test_the_exported_model_has_the_same_optimum(bench, flags):
    mmbp(bench, "export", "g.txt", "-k", "3", "--output", "model.mps", *flags.split())
    highs = highspy.Highs()
    highs.readModel(str(bench.folder / "model.mps"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(optimum(flags))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--sizes 3,4", "add up to 7"),
        ("--problem cover --choose 0 --fix pins.csv", "pinned"),
        ("--problem cut --imbalance 3", "takes no --imbalance"),
        ("--start pins.csv", "must place every vertex"),
        ("--fix pins.csv --output ./pins.csv", "it is the input file"),
    ],
)
def test_an_impossible_request_is_refused(bench, flags, cause):
    assert_refused(bench, ["solve", "g.txt", *flags.split()], cause)


@pytest.mark.parametrize("command", ["solve", "run --solver auto --results out", "export --output model.lp"])
@pytest.mark.parametrize(("flags", "notes"), [("--minimise", 1), ("--problem cut", 0)])
def test_an_odd_order_is_noted_once_and_only_where_halves_are_asked(bench, command, flags, notes):
    (bench.folder / "odd.txt").write_text("3 2\n1 2 5\n2 3 4\n")
    done = mmbp(bench, *command.split(), "odd.txt", *flags.split())
    assert (done.returncode, done.stderr.count("odd number")) == (0, notes)
