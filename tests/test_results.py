"""The committed results are sound, and their tables are what their records give."""

import csv
import os
import re
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from mmbp.problem.definition import BISECTION
from mmbp.runner.presets import PRESETS
from mmbp.runner.store import load_records
from mmbp.suite.generator import generate
from tests.oracle import REFERENCE, brute_force

ROOT = Path(__file__).parents[1]
RESULTS = ROOT / "results"
FOLDERS = ["baseline", "best", "related", "standard"]
TABLES = ["best/best.csv"] + [
    f"{folder}/{name}" for folder in ("related", "standard") for name in ("tables.md", "tables.tex", "analysis.md")
]


def run(*command):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(command, cwd=ROOT, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def page_tables(path):
    """The plots' bytes change with matplotlib's version, so only the tables are compared."""
    return re.findall(r"<table.*?</table>", path.read_text(), re.DOTALL)


def test_all_folders_verify_together():
    run("mmbp", "verify", *(RESULTS / folder for folder in FOLDERS))


def test_the_tables_are_what_the_records_give(tmp_path):
    run(RESULTS / "tables.sh", tmp_path)
    for name in TABLES:
        assert (tmp_path / name).read_bytes() == (RESULTS / name).read_bytes(), name
    assert page_tables(tmp_path / "standard/index.html") == page_tables(RESULTS / "standard/index.html") != []


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_record_agrees_with_the_reference_and_none_is_from_gurobi(folder):
    for record in load_records(RESULTS / folder):
        reference = REFERENCE[record.instance, record.k]
        if record.problem == BISECTION:
            assert record.value is None or record.value <= Decimal(reference["bound"])
        if record.problem == BISECTION or record.problem.name == "cut":  # a bisection is a cut too
            assert record.bound is None or record.bound >= Decimal(reference["value"])
        assert "gurobi" not in record.solver


def test_the_baseline_has_the_optima_of_the_three_related_problems():
    records = [record for record in load_records(RESULTS / "baseline") if record.problem != BISECTION]
    assert {record.problem.describe() for record in records} == {"cut", "cut, 3 parts", "cover, 2 chosen"}
    for record in records:
        cell = replace(generate(record.n, record.m).leading(record.k), problem=record.problem)
        assert record.value == record.bound == cell.to_decimal(brute_force(cell))


def test_the_command_of_the_related_results_chooses_what_the_preset_does():
    script = (RESULTS / "related" / "command.sh").read_text()
    scripted = re.findall(r"instances/(\w+)_\*\.txt --problem cover --choose (\d+)", script)
    stages = PRESETS["related"].graphs_by_problem().items()
    assert scripted == [
        (names[0].partition("_")[0], str(problem.choose)) for problem, names in stages if problem.covers
    ]


def test_the_best_table_covers_every_cell_and_reaches_the_reference():
    with (RESULTS / "best" / "best.csv").open() as file:
        rows = {(row["instance"], int(row["k"])): row for row in csv.DictReader(file)}
    assert rows.keys() == REFERENCE.keys()
    assert sum(row["value"] == row["bound"] for row in rows.values()) >= 130
    assert max(Decimal(row["bound"]) / Decimal(row["value"]) for row in rows.values()) <= Decimal("1.05")
    assert [cell for cell, row in rows.items() if Decimal(row["value"]) < Decimal(REFERENCE[cell]["value"])] == []


def test_the_folder_stays_small():
    assert sum(file.stat().st_size for file in RESULTS.rglob("*")) < 10_000_000
