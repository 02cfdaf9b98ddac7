from decimal import Decimal

import pytest

from mmbp.report.document import render
from mmbp.suite.published import published_cells
from tests.report.runs import proof, rows, run


def test_the_papers_proved_cells_split_as_in_the_paper():
    records = [proof(name, k) for (name, k), cell in published_cells().items() if cell.proof_times]
    tables = [rows(records, number) for number in "123"]
    assert [len(table) for table in tables] == [40, 32, 37]
    assert [table[0]["instance"] for table in tables] == ["010_015", "020_150", "050_080"]


def test_graphs_come_by_size_and_then_by_the_numbers_in_their_names():
    records = [proof("G10"), proof("G2"), proof("z", n=4), proof("a", m=30)]
    assert [row["instance"] for row in rows(records, "1")] == ["z", "G2", "G10", "a"]


@pytest.mark.parametrize("value", ["1234567890123456.789", "0.000000000000000000001", "-5.10", "0"])
def test_values_print_exactly(value):
    assert rows([proof(value=value)], "1")[0]["opt"] == value
    assert value in render([proof(value=value)], format="markdown")


@pytest.mark.parametrize(
    ("value", "bound", "gap"),
    [
        (100, 110, "10.000"),
        (-100, -90, "10.000"),
        (-1, 1, "200.000"),
        (0, 1, "inf"),
        (10**9, 10**9 + 1, "0.001"),
    ],
)
def test_the_gap_is_relative_to_the_size_of_the_value(value, bound, gap):
    assert rows([run(value=value, bound=bound)], "4", bounds=True)[0]["gap_percent"] == gap


def test_the_bound_of_a_run_that_ended_in_an_error_does_not_count():
    records = [run(bound=20), run(solver="own", bound=11, status="error")]
    assert rows(records, "4", bounds=True)[0]["bound"] == "20"


def test_of_several_seeds_the_best_stands_and_of_equals_the_median_time():
    records = [proof(seed=seed, t_tot=time) for seed, time in enumerate([1.0, 9.0, 2.0])] + [run(seed=3)]
    records += [run("h", seed=seed, value=value) for seed, value in enumerate([-3, 0, None])]
    assert rows(records, "1")[0]["enum_t_tot"] == "2.000"
    assert rows(records, "4")[0]["enum_sol"] == "0"
    assert "Seeds: 0 to 3. Of a solver's runs on one cell the best" in render(records)


def test_one_solver_under_two_limits_has_two_columns():
    (row,) = rows([run(value=1), run(value=2, time_limit=60.0)], "4")
    assert (row["enum_(10_s_1_thread)_sol"], row["enum_(60_s_1_thread)_sol"]) == ("1", "2")


def test_the_summary_charges_unfinished_runs_their_limit_and_missing_answers_in_full():
    records = [
        proof("g", solver="a", value=100, t_tot=3.0),
        run("h", solver="a", value=-10, bound=-8, time_limit=15.0),
        run("g", solver="b", value=90, time_limit=8.0),
        run("h", solver="b", value=None, status="licence_limit", t_tot=0.1, time_limit=8.0),
    ]
    assert [list(row.values())[:7] for row in rows(records, "summary")] == [
        ["a", "2", "1", "2", "0.000", "10.000", "7.000"],
        ["b", "2", "0", "0", "55.000", "100.000", "8.000"],
    ]


def test_the_runs_table_has_a_row_a_run():
    first, second = rows([run(seed=2, value=None, status="error"), proof(value=Decimal("1.50"))], "runs")
    wanted = ["instance", "k", "solver", "seed", "status", "value", "bound", "t", "t_tot"]
    assert " ".join(first[name] for name in wanted) == "g 1 enum 1 optimal 1.50 1.50 0.500000 1.000000"
    assert (second["status"], second["value"]) == ("error", "")


def test_a_renamed_graph_is_one_graph_and_a_finished_run_replaces_its_interruption():
    records = [proof("a"), run("b", solver="search", checksum=proof("a").checksum), run("a", status="interrupted")]
    assert [(row["instance"], row["status"]) for row in rows(records, "runs")] == [
        ("a", "optimal"),
        ("a", "time_limit"),
    ]


def test_two_versions_of_an_own_solver_are_warned_of():
    records = [run(k=k, solver="own.py:solve", code_checksum=str(k)) for k in (1, 2)]
    assert "different versions of the file of own.py:solve" in render(records)


UNEVEN = [
    proof("small", solver="a", t_tot=1.0),
    run("large", solver="a", bound=15),
    proof("small", solver="b", t_tot=3.0),
]


def test_the_summary_counts_a_solvers_own_cells_and_takes_its_means_over_the_common_ones():
    wanted = ["cells", "proved", "best_value", "mean_gap_percent", "mean_time", "common_cells"]
    assert [[row[name] for name in wanted] for row in rows(UNEVEN, "summary")] == [
        ["2", "1", "2", "0.000", "1.000", "1"],
        ["1", "1", "1", "0.000", "3.000", "1"],
    ]


@pytest.mark.parametrize("format", ["text", "markdown", "latex", "html"])
def test_the_summary_says_how_many_cells_are_common(format):
    assert "every solver ran: 1 of 2." in render(UNEVEN, tables=["summary"], format=format, times=False)


def test_without_a_common_cell_the_summary_says_that_its_means_cannot_be_compared():
    table = rows(UNEVEN[1:], "summary")
    assert [(row["mean_time"], row["common_cells"]) for row in table] == [("10.000", "0"), ("3.000", "0")]
    assert "No cell was run by every solver" in render(UNEVEN[1:], tables=["summary"])


def test_the_csv_columns_of_the_first_release_keep_their_positions():
    released = "solver,cells,proved,best_value,mean_distance_percent,mean_gap_percent,mean_time"
    facts = "limits,seeds,machine,versions"
    assert render(UNEVEN, tables=["summary"], format="csv").startswith(f"{released},{facts},common_cells\n")
    both = render(UNEVEN, tables=["summary", "4"], format="csv")
    assert both.startswith(f"table,{released},instance,k,best,a_sol,a_t,b_sol,b_t,{facts},common_cells\n")
