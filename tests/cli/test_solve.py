import csv
import json
import os
import pty
import signal
from decimal import Decimal

import pytest

from mmbp.formats.native import encode
from mmbp.suite.generator import generate
from tests.cli.commands import assert_refused, mmbp

NAMES = 'from,to,cost $^$,risk\n=1+1,"Roy, Zoé",2.5,1\n007,"Roy, Zoé",1,3\n007,$\\bad$,4,-0.5\n'


def solve(bench, *arguments):
    return mmbp(bench, "solve", "--solver", "enum", *arguments)


@pytest.fixture
def names(bench):
    (bench.folder / "names.csv").write_text(NAMES, encoding="utf-8")
    return "names.csv"


def test_json_has_the_fields_of_the_contract(bench, names):
    done = solve(bench, names, "--json")
    answer = json.loads(done.stdout)
    expected = {"instance": "names", "n": 4, "m": 3, "k": 2, "solver": "enum", "status": "optimal"}
    expected |= {
        "value": 3.5,
        "bound": 3.5,
        "sums": [7.5, 3.5],
        "side": ["=1+1", "007"],
        "bottleneck": "risk",
    }
    assert answer.items() >= expected.items()
    assert 0 <= answer["t"] <= answer["t_tot"]
    (note,) = done.stderr.splitlines()
    assert (done.returncode, "read as a list of edges" in note) == (0, True)


def test_json_keeps_digits_that_a_float_would_lose(bench):
    (bench.folder / "g.txt").write_text("2 1\n1 2 1234567890123456.789\n")
    answer = json.loads(solve(bench, "g.txt", "--json").stdout, parse_float=Decimal)
    assert answer["value"] == answer["bound"] == answer["sums"][0] == Decimal("1234567890123456.789")


def test_names_stay_text_in_every_output(bench, names):
    done = solve(bench, names, "--output", "halves.csv", "--plot", "halves.svg")
    assert '  "Roy, Zoé", $\\bad$\n' in done.stdout
    assert "  risk      3.5  <- bottleneck\n" in done.stdout
    with (bench.folder / "halves.csv").open(encoding="utf-8-sig") as file:
        assert dict(csv.reader(file)) == {
            "vertex": "half",
            "'=1+1": "1",
            "Roy, Zoé": "2",
            "007": "1",
            "$\\bad$": "2",
        }
    assert ">$\\bad$<" in (bench.folder / "halves.svg").read_text(encoding="utf-8")


def test_a_large_graph_is_abridged_on_the_screen_but_saved_and_drawn(bench):
    (bench.folder / "g.txt").write_bytes(encode(generate(2101, 3000, dimension=40)))
    done = solve(bench, "g.txt", "--time-limit", "0.2", "--output", "halves.csv", "--plot", "halves.png")
    assert done.returncode == 0
    assert "and 51 more" in done.stdout
    assert "bound   unknown\ngap     unknown\nstatus  time_limit" in done.stdout
    assert len((bench.folder / "halves.csv").read_text().splitlines()) == 2102
    assert (bench.folder / "halves.png").read_bytes().startswith(b"\x89PNG")


def test_a_failure_exits_1_with_nulls_and_spares_the_output(bench):
    (bench.folder / "own.py").write_text("def fail(instance, context):\n    raise RuntimeError('no luck')\n")
    (bench.folder / "halves.csv").write_text("earlier")
    done = mmbp(bench, "solve", "g.txt", "--solver", "own.py:fail", "--json", "--output", "halves.csv")
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"]) == (1, "error")
    assert [answer[field] for field in ("value", "bound", "sums", "side", "t")] == [None] * 5
    assert "no luck" in done.stderr
    assert (bench.folder / "halves.csv").read_text() == "earlier"


def test_a_terminal_follows_the_run_and_ctrl_c_prints_the_best_so_far(bench):
    (bench.folder / "g.txt").write_bytes(encode(generate(100, 500)))
    screen, terminal = pty.openpty()
    arguments = ("-m", "mmbp", "solve", "g.txt", "--solver", "enum", "--json")
    process = bench.python(*arguments, stderr=terminal, env={"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    while b"s of 60 s   value" not in shown:
        shown += os.read(screen, 1024)
    process.send_signal(signal.SIGINT)
    done = bench.finish(process)
    os.close(screen)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["status"], len(answer["side"])) == (130, "interrupted", 50)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-k 21", "k = 21"),
        ("-k 0", "k"),
        ("--solver best", "unknown solver"),
        ("--output no/halves.csv", "cannot write no/halves.csv"),
        ("--output .", "it is a folder"),
        ("--output ./g.txt", "it is the input file"),
        ("--plot g.txt/halves.png", "cannot write"),
        ("--plot halves.doc", ".png"),
        ("--plot a.svg --output a.svg", "the same file"),
    ],
)
def test_bad_arguments_are_refused(bench, arguments, cause):
    assert_refused(bench, ["solve", "g.txt", *arguments.split()], cause)


def test_a_name_that_standard_output_cannot_encode_is_spelled_out(bench, monkeypatch):
    (bench.folder / "g.csv").write_text("from,to\nŁukasz,Bo\n", encoding="utf-8")
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    done = solve(bench, "g.csv")
    assert (done.returncode, "\\u0141ukasz" in done.stdout) == (0, True)
