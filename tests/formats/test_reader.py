import subprocess
import sys

import click
import pytest
from click.testing import CliRunner

from mmbp.cli.reading import read_options
from mmbp.formats.reader import instance_files, read
from mmbp.problem.errors import InputError

EDGE = "2 1\n1 2 3\n"


@pytest.mark.parametrize(
    ("file", "name"), [("1k_1.5k.txt", "1k_1.5k"), ("g05_60.3", "g05_60.3"), ("G1", "G1"), ("a.b.CSV", "a.b")]
)
def test_the_name_is_the_file_less_a_known_ending(load, file, name):
    assert load(EDGE, file).name == name


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \r\n", "empty"),
        (b"# nothing\n", "no edges"),
        (b"\xd0\xcf\x11\xe0", "save it as plain .xlsx or as CSV"),
        (b"\x28\xb5\x2f\xfd", "compressed"),
        (bytes(100), "not text"),
        (EDGE.encode("utf-16")[:-1], "cut short"),
        (b'<?xml version="1.0"?>\n<svg/>\n', "XML, but neither"),
        (b"graph {\n a -- b\n}\n", "DOT"),
        (b"c three variables\np qubo 0 3 1 1\n0 0 2\n0 2 -1\n", "QUBO"),
        (b"p cnf 2 1\n1 -2 0\n", "logic"),
    ],
)
def test_a_file_with_no_readable_graph_is_refused_for_what_it_is(load, content, cause):
    with pytest.raises(InputError, match=cause):
        load(content)


@pytest.mark.parametrize("option", ["input_format", "duplicates", "header", "decimal", "encoding", "two_mode"])
def test_an_unknown_option_value_is_refused(load, option):
    with pytest.raises(InputError, match="'bogus'"):
        load(EDGE, **{option: "bogus"})


@pytest.mark.parametrize("name", ["absent.txt", "."])
def test_a_path_that_is_no_file_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="cannot be read"):
        read(tmp_path / name)


def test_notes_go_to_standard_error_by_default(tmp_path, capsys):
    (tmp_path / "loop.txt").write_text("2 2\n1 2 3\n2 2 1\n")
    read(tmp_path / "loop.txt")
    printed = capsys.readouterr()
    assert printed.out == ""
    assert "loop.txt: dropped 1 loop" in printed.err


def test_a_table_is_read_without_the_libraries_of_other_formats(tmp_path):
    (tmp_path / "edges.csv").write_text("from,to,w\nA,B,1\nB,C,2\n")
    program = "import sys, mmbp; mmbp.read('edges.csv'); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert {"defusedxml", "networkx", "openpyxl", "pandas", "scipy"}.isdisjoint(done.stdout.split())


def test_a_folder_gives_its_instances_in_order_and_each_once(tmp_path):
    for name in ("b.txt", "a.csv", ".hidden", "README.md", "SHA256SUMS"):
        (tmp_path / name).touch()
    assert instance_files([tmp_path, tmp_path / "b.txt"]) == [tmp_path / "a.csv", tmp_path / "b.txt"]


def test_an_empty_folder_is_refused(tmp_path):
    with pytest.raises(InputError, match="no instance files"):
        instance_files([tmp_path])


def test_a_command_gets_only_the_flags_that_were_given():
    @click.command()
    @read_options
    def command(read_options):
        click.echo(read_options)

    output = CliRunner().invoke(command, ["--input-format", "csv", "--weights", "a,b"]).output
    assert output == "{'input_format': 'csv', 'weights': 'a,b'}\n"
