"""Commands whose reader has left, and commands on a system that cannot fork."""

import os

import pytest

WITHOUT_FORK = """
import os, sys
sys.modules["fcntl"] = None
del os.fork, os.register_at_fork
from mmbp.cli import main
main()
"""


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield {"stdout": writer, "stderr": writer}
    os.close(writer)


def test_a_campaign_outlives_its_output(bench, closed_pipe):
    assert bench.run("alternate", **closed_pipe).returncode == 0
    assert len(bench.records()) == 8


def test_an_answer_is_saved_though_nobody_reads_it(bench, closed_pipe):
    done = bench.finish(bench.python("-m", "mmbp", "solve", "g.txt", "--output", "halves.csv", **closed_pipe))
    assert (done.returncode, len((bench.folder / "halves.csv").read_text().splitlines())) == (0, 11)


def without_fork(bench, line):
    return bench.finish(bench.python("-c", WITHOUT_FORK, *line.split()))


def test_without_fork_the_commands_that_solve_nothing_work(bench):
    bench.run("alternate", "-k", "1")
    for line in ("generate 010_015", "report out", "verify out", "compare out out", "solvers", "--help"):
        done = without_fork(bench, line)
        assert (done.returncode, bool(done.stdout)) == (0, True), done.stderr
    for line in ("report out --output index.html", "export g.txt --output model.lp"):
        done = without_fork(bench, line)
        assert (done.returncode, (bench.folder / line.split()[-1]).exists()) == (0, True), done.stderr


@pytest.mark.parametrize("line", ["solve g.txt", "run g.txt --solver enum --results out", "reproduce"])
def test_without_fork_the_others_ask_for_wsl(bench, line):
    done = without_fork(bench, line)
    [message] = done.stderr.splitlines()
    assert (done.returncode, "WSL" in message) == (2, True)
    assert [path.name for path in bench.folder.iterdir()] == ["g.txt"]
