import pytest

from mmbp.report.document import render
from tests.cli.commands import assert_refused, mmbp
from tests.report.runs import campaign, run, save


def test_several_folders_make_one_report_with_warnings_on_standard_error(bench):
    other = run(processor="Other CPU")
    save(bench.folder / "a", campaign())
    save(bench.folder / "b", [other])
    done = mmbp(bench, "report", "a", "b", "--table", "runs", "--format", "csv")
    assert (done.returncode, done.stdout) == (0, render([*campaign(), other], tables=["runs"], format="csv"))
    assert "warning: the runs mix different machines" in done.stderr


def test_the_page_has_the_same_bytes_in_every_process_and_plots_are_saved(bench):
    save(bench.folder / "a", campaign())
    done = mmbp(bench, "report", "a", "--output", "page.html", "--plots", "plots", "--plot-format", "pdf")
    assert (done.returncode, done.stdout) == (0, "")
    assert (bench.folder / "page.html").read_bytes() == render(campaign(), format="html").encode()
    assert len(list((bench.folder / "plots").glob("*.pdf"))) == 4


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["nowhere"], "nowhere"),
        (["a", "--table", "7"], "--table"),
        (["a", "--output", "nowhere/x.md"], "cannot write nowhere"),
        (["a", "--output", "a/records.jsonl"], "records"),
        (["a", "--plots", "g.txt/plots"], "g.txt"),
        (["a", "--table", "best"], "not found"),
        (["a", "--problem", "cut", "--plots", "plots"], "no run is on the problem 'cut'; the records hold: bisection"),
    ],
)
def test_bad_input_gets_one_line_and_damages_nothing(bench, arguments, cause):
    save(bench.folder / "a", campaign())
    assert_refused(bench, ["report", *arguments], cause)
