from collections import Counter
from dataclasses import replace

from mmbp.problem.definition import Problem
from mmbp.runner.presets import PRESETS
from mmbp.suite.generator import generate
from tests.oracle import brute_force

SMALL_RELATED = """
from mmbp.cli import main
from mmbp.runner.presets import PRESETS

PRESETS["related"] = PRESETS["related"]._replace(graphs=["010_015", "020_030"], ks=[1], named_solvers=["highs"])
main()
"""


def test_the_quick_preset_prints_both_kinds_of_table_and_resumes(bench):
    command = ("-m", "mmbp", "reproduce", "--time-limit", "0.05")
    first = bench.finish(bench.python(*command))
    assert first.returncode == 0, first.stderr
    assert {"opt", "best", "t_tot", "sol", "010_015", "300_2k"} <= set(first.stdout.split())
    records = bench.records("mmbp-results/quick")
    assert len(records) == 13 * 3 * 3
    assert records[0].source.startswith("instances/")

    again = bench.finish(bench.python(*command))
    assert "0 runs to do" in again.stderr
    assert again.stdout == first.stdout


def test_a_folder_that_cannot_be_written_is_refused(bench):
    refused = bench.finish(bench.python("-m", "mmbp", "reproduce", "--results", "g.txt"))
    assert refused.returncode == 2
    assert refused.stderr == "mmbp: cannot write to the results folder g.txt: Not a directory\n"


def test_the_related_preset_asks_three_problems_of_every_graph():
    stages = PRESETS["related"].graphs_by_problem()
    assert len(stages.pop(Problem(name="cut"))) == len(stages.pop(Problem(name="cut", parts=3))) == 27
    chosen = Counter(problem.choose for problem, names in stages.items() for _ in names)
    assert chosen == {2: 3, 5: 3, 7: 3, 12: 3, 25: 3, 75: 4, 125: 4, 250: 4}


def test_the_related_preset_prints_a_set_of_tables_a_problem_and_resumes(bench):
    command = ("-c", SMALL_RELATED, "reproduce", "--preset", "related", "--jobs", "1")
    first = bench.finish(bench.python(*command))
    assert first.returncode == 0, first.stderr
    assert [line.partition("(")[2] for line in first.stdout.splitlines() if line.startswith("Table")] == [
        "cover, a quarter chosen)",
        "cut)",
        "cut, 3 parts)",
    ]
    graph = generate(10, 15).leading(1)
    optima = {record.problem: record.value for record in bench.records("mmbp-results/related") if record.n == 10}
    problems = [Problem(name="cut"), Problem(name="cut", parts=3), Problem(name="cover", choose=2)]
    assert optima == {problem: graph.to_decimal(brute_force(replace(graph, problem=problem))) for problem in problems}

    again = bench.finish(bench.python(*command))
    assert again.stderr.count("0 runs to do") == 4
    assert again.stdout == first.stdout
