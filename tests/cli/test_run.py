import shutil

import click
import pytest

from mmbp.cli import options
from tests.runner.bench import SUBJECTS, subject


def test_a_campaign_resumes_after_a_move_a_renaming_and_a_respelling(bench):
    done = bench.run("alternate", "-k", "1,2", "--seeds", "1,2", "--time-limit", "90", "--jobs", "2")
    assert (done.returncode, done.stdout) == (0, "4 runs in out: 4 finished\n")
    assert "at most 3.0 min" in done.stderr.splitlines()[0]
    assert "\x1b" not in done.stderr
    assert {record.source for record in bench.records()} == {"../g.txt"}
    before = bench.file.read_text()
    assert str(bench.folder) not in before

    shutil.copy(SUBJECTS, bench.folder)
    (bench.folder / "g.txt").rename(bench.folder / "renamed.txt")
    moved = bench.file.parent.rename(bench.folder / "moved")
    flags = ("--time-limit", "1.5m", "--seeds", "2,1", "-k", "2,1", "--solver", "subjects.py:alternate")
    assert bench.run(None, *flags, paths=["renamed.txt"], results="moved").returncode == 0
    assert (moved / bench.file.name).read_text() == before


def test_a_dry_run_lists_what_remains_and_writes_nothing(bench):
    assert len(bench.run("alternate", "--dry-run").stdout.splitlines()) == 8
    assert not bench.file.parent.exists()
    bench.run("alternate", "-k", "1")
    assert bench.run("alternate", "-k", "1,2", "--dry-run").stdout == "g k=2 subjects.py:alternate seed=1\n"
    assert bench.run("alternate", "-k", "1", "--memory-limit", "1G", "--dry-run").stdout.startswith("g k=1")


def test_an_error_costs_one_run_and_is_repeated_only_on_request(bench):
    flags = ("fail_until_release", "--solver", subject("alternate"), "-k", "1")
    assert bench.run(*flags).returncode == 1
    failed, other = bench.records()
    assert (failed.status, other.status, other.log) == ("error", "finished", None)
    assert failed.message.endswith("No such file or directory: 'release'")
    assert "Traceback" in (bench.file.parent / failed.log).read_text()
    bench.release()
    assert (bench.run(*flags).returncode, len(bench.lines())) == (1, 2)
    assert (bench.run(*flags, "--retry").returncode, len(bench.lines())) == (0, 3)
    assert [record.status for record in bench.records()] == ["finished", "finished"]


def test_an_edited_solver_runs_again(bench):
    for body in ("solve = idle", "solve = alternate"):
        (bench.folder / "own.py").write_text(SUBJECTS.read_text() + body)
        done = bench.run(None, "--solver", "own.py:solve", "-k", "1")
    assert "has changed" in done.stderr
    assert [record.status for record in bench.records()] == ["finished"]


def test_shards_fill_one_folder_together(bench):
    runners = [bench.start("alternate", "--shard", f"{index}/2") for index in (1, 2)]
    assert [bench.finish(runner).stdout for runner in runners] == ["4 runs in out: 4 finished\n"] * 2
    assert len(bench.records()) == len(bench.lines()) == 8


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["cut.txt"], "cut.txt"),
        (["absent.txt"], "absent.txt"),
        (["-k", "21"], "k = 21"),
        (["--solver", "simplex"], "simplex"),
        (["--solver", subject("nap:colour=red")], "colour"),
        (["--time-limit", "soon"], "--time-limit"),
        (["--shard", "0/2"], "--shard"),
        (["--results", "g.txt/out"], "g.txt/out"),
        (["--frobnicate"], "--frobnicate"),
    ],
)
def test_bad_input_is_one_line_and_leaves_nothing(bench, flags, cause):
    (bench.folder / "cut.txt").write_bytes((bench.folder / "g.txt").read_bytes()[:1000])
    refused = bench.run(None, "--solver", "enum", *flags)
    [line] = refused.stderr.splitlines()
    assert (refused.returncode, refused.stdout) == (2, "")
    assert cause in line
    assert not bench.file.parent.exists()


def test_help_imports_no_heavy_library(bench):
    shown = bench.finish(bench.python("-X", "importtime", "-m", "mmbp", "--help"))
    imported = {line.rpartition("|")[2].strip() for line in shown.stderr.splitlines()}
    assert "reproduce" in shown.stdout
    assert imported & {"click", "numba", "pandas", "pyomo", "scipy", "matplotlib", "distributed"} == {"click"}


@pytest.mark.parametrize(
    ("parse", "text", "expected"),
    [
        (options.duration, "1.1h", 3960),
        (options.duration, ".5", 0.5),
        (options.memory_size, "1.5GB", 3 * 2**29),
        (options.memory_size, "500", 500 * 2**20),
        (options.integer_list, "20, 1-3,2", (1, 2, 3, 20)),
    ],
)
def test_amounts_are_read(parse, text, expected):
    assert parse(text) == expected


@pytest.mark.parametrize("parse", [options.duration, options.memory_size, options.integer_list])
@pytest.mark.parametrize("text", ["", "-1", "nan", "1e999", "5 parsecs", "3-1", "1,,2"])
def test_nonsense_amounts_are_refused(parse, text):
    with pytest.raises(click.BadParameter):
        parse(text)
