"""`mmbp.read_results`"""

import math
from decimal import Decimal
from pathlib import Path

import pytest

import mmbp
from mmbp.problem.definition import Problem
from tests.report.runs import HOSTILE_NAMES, campaign, proof, run, save

TESTS = Path(__file__).parents[1]


def test_a_row_holds_a_runs_problem_and_outcome(tmp_path):
    problem = Problem(name="cover", choose=3, minimise=True)
    record = run(k=5, value=8, bound=6, problem=problem, certificate="certificates/a.jsonl.gz", resumed_at=2.5)
    (row,) = mmbp.read_results(save(tmp_path, [record])).itertuples()
    assert (row.problem, row.kind, row.choose, row.minimise) == ("cover, 3 chosen, minimised", "cover", 3, True)
    assert (row.k, row.status, row.proved, row.value, row.bound, row.gap) == (5, "time_limit", False, 8, 6, 0.25)
    assert (row.certified, row.certificate, row.resumed_at) == (True, str(tmp_path / "certificates/a.jsonl.gz"), 2.5)


def test_the_exact_columns_keep_the_digits_that_floats_lose(tmp_path):
    value, bound = Decimal("1234567890123456.781"), Decimal("1234567890123456.782")
    (row,) = mmbp.read_results(save(tmp_path, [run(value=value, bound=bound)])).itertuples()
    assert (row.exact_value, row.exact_bound) == (value, bound)
    assert row.value == row.bound
    assert row.gap > 0


def test_the_types_do_not_depend_on_what_is_known(tmp_path):
    known = proof(t_build=0.1, memory_limit=2**63, peak_memory=5, message="x", certificate="c", resumed_at=1.0)
    full = mmbp.read_results(save(tmp_path / "full", [known]))
    bare = mmbp.read_results(save(tmp_path / "bare", [run(value=None, bound=3, status="error")]))
    assert full.dtypes.equals(bare.dtypes)
    assert (full.value.dtype, full.k.dtype, full.proved.dtype) == (float, int, bool)
    assert bare[["value", "bound", "gap", "exact_value", "resumed_at", "certificate"]].isna().all(axis=None)
    assert not bare.certified[0]


def test_the_gap_of_an_open_value_of_zero_is_infinite(tmp_path):
    assert mmbp.read_results(save(tmp_path, [run(value=0, bound=1)])).gap[0] == math.inf


def test_names_stay_as_they_are(tmp_path):
    names = [*HOSTILE_NAMES, "NA", "007"]
    assert set(mmbp.read_results(save(tmp_path, list(map(run, names)))).instance) == set(names)


def test_each_folder_counts_once_and_the_last_record_of_a_run_stands(tmp_path):
    a, b = save(tmp_path / "a", [run(value=1), run(value=2)]), save(tmp_path / "b", [run(value=3)])
    frame = mmbp.read_results(a, str(b), b / ".." / "a", save(tmp_path / "waiting", []))
    assert list(zip(frame.folder, frame.value, strict=True)) == [(str(a), 2), (str(b), 3)]
    assert frame.equals(mmbp.read_results([a, b]))


def test_a_damaged_line_is_skipped_with_a_note(tmp_path):
    file = save(tmp_path, campaign()) / "records.jsonl"
    file.write_text("damage\n" + file.read_text())
    notes = []
    assert len(mmbp.read_results(tmp_path, note=notes.append)) == len(campaign())
    assert notes == [f"{file}: skipped line 1: not a whole record"]


def test_the_records_of_the_first_format_are_on_the_bisection():
    assert set(mmbp.read_results(TESTS / "runner" / "records_v1").problem) == {"bisection"}


@pytest.mark.parametrize(
    ("folders", "cause"),
    [
        ([], "at least one results folder"),
        ([[]], "at least one results folder"),
        (["good", "nowhere"], "nowhere is not a results folder"),
        (["."], "holds no records"),
        (["waiting"], "waiting holds no records"),
        (["good/records.jsonl"], "is a file"),
        (["x" * 5000], "cannot read the results folder"),
        ([None], "not by None"),
    ],
)
def test_a_bad_folder_is_refused(tmp_path, monkeypatch, folders, cause):
    monkeypatch.chdir(tmp_path)
    save(tmp_path / "good", [run()])
    save(tmp_path / "waiting", [])
    with pytest.raises(mmbp.InputError, match=cause):
        mmbp.read_results(*folders)


def test_pandas_is_not_imported_before_the_call(bench):
    done = bench.finish(bench.python("-c", "import sys; from mmbp import read_results; print('pandas' in sys.modules)"))
    assert done.stdout == "False\n"
