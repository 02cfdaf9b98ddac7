import pytest

from mmbp.formats.native import encode
from mmbp.suite.generator import generate
from tests.cli.commands import assert_refused, mmbp


def test_writes_the_named_graphs_and_leaves_equal_files_alone(bench):
    file = bench.folder / "instances" / "010_015.txt"
    assert mmbp(bench, "generate", "010_015").stdout == "instances/010_015.txt\n"
    assert file.read_bytes() == encode(generate(10, 15))
    written = file.stat().st_mtime_ns
    assert mmbp(bench, "generate", "010_015", "020_030").returncode == 0
    assert file.stat().st_mtime_ns == written
    assert sorted(path.name for path in file.parent.iterdir()) == ["010_015.txt", "020_030.txt"]


def test_writes_any_size(bench):
    done = mmbp(bench, "generate", "--vertices", "7", "--edges", "9", "--dimension", "2", "--seed", "5")
    assert (bench.folder / done.stdout.strip()).read_bytes() == encode(generate(7, 9, dimension=2, seed=5))


def test_a_file_that_differs_stops_all_writing(bench):
    mmbp(bench, "generate", "020_030")
    assert_refused(bench, ["generate", "010_015", "020_030", "--seed", "2"], "020_030.txt exists and differs")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("010_016", "no graph '010_016'"),
        ("--vertices 4 --edges 7", "at most 6 edges"),
        ("--vertices 4 --edges 3 --dimension 0", "at least 1 weight"),
        ("--vertices 4", "both --vertices and --edges"),
        ("010_015 --dimension 3", "not both"),
        ("010_015 --out g.txt/below", "cannot make the folder"),
    ],
)
def test_bad_arguments_are_refused(bench, arguments, cause):
    assert_refused(bench, ["generate", *arguments.split()], cause)
