from dataclasses import replace

import pytest

from mmbp.formats.assignment import load_assignment
from mmbp.problem.errors import InputError
from tests.oracle import make_instance

NUMBERED = make_instance(3, [(0, 1)], [[1]])
NAMED = replace(NUMBERED, labels=("Café", "=1+1", "Tea, iced"))


def locate(tmp_path, content, instance=NAMED, encoding=None):
    (tmp_path / "pins.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_assignment(tmp_path / "pins.csv", "fix", encoding).locate(instance)


@pytest.mark.parametrize(
    "content",
    [
        '\ufeffvertex,half\n"Café",1\n"\'=1+1",2\n"Tea, iced",2\n',
        "Vertex;Part\r\nCafé;1,0\r\n=1+1;2\r\n;\r\nTea, iced;2".encode("cp1252"),
        "part\tvertex\tremark\n1\tCafe\u0301\tcorner\n2\t=1+1\t\n2\tTea, iced\n".encode("utf-16"),
        'sep=,\nEach vertex and its part\n\nvertex, part\n Café , 1\n=1+1, 2.0\n"Tea, iced", 2\n',
        'vertex part\nCafé 1\n=1+1  2\n"Tea, iced" 2\n',
    ],
)
def test_what_output_and_spreadsheets_write_is_read(tmp_path, content):
    assert locate(tmp_path, content) == {0: 0, 1: 1, 2: 1}


def test_numbered_vertices_are_found_by_their_value(tmp_path):
    assert locate(tmp_path, 'vertex,part\n3.0,1\n"1",2\n', NUMBERED) == {2: 0, 0: 1}


@pytest.mark.parametrize("content", ["", "vertex,part\n", "vertex,part\nCafé,\n"])
def test_a_file_may_place_nothing(tmp_path, content):
    assert locate(tmp_path, content) == {}


@pytest.mark.parametrize("saved_as", ["cp1251", "utf-8-sig"])
def test_the_graphs_encoding_applies_to_a_file_that_is_not_unicode(tmp_path, saved_as):
    instance = replace(NUMBERED, labels=("a", "Щи", "c"))
    assert locate(tmp_path, f"vertex,part\n{instance.labels[1]},2\n".encode(saved_as), instance, "cp1251") == {1: 1}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Café,1\n", "pins.csv: expected the header"),
        ("vertex,part\nCafé,1\nMilk,2\n", "pins.csv: line 3: test has no vertex 'Milk'"),
        ("vertex,part\nCafé,1\nCafé,1\n", "line 3: the vertex 'Café' is placed twice"),
        ("vertex,part\nCafé,1.5\n", "line 2: parts are numbered from 1"),
        ("vertex,part\nCafé\n", "line 2: expected the header's 2 columns"),
        ("vertex,part\nTea, iced,2\n", "line 2: expected the header's 2 columns"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        locate(tmp_path, content)
