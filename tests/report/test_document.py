"""Set UPDATE_GOLDEN=1 to rewrite the golden files."""

import csv
import io
import os
import subprocess
from pathlib import Path

import pytest

from mmbp.report.document import render
from mmbp.suite.sizes import PAPER_KS
from tests.programs import program
from tests.report.runs import HOSTILE_NAMES, campaign, hostile_campaign, proof, rows, run

GOLDEN = Path(__file__).with_name("golden")
ALL_TABLES = ["1", "2", "4", "summary", "runs"]


def warnings_of(records, **options):
    warnings = []
    render(records, warn=warnings.append, **options)
    return warnings


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("tables.txt", {}),
        ("tables.md", {"format": "markdown"}),
        ("tables.csv", {"format": "csv"}),
        ("tables.tex", {"format": "latex"}),
        ("no-times.txt", {"times": False, "bounds": True, "tables": ALL_TABLES}),
        ("paper.txt", {"tables": ["summary"], "paper": True}),
    ],
)
def test_the_report_matches_its_golden_file(name, options):
    text = render(campaign(), **options)
    if os.environ.get("UPDATE_GOLDEN"):
        (GOLDEN / name).write_text(text, encoding="utf-8")
    assert text == (GOLDEN / name).read_text(encoding="utf-8")


def test_the_order_of_records_and_copies_of_them_do_not_matter():
    records = [*campaign(), proof("010_015", 1, "enum", "76.680", seed=2, t_tot=0.002, t=0.002)]
    assert render(records, tables=ALL_TABLES) == render(records[::-1] + records, tables=ALL_TABLES)


@pytest.mark.parametrize("format", ["text", "csv", "html"])
def test_without_times_two_machines_give_the_same_report(format):
    def report(seconds, machine):
        measured = {"t": seconds, "t_tot": seconds, "processor": machine, "versions": {"os": machine}}
        records = [
            proof("010_015", **measured),
            run("300_2k", bound=12, peak_memory=seconds << 20, **measured),
        ]
        return render(records, tables=ALL_TABLES, format=format, times=False, paper=True)

    assert report(1, "fast") == report(7, "slow")


def test_a_uniform_campaign_has_no_warning():
    assert warnings_of(campaign()) == []


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (run("h", processor="Other CPU"), "different machines: Other CPU"),
        (run("h", time_limit=60.0), "different limits: 10 s, 1 thread; 60 s"),
        (run("h", threads=2), "2 threads"),
        (run(checksum="f" * 64), "different graphs share a name"),
        (run(solver="gurobi:formulation=cycles"), "forbids publishing"),
        (run(solver="highs", value=5, bound=9), "above a bound"),
        (run("h", status="error"), "1 of 2 runs ended in an error"),
    ],
)
def test_a_doubtful_mix_is_warned_of_and_the_report_says_so_too(other, words):
    (warning,) = warnings_of([run(), other])
    assert words in warning
    assert words in render([run(), other], format="latex")


def test_different_graphs_of_one_name_keep_their_own_rows():
    table = rows([proof(value=1, checksum="a" * 64), proof(value=2, checksum="b" * 64)], "1")
    assert [(row["instance"], row["opt"]) for row in table] == [("g (aaaaaaaa)", "1"), ("g (bbbbbbbb)", "2")]


def test_no_hostile_name_is_a_formula_in_csv():
    table = csv.reader(io.StringIO(render(hostile_campaign(), tables=ALL_TABLES, format="csv")))
    fields = {field for row in table for field in row}
    assert "'" + HOSTILE_NAMES[0] in fields
    assert not [field for field in fields if field.startswith(("=", "@", "+"))]


@pytest.mark.parametrize("format", ["text", "markdown", "csv", "latex"])
def test_no_control_code_reaches_the_output(format):
    assert "\x1b" not in render(hostile_campaign(), tables=ALL_TABLES, format=format)


@pytest.mark.parametrize(
    "records",
    [
        campaign(),
        hostile_campaign(),
        [run("010_015", value=None, status="error", message="x" * 5000)],
        [proof("010_015", k, f"solver{s}") for k in PAPER_KS for s in range(30)],
        [proof(k=k) for k in range(1, 200)],
        [proof("".join(map(chr, range(start, start + 32)))) for start in range(0, 0x200, 32)],
    ],
    ids=["runs missing", "hostile names", "no value", "many solvers", "many k", "every Latin letter"],
)
def test_latex_compiles_and_every_table_fits_its_page(records, tmp_path):
    source = render(records, tables=ALL_TABLES, format="latex", bounds=True, paper=True)
    (tmp_path / "report.tex").write_text(source, encoding="utf-8")
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    assert r"Overfull \vbox" not in done.stdout
