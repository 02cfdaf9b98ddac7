import shutil
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

from mmbp.problem.errors import InputError
from mmbp.problem.partition import evaluate, unpack
from mmbp.runner.history import MOST_STEPS, thin
from mmbp.runner.record import Step
from mmbp.runner.single import run_once
from mmbp.runner.store import encode
from mmbp.solvers.registry import library_threads, parse_spec
from tests.oracle import brute_force, make_instance
from tests.runner.bench import GRAPH, SUBJECTS, alternate_value, subject

EXAMPLE = Path(__file__).parents[2] / "examples" / "swap_search.py"


def run(name, **options):
    return run_once(GRAPH, **{"k": 3, "solver": subject(name), "time_limit": 30} | options)


def test_the_example_solver_finds_the_optimum():
    steps = []
    record = run(None, solver=f"{EXAMPLE}:solve:patience=50", time_limit=1, on_step=steps.append)
    optimum = brute_force(GRAPH.leading(3))
    assert (record.status, record.value) == ("time_limit", GRAPH.to_decimal(optimum))
    assert evaluate(GRAPH.leading(3), unpack(record.side, GRAPH.n, 2)).value == optimum
    assert record.history == steps
    assert record.t == steps[-1].t <= record.t_tot


def test_highs_takes_each_runs_thread_count():
    records = [run(None, solver="highs", threads=threads) for threads in (1, 2, 1)]
    assert {(record.status, record.bound) for record in records} == {("optimal", records[0].value)}
    assert 0 < records[0].t_build < records[0].t_tot
    assert {"python", "mmbp", "pyomo", "highspy"} <= records[0].versions.keys()


def test_returning_early_without_a_proof_is_finished():
    record = run("alternate")
    assert (record.status, record.value, record.bound) == ("finished", alternate_value(3), None)


def test_a_bisection_just_after_the_limit_is_kept():
    record = run("late", time_limit=0.1)
    assert (record.status, record.value) == ("time_limit", alternate_value(3))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("segfault", "signal 11"),
        ("leave", "SystemExit"),
        ("unbalanced", "unbalanced parts of"),
        ("false_bound", "stated the bound 0.001"),
        ("hide_false_bound", "stated the bound 0.001"),
        ("inflate", "changed its instance"),
    ],
)
def test_a_faulty_solver_keeps_its_true_value_and_no_bound(name, cause):
    record = run(name)
    assert (record.status, record.value, record.bound) == ("error", alternate_value(3), None)
    assert cause in record.message
    assert record.history == [Step(record.t, record.value, None)]


def test_offering_nothing_is_an_error():
    record = run("idle")
    assert (record.status, record.value, record.t, record.side) == ("error", None, None, None)


def test_the_memory_limit_ends_the_run_and_keeps_its_bisection():
    record = run("hog", memory_limit=150 * 2**20)
    assert (record.status, record.value) == ("memory_limit", alternate_value(3))
    assert 150 * 2**20 < record.peak_memory < 700 * 2**20
    assert run("alternate").peak_memory < 100 * 2**20


def test_a_flood_of_output_and_bounds_leaves_a_small_record():
    record = run("chatter")
    assert (record.status, record.bound) == ("finished", Decimal("1000000.001"))
    assert len(encode(record)) < 3000


def test_thinning_keeps_the_ends_and_the_moment_of_the_best_value():
    history = [Step(t, Decimal(min(t, 777)), Decimal(5000 - t)) for t in range(1, 1000)]
    thinned = thin(history)
    assert len(thinned) == MOST_STEPS
    assert {history[0], history[776], history[-1]} <= set(thinned)


def test_the_seed_rules_the_global_generator():
    first, again, other = (run("random_half", seed=seed).side for seed in (1, np.int64(1), 2))
    assert first == again != other


def test_settings_take_the_types_of_their_defaults():
    record = run("tell:word=007,count=7,fast=true,rate=2,anything=(1,2)", threads=2)
    assert record.message.endswith("(7, 2.0, True, '007', (1, 2), '2')")
    assert record.solver == "subjects.py:tell:anything=(1,2),count=7,fast=true,rate=2,word=007"


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("tell:colour=red", {}, "no setting 'colour'; its settings are count, rate"),
        ("tell:count=many", {}, "cannot use count=many"),
        ("absent", {}, "no function subjects.py:absent"),
        ("_announce", {}, "cannot be called with an instance and a context"),
        ("alternate", {"k": 21}, "k = 21"),
        ("alternate", {"seed": -1}, "seed"),
        ("alternate", {"time_limit": float("nan")}, "time limit"),
    ],
)
def test_bad_requests_are_refused(name, options, cause):
    with pytest.raises(InputError, match=cause):
        run(name, **options)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("def solve(:", "SyntaxError"),
        ("\nimport no_such_module", r"own\.py, line 2: ModuleNotFoundError"),
        ("import os; os._exit(3)", "crashed while it was loaded"),
    ],
)
def test_a_file_that_cannot_be_imported_is_refused(tmp_path, code, cause):
    (tmp_path / "own.py").write_text(code)
    with pytest.raises(InputError, match=cause):
        run(None, solver=f"{tmp_path}/own.py:solve")


def test_preparation_is_not_timed_and_modules_beside_the_file_are_found(tmp_path):
    shutil.copy(SUBJECTS, tmp_path / "beside.py")
    (tmp_path / "own.py").write_text("from beside import *\ndef prepare(): time.sleep(1.6)")
    record = run(None, solver=f"{tmp_path}/own.py:alternate", time_limit=0.5)
    assert record.status == "finished"


def test_an_entry_point_is_a_solver(tmp_path, monkeypatch):
    shutil.copy(SUBJECTS, tmp_path / "lab_solvers.py")
    (info := tmp_path / "lab-2.5.dist-info").mkdir()
    (info / "METADATA").write_text("Name: lab\nVersion: 2.5\n")
    (info / "entry_points.txt").write_text("[mmbp.solvers]\nnapper = lab_solvers:nap\n")
    monkeypatch.syspath_prepend(tmp_path)
    record = run(None, solver="napper:seconds=0")
    assert (record.solver, record.value, record.versions["lab"]) == (
        "napper:seconds=0",
        alternate_value(3),
        "2.5",
    )


def test_a_record_lists_the_libraries_that_an_own_solver_imports(tmp_path):
    (tmp_path / "own.py").write_text("import tabulate\n" + SUBJECTS.read_text())
    assert run(None, solver=f"{tmp_path}/own.py:alternate").versions.keys() == {"python", "mmbp", "numpy", "tabulate"}


def test_a_milp_that_cannot_tell_the_last_digits_says_who_can():
    instance = make_instance(4, [(0, 1), (2, 3), (1, 2)], [[10**16 + 4], [3 * 10**16 + 1], [7]], decimals=17)
    record = run_once(instance, k=1, solver="highs", time_limit=30)
    assert (record.status, "too many digits" in record.message, "auto" in record.message) == ("finished", True, True)
    assert run_once(instance, k=1, solver="auto", time_limit=30).status == "optimal"


def test_scip_gets_one_thread_whatever_is_asked_and_says_so():
    pytest.importorskip("pyscipopt")
    assert library_threads(parse_spec("scip"), 65) == 1
    notes = []
    assert run(None, solver="scip", threads=65, note=notes.append).status == "optimal"
    assert notes == ["scip runs on one thread, so --threads 65 does nothing for it"]
