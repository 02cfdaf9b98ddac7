"""Campaigns on a Dask cluster."""

import shutil
import signal
import socket
from dataclasses import replace

import psutil
import pytest

from mmbp.problem.definition import Problem
from tests.oracle import brute_force
from tests.runner.bench import GRAPH, SUBJECTS, alternate_value, eventually


def test_a_campaign_needs_no_shared_files_and_outlives_a_worker(bench, cluster):
    shutil.copy(SUBJECTS, bench.folder / "mine.py")
    flags = ("-k", "2", "--seeds", "1-4", "--scheduler", cluster.address)
    runner = bench.start(None, "--solver", "mine.py:wait_for_release", *flags)
    assert "waiting for one" in runner.stderr.readline()
    for name in ("mine.py", "g.txt"):
        (bench.folder / name).unlink()
    workers = [cluster.add_worker(), cluster.add_worker()]
    eventually(lambda: len(bench.solvers_started()) == 2)
    orphans = psutil.Process(workers[0].pid).children(recursive=True)
    workers[0].kill()
    eventually(lambda: not set(orphans) & set(bench.processes()), seconds=3)
    bench.release()
    assert bench.finish(runner).returncode == 0
    assert sorted((record.seed, record.status, record.value) for record in bench.records()) == [
        (seed, "finished", alternate_value(2)) for seed in (1, 2, 3, 4)
    ]
    assert len(bench.lines()) == 4


def test_the_problem_travels_to_the_worker(bench, cluster):
    cluster.add_worker()
    (bench.folder / "pins.csv").write_text("vertex,part\n1,2\n")
    flags = ("-k", "3", "--sizes", "3,7", "--minimise", "--fix", "pins.csv", "--scheduler", cluster.address)
    assert "does not declare" in bench.run("alternate", *flags).stderr
    assert bench.run(None, "--solver", "auto", *flags).returncode == 0
    [record] = bench.records()
    asked = replace(GRAPH.leading(3), problem=Problem(sizes=(3, 7), minimise=True, pins=((0, 1),)))
    assert (record.problem, record.status) == (asked.problem, "optimal")
    assert record.value == asked.to_decimal(brute_force(asked))


def test_solvers_on_a_worker_end_with_the_runner_or_the_scheduler(bench, cluster):
    worker = psutil.Process(cluster.add_worker().pid)

    def start_hanging():
        before = len(bench.solvers_started())
        runner = bench.start("hang", "-k", "1", "--scheduler", cluster.address)
        eventually(lambda: len(bench.solvers_started()) > before)
        return runner

    runner = start_hanging()
    runner.send_signal(signal.SIGINT)
    assert bench.finish(runner).returncode == 130
    assert [(record.status, record.value) for record in bench.records()] == [("interrupted", alternate_value(1))]

    start_hanging().kill()
    eventually(lambda: not set(worker.children(recursive=True)) & set(bench.processes()), seconds=3)

    runner = start_hanging()
    cluster.scheduler.kill()
    lost = bench.finish(runner)
    assert (lost.returncode, "Traceback" in lost.stderr) == (2, False), lost.stderr
    assert "lost the Dask scheduler" in lost.stderr.splitlines()[-1]


@pytest.mark.parametrize("listening", [False, True], ids=["closed", "silent"])
def test_an_address_that_does_not_answer_is_refused(bench, listening):
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listening:
            port.listen()
        address = f"tcp://127.0.0.1:{port.getsockname()[1]}"
        refused = bench.run("alternate", "--scheduler", address)
    assert (refused.returncode, refused.stderr) == (2, f"mmbp: no Dask scheduler answers at {address}\n")
    assert not bench.file.parent.exists()
