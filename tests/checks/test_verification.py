"""Verification and the table of best values, which share what the runs on a graph show together."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from mmbp.checks.verification import faults
from mmbp.formats.reader import read
from mmbp.problem.errors import InputError
from mmbp.report.finder import InstanceFinder
from mmbp.suite.generator import generate
from tests.report.runs import STAR, rows, run_on


def test_sound_runs_pass(graph, finder):
    records = [run_on(graph, 1, [0, 3], bound=7), run_on(graph, 2, [0, 2], bound=5), run_on(graph, 2, [0, 1])]
    assert list(faults(records, finder)) == []


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        ({"value": Decimal(7)}, "the value is 7, but the bisection is worth 6"),
        ({"side": "80"}, "unbalanced"),
        ({"side": "zz"}, "not hexadecimal"),
        ({"side": None}, "stored together"),
        ({"k": 3}, "has 2 weights"),
        ({"status": "optimal"}, "the status is optimal, but"),
        ({"bound": Decimal(5)}, "the bound 5 lies below 6"),
    ],
)
def test_a_damaged_record_is_listed(graph, finder, damage, words):
    (fault,) = faults([replace(run_on(graph, 1, [0, 1]), **damage)], finder)
    assert words in fault


def test_two_different_optima_are_listed(graph, finder):
    records = [run_on(graph, 1, [0, 3], bound=7), run_on(graph, 1, [0, 1], bound=6, solver="own")]
    assert any("optimum 6 differs from the optimum 7" in fault for fault in faults(records, finder))


@pytest.mark.parametrize(("found_at", "half", "k", "bound"), [(2, [0, 3], 1, 6), (1, [0, 2], 2, 2)])
def test_a_bisection_from_another_k_refutes_a_bound(graph, finder, found_at, half, k, bound):
    (fault,) = faults([run_on(graph, found_at, half), run_on(graph, k, [0, 1], bound=bound)], finder)
    assert f"the bisection of k = {found_at}" in fault


def test_an_instance_that_is_nowhere_is_a_fault_and_the_stored_values_are_still_checked(graph):
    missing, contradiction = faults([run_on(graph, 1, [0, 1], bound=5)], InstanceFinder())
    assert "not found" in missing
    assert "lies below" in contradiction


def test_an_instance_is_found_under_another_name(graph, tmp_path):
    (tmp_path / "star.txt").rename(tmp_path / "other.txt")
    (tmp_path / "broken.txt").write_text("4 3\n")
    assert list(faults([run_on(graph, 1, [0, 1])], InstanceFinder(paths=[tmp_path]))) == []


def test_an_instance_is_found_at_its_source_and_read_as_it_was(tmp_path):
    (tmp_path / "team.csv").write_text("a,b,x,y\np,q,1,2\n")
    graph = read(tmp_path / "team.csv", weights="y")
    record = run_on(graph, 1, [0], source="team.csv", read_options={"weights": "y"})
    assert list(faults([record], InstanceFinder([tmp_path]))) == []


@pytest.mark.parametrize("graph", [generate(10, 15), generate(12, 20, dimension=3, seed=7)])
def test_a_generated_graph_needs_no_file(graph):
    assert list(faults([run_on(graph, 2, range(graph.n // 2))], InstanceFinder())) == []


def test_a_given_file_that_is_another_graph_is_not_passed_over(tmp_path):
    (tmp_path / "010_015.txt").write_text(STAR)
    (fault,) = faults([run_on(generate(10, 15), 1, range(5))], InstanceFinder(paths=[tmp_path]))
    assert "010_015.txt is another graph" in fault


def test_the_best_table_pools_bisections_and_carries_bounds_to_larger_k(graph, finder):
    records = [run_on(graph, 1, [0, 2], bound=8, solver="a"), run_on(graph, 2, [0, 3], solver="b")]
    wanted = ["value", "value_from_solver", "value_from_k", "bound", "bound_from_k", "gap_percent", "proven"]
    assert [[row[name] for name in wanted] for row in rows(records, "best", finder=finder)] == [
        ["7", "b", "2", "8", "1", "14.286", "no"],
        ["5", "a", "1", "8", "1", "60.000", "no"],
    ]


def test_a_value_and_a_bound_of_different_runs_prove_a_cell_together(graph, finder):
    records = [run_on(graph, 1, [0, 2], bound=7), run_on(graph, 2, [0, 3], bound=5)]
    assert [row["proven"] for row in rows(records, "best", finder=finder)] == ["yes", "yes"]


@pytest.mark.parametrize("damage", [{"value": 100}, {"bound": 1}])
def test_the_best_table_refuses_records_that_do_not_hold_up(graph, finder, damage):
    with pytest.raises(InputError, match="mmbp verify"):
        rows([run_on(graph, 1, [0, 1], **damage)], "best", finder=finder)
