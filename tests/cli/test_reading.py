"""What the commands say about a file, and results that version 0.1.0 stored under its own rules of reading."""

import json
import shutil
from pathlib import Path

import pytest

from tests.cli.commands import assert_refused, mmbp
from tests.formats.tables.test_workbook import workbook

STORED = Path(__file__).parent / "stored_by_0_1_0"


def test_solve_says_on_standard_error_how_it_read_a_sheet(bench):
    rows = [["hours", "who", "whom", "year"], [9, "A", "B", 2], [4, "B", "C", 2], [6, "C", "D", 2]]
    (bench.folder / "team.xlsx").write_bytes(workbook(Old=rows[:2], New=rows))
    assert_refused(bench, ["solve", "team.xlsx"], "--sheet")
    done = mmbp(bench, "solve", "team.xlsx", "--sheet", "New", "--solver", "enum", "--json")
    assert json.loads(done.stdout)["value"] == 6
    assert "vertices in columns 'who' and 'whom'; criteria 'hours', 'year'" in done.stderr
    assert "the same in 'year' (2), which only counts edges; --weights" in done.stderr


@pytest.mark.parametrize(("flags", "notes"), [([], 1), (["--problem", "cut"], 0), (["--sizes", "1,2"], 0)])
def test_an_odd_order_is_noted_once_and_only_for_equal_halves(bench, flags, notes):
    (bench.folder / "odd.txt").write_text("3 2\n1 2 4\n2 3 5\n")
    done = mmbp(bench, "solve", "odd.txt", "--solver", "enum", *flags)
    assert (done.returncode, done.stderr.count("odd number")) == (0, notes)


def test_results_of_the_first_release_verify_although_their_files_are_now_other_graphs(bench):
    shutil.copytree(STORED, bench.folder, dirs_exist_ok=True)
    assert mmbp(bench, "verify", "results").returncode == 0

    (bench.folder / "calls.csv").rename(bench.folder / "moved.csv")
    assert mmbp(bench, "verify", "results", "--instances", "moved.csv").returncode == 0

    (bench.folder / "calls.csv").write_text("caller,callee,minutes\nAnn,Bob,9\n")
    changed = mmbp(bench, "verify", "results")
    assert (changed.returncode, "calls.csv is another graph" in changed.stdout) == (1, True)
