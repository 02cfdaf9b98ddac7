import csv
import io

import pytest

from mmbp.report.document import render
from mmbp.suite.published import published_cells
from mmbp.suite.sizes import PAPER_KS, SIZES
from tests.report.runs import proof, run


def paper_rows(records, table):
    report = csv.DictReader(io.StringIO(render(records, paper=True, format="csv")))
    return [row for row in report if row["table"] == table]


def test_the_published_figures_are_whole_and_their_misprints_marked():
    cells = published_cells()
    assert set(cells) == {(name, k) for name in SIZES for k in PAPER_KS}
    assert sum(bool(cell.proof_times) for cell in cells.values()) == 109
    assert sum("larger k" in cell.misprint for cell in cells.values()) == 43
    assert sum("exceeds" in cell.misprint for cell in cells.values()) == 6
    assert "29771.046" in cells["300_10k", 2].misprint
    assert cells["050_080", 1].proof_times["gurobi"] == 0.150


def test_closed_cells_are_counted_over_the_cells_that_were_run():
    total = paper_rows([proof("030_400", 5), run("030_400", 20), proof("own")], "paper_proofs")[-1]
    wanted = ["cells", "paper_enum", "paper_cplex", "paper_gurobi", "here_enum"]
    assert [total[name] for name in wanted] == ["2", "2", "1", "0", "1"]


def test_value_and_time_are_multiples_of_those_at_the_smallest_k():
    records = [proof("010_015", 1, value=10, t_tot=1.0), proof("010_015", 20, value=8, t_tot=3.0)]
    row = paper_rows(records, "paper_trends")[1]
    wanted = ["best_value_here", "time_here_enum", "best_value_paper", "time_paper_gurobi"]
    assert [row[name] for name in wanted] == ["0.800", "3.000", "0.689", "2.000"]


def test_a_graph_that_only_has_the_name_of_one_of_the_papers_is_not_compared():
    assert "None of these runs" in render([proof("010_015", n=12)], paper=True)


@pytest.mark.parametrize(
    ("graphs", "exponent", "verdicts"),
    [
        (8, lambda density: density / 10, ("yes", "yes")),
        (8, lambda density: 1 / density, ("yes", "no, the reverse")),
        (8, lambda density: -0.5, ("no, the reverse", "not shown")),
        (8, lambda density: 0, ("not shown", "not shown")),
        (5, lambda density: density / 10, ("too few graphs", "too few graphs")),
    ],
)
def test_the_verdict_on_the_conclusion_follows_the_data(graphs, exponent, verdicts):
    records = [
        proof(f"g{density}", k, m=5 * density, t_tot=float(k ** exponent(density)))
        for density in range(1, graphs + 1)
        for k in (1, 2, 4)
    ]
    row = paper_rows(records, "paper_conclusion")[-1]
    assert (row["harder_with_k_verdict"], row["more_so_when_dense_verdict"]) == verdicts


def test_a_graph_without_a_proof_is_judged_by_its_gap():
    row = paper_rows([run(k=k, value=-100, bound=-100 + k) for k in (1, 2, 4)], "paper_conclusion")[-1]
    assert (row["measure"], row["harder_with_k_growth"]) == ("gap", "2.000")


def test_a_licence_limit_is_no_sign_of_a_hard_cell():
    records = [proof(k=1), proof(k=2), run(k=4, value=None, status="licence_limit")]
    assert paper_rows(records, "paper_conclusion")[-1]["harder_with_k_growth"] == "1.000"
