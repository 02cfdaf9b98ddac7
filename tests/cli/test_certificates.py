"""Certificates through the commands: written, checked, resumed after a kill, and shared out on a cluster."""

import json
import os
import re
import shutil
import signal
from contextlib import suppress

import psutil
import pytest

from mmbp.formats.native import encode
from mmbp.suite.generator import generate
from tests.cli.commands import assert_refused, mmbp
from tests.oracle import REFERENCE, brute_force
from tests.proofs.making import read_lines, write_lines
from tests.runner.bench import GRAPH, eventually

SOLVE = ("solve", "g.txt", "--certificate", "c.gz", "--json")
SLOW = ("--solver", "auto", "-k", "1")  # on `slow_graph`, a proof of about ten seconds


@pytest.fixture
def slow_graph(bench):
    graph = generate(500, 1000)
    (bench.folder / "g.txt").write_bytes(encode(graph))
    return graph


def checked(bench, file="c.gz"):
    done = mmbp(bench, "check", "g.txt", file, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def header_once(file, condition):
    def current():
        with suppress(FileNotFoundError):
            return (head := read_lines(file)[0]) and condition(head) and head

    return eventually(current, seconds=200)


def has_closed_leaves(head):
    return head["resume"]["closed"] > 0


def test_check_prints_the_problem_the_value_and_the_bound(bench):
    (bench.folder / "pins.csv").write_text("vertex,part\n3,2\n")
    solved = json.loads(mmbp(bench, *SOLVE, "-k", "4", "--sizes", "3,7", "--minimise", "--fix", "pins.csv").stdout)
    shown = checked(bench)
    fields = ("status", "value", "bound", "k", "problem", "minimise", "size_ranges", "pins")
    assert [shown[name] for name in fields] == [solved[name] for name in fields]
    assert shown["status"] == "optimal"
    text = mmbp(bench, "check", "g.txt", "c.gz").stdout
    assert re.search(rf"largest sum as small.*3, 7.*3 in part 2.*{shown['value']}.*optimal", text, re.DOTALL)


def test_check_tells_a_false_certificate_from_an_unreadable_one(bench):
    mmbp(bench, *SOLVE)
    head, *leaves = read_lines(bench.folder / "c.gz")
    write_lines(bench.folder / "bare.gz", [head])
    write_lines(bench.folder / "newer.gz", [head | {"version": 2}, *leaves])
    (bench.folder / "cut.gz").write_bytes((bench.folder / "c.gz").read_bytes()[:-9])
    (bench.folder / "other.txt").write_bytes(encode(generate(10, 24)))
    for graph, file, cause in (("g.txt", "bare.gz", "do not cover"), ("other.txt", "c.gz", "another graph")):
        done = mmbp(bench, "check", graph, file, "--json")
        assert (done.returncode, json.loads(done.stdout)["status"], cause in done.stderr) == (1, "rejected", True)
    for file, cause in (("newer.gz", "upgrade"), ("cut.gz", "damaged"), ("g.txt", "no certificate"), ("no", "No such")):
        assert_refused(bench, ["check", "g.txt", file], cause)
    assert_refused(bench, ["check", "c.gz", "g.txt"], "name the graph first")
    os.mkfifo(bench.folder / "pipe")
    assert_refused(bench, ["check", "g.txt", "pipe"], "no ordinary file")


def test_a_file_that_cannot_be_carried_on_is_refused_and_left_as_it_is(bench):
    mmbp(bench, *SOLVE, "-k", "2")
    assert_refused(bench, [*SOLVE, "-k", "3"], "another problem, which differs in k")
    assert_refused(bench, [*SOLVE, "-k", "2", "--problem", "cut"], "differs in sizes")
    assert_refused(bench, ["solve", "g.txt", "--certificate", "g.txt"], "it is the input file")
    assert_refused(bench, [*SOLVE, "--output", "c.gz"], "the same file")
    head, *leaves = read_lines(bench.folder / "c.gz")
    write_lines(bench.folder / "c.gz", [head | {"answer": [0, 1] * 5}, *leaves])
    assert_refused(bench, [*SOLVE, "-k", "2"], "was changed after it was written")
    (bench.folder / "c.gz").write_text("my notes")
    assert_refused(bench, SOLVE, "no certificate")


@pytest.mark.parametrize(
    ("solver", "reason"), [("highs", "floating point"), ("search", "no bound"), ("enum", "repeat")]
)
def test_other_solvers_are_refused_with_the_reason(bench, solver, reason):
    assert_refused(bench, [*SOLVE, "--solver", solver], reason)
    assert_refused(bench, ["run", "g.txt", "--solver", solver, "--results", "out", "--certificates"], reason)


def test_a_run_that_ends_at_its_limit_certifies_just_the_bound_that_it_prints(bench):
    for n, m, flags in ((100, 3000, ()), (300, 2000, ()), (1000, 1500, ()), (100, 500, ("--parts", "3"))):
        (bench.folder / "g.txt").write_bytes(encode(graph := generate(n, m)))
        (bench.folder / "c.gz").write_bytes(b"")
        solved, shown = json.loads(mmbp(bench, *SOLVE, "--time-limit", "1", *flags).stdout), checked(bench)
        assert (shown["value"], shown["bound"]) == (solved["value"], solved["bound"])
        assert flags or shown["bound"] >= float(REFERENCE[graph.name, 20]["value"])


def test_a_killed_proof_carries_on_with_other_limits(bench, slow_graph):
    first = bench.python("-m", "mmbp", *SOLVE, *SLOW)
    before = header_once(bench.folder / "c.gz", has_closed_leaves)
    first.kill()
    assert checked(bench)["status"] == "bounded"
    closed = [line for line in read_lines(bench.folder / "c.gz") if "seconds" in line]
    done = mmbp(bench, *SOLVE, *SLOW, "--threads", "2", "--time-limit", "200")
    assert "carrying on from c.gz" in done.stderr
    head, *lines = read_lines(bench.folder / "c.gz")
    assert head["resume"]["seconds"] > before["resume"]["seconds"]
    assert [line for line in lines if "seconds" in line][: len(closed)] == closed
    assert json.loads(done.stdout)["value"] == checked(bench)["bound"]


def test_a_campaign_keeps_certificates_and_verify_checks_them(bench):
    flags = ("--solver", "auto", "-k", "1,3")
    bench.run(None, *flags)
    assert "2 runs to do" in bench.run(None, *flags, "--certificates").stderr
    assert "0 runs to do" in bench.run(None, *flags, "--certificates").stderr
    records = bench.records()
    assert [record.bound for record in records] == [GRAPH.to_decimal(brute_force(GRAPH.leading(k))) for k in (1, 3)]
    assert mmbp(bench, "verify", "out").stdout == "Passed. Runs: 2; graphs: 1; certificates: 2; problems: 0.\n"
    one, other = (bench.folder / "out" / record.certificate for record in records)
    head, *leaves = read_lines(one)
    write_lines(one, [head | {"bound": "1000000"}, *leaves])
    assert "its certificate shows only" in mmbp(bench, "verify", "out").stdout
    one.replace(other)
    done = mmbp(bench, "verify", "out")
    assert (done.returncode, "is missing" in done.stdout, "another problem" in done.stdout) == (1, True, True)
    assert mmbp(bench, "verify", "out", "--skip-certificates").returncode == 0


def test_each_folder_answers_for_its_own_certificates_and_a_missing_one_is_made_again(bench):
    flags = ("--solver", "auto", "-k", "1", "--certificates")
    bench.run(None, *flags)
    shutil.copytree(bench.folder / "out", bench.folder / "copy")
    (file,) = (bench.folder / "out" / "certificates").iterdir()
    file.unlink()
    done = mmbp(bench, "verify", "copy", "out")
    assert (done.returncode, re.findall(r"certificate (\w+)/\S+ is missing", done.stdout)) == (1, ["out"])
    file.with_name("omitted.txt").write_text(f"{file.name}\n")
    done = mmbp(bench, "verify", "copy", "out")
    assert done.stdout.endswith(
        "certificates: 1; certificates omitted from the folder, so not checked: 1; problems: 0.\n"
    )
    assert "1 run to do" in bench.run(None, *flags).stderr
    assert mmbp(bench, "verify", "copy", "out").stdout.endswith("certificates: 2; problems: 0.\n")
    file.write_text("junk")
    assert mmbp(bench, "verify", "copy", "out").returncode == 1


def test_a_resumed_run_of_a_campaign_counts_its_earlier_time(bench, slow_graph):
    runner = bench.start(None, *SLOW, "--certificates", "--time-limit", "200")
    header_once(eventually(lambda: next(bench.folder.glob("out/certificates/[!.]*"), None), 200), has_closed_leaves)
    runner.send_signal(signal.SIGINT)
    assert bench.finish(runner).returncode == 130
    [interrupted] = bench.records()
    assert checked(bench, f"out/{interrupted.certificate}")["bound"] == float(interrupted.bound)
    bench.run(None, *SLOW, "--certificates", "--time-limit", "200")
    [record] = bench.records()
    assert record.status == "optimal"
    assert record.t_tot > record.resumed_at == pytest.approx(interrupted.t_tot, abs=0.01)
    assert "resumed" in mmbp(bench, "report", "out").stdout


def test_one_proof_on_two_workers_outlives_one_of_them(bench, cluster, slow_graph):
    workers = [cluster.add_worker(), cluster.add_worker()]
    runner = bench.python("-m", "mmbp", *SOLVE, *SLOW, "--scheduler", cluster.address, "--time-limit", "200")
    doomed = psutil.Process(workers[0].pid)
    eventually(lambda: len(doomed.children(recursive=True)) >= 3 or runner.poll() is not None, seconds=200)
    assert runner.poll() is None, "the worker should be killed while it holds leaves"
    workers[0].kill()
    done = bench.finish(runner)
    assert "the cluster takes over" in done.stderr
    solved, shown = json.loads(done.stdout), checked(bench)
    assert (solved["status"], solved["value"]) == (shown["status"], shown["value"]) == ("optimal", shown["bound"])


def test_a_campaign_on_a_cluster_brings_its_certificates_back(bench, cluster):
    cluster.add_worker()
    assert (
        bench.run(None, "--solver", "auto", "-k", "2", "--certificates", "--scheduler", cluster.address).returncode == 0
    )
    assert "certificates: 1; problems: 0" in mmbp(bench, "verify", "out").stdout
    assert_refused(bench, ["solve", "g.txt", "--parts", "3", "--scheduler", cluster.address], "two parts")
