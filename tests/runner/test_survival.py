"""Campaigns under real signals, kills and a full disk."""

import resource
import signal
from contextlib import suppress

import psutil
import pytest

from tests.runner.bench import alternate_value, eventually, subject


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda n: n.name)
def test_a_stopped_campaign_resumes_and_doubles_nothing(bench, number):
    runner = bench.start("wait_for_release", "-k", "1,2,3")
    eventually(bench.solvers_started)
    runner.send_signal(number)
    stopped = bench.finish(runner)
    kept = [(record.status, record.value) for record in bench.records()]
    if number == signal.SIGKILL:
        assert kept == [("finished", alternate_value(1))]
    else:
        assert kept == [("finished", alternate_value(1)), ("interrupted", alternate_value(2))]
        assert stopped.returncode == 130

    bench.release()
    assert bench.run("wait_for_release", "-k", "1,2,3").returncode == 0
    assert [(record.k, record.status) for record in bench.records()] == [(k, "finished") for k in (1, 2, 3)]
    assert sum('"finished"' in line for line in bench.lines()) == 3


def test_no_process_outlives_a_killed_runner(bench):
    runner = bench.start("hang", "-k", "1,2", "--jobs", "2")
    eventually(lambda: len(bench.solvers_started()) == 2)
    assert sum(process.name() == "sleep" for process in bench.processes()) == 4
    runner.kill()
    eventually(lambda: not bench.processes(), seconds=3)


def test_a_solver_that_is_still_loading_dies_with_the_runner(bench):
    (bench.folder / "slow.py").write_text("import ctypes\nopen('started-1', 'w')\nctypes.PyDLL(None).sleep(60)")
    runner = bench.start(None, "--solver", "slow.py:solve")
    eventually(bench.solvers_started)
    runner.kill()
    eventually(lambda: not bench.processes(), seconds=3)


def test_a_hung_solver_is_killed_on_time_and_leaves_its_log(bench):
    assert bench.run("hang", "-k", "1", "--time-limit", "0.3").returncode == 0
    [record] = bench.records()
    assert (record.status, record.value) == ("time_limit", alternate_value(1))
    assert record.t_tot < 2.3
    assert "about to hang" in (bench.folder / "out" / record.log).read_text()
    assert not bench.processes()


@pytest.mark.parametrize(("number", "status"), [(signal.SIGKILL, "error"), (signal.SIGSTOP, "time_limit")])
def test_losing_every_process_below_the_runner_costs_one_run(bench, number, status):
    runner = bench.start("wait_for_release", "-k", "2,3", "--time-limit", "1.5")
    eventually(bench.solvers_started)
    signal_all(psutil.Process(runner.pid).children(recursive=True), number)
    bench.finish(runner)
    outcomes = [(record.status, record.value) for record in bench.records()]
    assert outcomes == [(status, alternate_value(2)), ("finished", alternate_value(3))]
    assert not bench.processes()


def test_a_batch_system_that_signals_the_solver_first_causes_no_error(bench):
    runner = bench.start("wait_for_release", "-k", "2")
    eventually(bench.solvers_started)
    signal_all([*psutil.Process(runner.pid).children(recursive=True), runner], signal.SIGTERM)
    assert bench.finish(runner).returncode == 130
    assert [record.status for record in bench.records()] == ["interrupted"]


def test_a_full_disk_stops_the_campaign_and_spares_its_records(bench):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    full = bench.run("alternate", preexec_fn=limit_file_size, env={"PYTHONDONTWRITEBYTECODE": "1"})
    assert full.returncode == 2
    assert "cannot write to the results folder" in full.stderr.splitlines()[-1]
    assert 0 < len(bench.records()) == len(bench.lines()) < 8
    assert bench.run("alternate").returncode == 0
    assert len(bench.records()) == len(bench.lines()) == 8


def test_two_runners_share_a_folder_and_do_each_run_once(bench):
    first = bench.start("wait_for_release", "-k", "2,3,4,5")
    eventually(bench.solvers_started)
    second = bench.start("wait_for_release", "-k", "2,3,4,5")
    eventually(lambda: len(bench.lines()) == 3)
    bench.release()
    assert [bench.finish(runner).returncode for runner in (first, second)] == [0, 0]
    assert len(bench.records()) == len(bench.lines()) == 4
    assert len(bench.solvers_started()) == 1


def test_ctrl_c_in_a_script_without_a_main_guard_gives_the_best_so_far(bench):
    (bench.folder / "script.py").write_text(
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from mmbp.runner.single import run_once\n"
        "from mmbp.suite.generator import generate\n"
        f"record = run_once(generate(10, 25), k=2, solver={subject('hang')!r}, time_limit=60)\n"
        "print(record.status, record.value)\n"
    )
    script = bench.python("script.py")
    eventually(bench.solvers_started)
    script.send_signal(signal.SIGINT)
    assert bench.finish(script).stdout == f"interrupted {alternate_value(2)}\n"


def signal_all(processes, number):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.send_signal(number)
