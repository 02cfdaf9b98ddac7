import numpy as np
import pandas as pd
import pytest

from mmbp.problem.errors import InputError
from tests.formats.listing import edges_of

FULL = np.array([[0, 3, 0, 8, 1], [3, 0, 5, 2, 0], [0, 5, 0, 7, 4], [8, 2, 7, 0, 6], [1, 0, 4, 6, 0]])
SHAPES = {"full": FULL, "upper": np.triu(FULL), "lower": np.tril(FULL)}
NAMES = {"words": ["Ann", "Bob", "Cy", "Dee", "Eve"], "from 0": [0, 1, 2, 3, 4], "codes": [31, 17, 58, 240, 9]}
NUMBERS = [1, 2, 3, 4, 5]


def expected(names):
    pairs = np.argwhere(np.triu(FULL))
    return sorted("{}-{} {}".format(*sorted([names[u], names[v]]), FULL[u, v]) for u, v in pairs)


def table(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize("names", NAMES.values(), ids=NAMES)
@pytest.mark.parametrize("matrix", SHAPES.values(), ids=SHAPES)
@pytest.mark.parametrize("way", [{}, {"index_label": "id"}, {"index": False}, {"header": False}, {"sep": " "}], ids=str)
def test_a_matrix_saved_by_pandas_keeps_its_names(load, names, matrix, way):
    assert edges_of(load(pd.DataFrame(matrix, names, names).to_csv(**way))) == expected(names)


@pytest.mark.parametrize("matrix", SHAPES.values(), ids=SHAPES)
@pytest.mark.parametrize("separator", ",;\t ")
@pytest.mark.parametrize("spelling", ["{}", "{:.18e}"])
def test_a_bare_matrix_numbers_its_vertices_from_1(load, notes, matrix, separator, spelling):
    assert edges_of(load(table([map(spelling.format, row) for row in matrix], separator))) == expected(NUMBERS)
    assert "read as a matrix: 5 vertices" in notes[0]


@pytest.mark.parametrize("diagonal", [0, 1])
@pytest.mark.parametrize("half", ["lower", "upper"])
def test_a_triangle_may_be_written_alone_with_its_diagonal_or_without(load, half, diagonal):
    rows = [row[: at + diagonal] if half == "lower" else row[at + 1 - diagonal :] for at, row in enumerate(FULL)]
    assert edges_of(load(table(rows, " "))) == expected(NUMBERS)


@pytest.mark.parametrize("names", NAMES.values(), ids=NAMES)
@pytest.mark.parametrize("matrix", [np.triu(FULL), np.tril(FULL)], ids=["upper", "lower"])
def test_an_empty_cell_is_no_edge(load, names, matrix):
    rows = [[name, *(weight or "" for weight in row)] for name, row in zip(names, matrix, strict=True)]
    assert edges_of(load(table([["", *names], *rows], ";"))) == expected(names)


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ('"","V1","V2","V3","V4","V5"', NUMBERS),
        ('"31","17","58","240","9"', NAMES["codes"]),
        ('"","X31","X17","X58","X240","X9"', NAMES["codes"]),
        ('"","A.a","B.b","C.c","D.d","E.e"', ["A a", "B b", "C c", "D d", "E e"]),
    ],
)
def test_a_matrix_saved_by_r_goes_by_the_names_of_its_rows(load, header, names):
    rows = [[f'"{name}"', *row] for name, row in zip(names, FULL, strict=True)]
    assert edges_of(load(header + "\n" + table(rows))) == expected(names)


@pytest.mark.parametrize(
    "text",
    [
        "Distances\n\n,A,B,C\nA,-,2,0\nB,2,-,1.5\nC,0,1.5,-\n",
        ";A;B;C\nA;0;2;0\nB;2;0;1,5\nC;0;1,5;0\n",
        ",C,A,B\nA,0,0,2\nB,1.5,2,0\nC,0,0,1.5\n",
        ",A,B,C,Total\nA,0,2,0,2\nB,2,0,1.5,3.5\nC,0,1.5,0,1.5\nTotal,2,3.5,1.5,7\n",
        ",A,B,C\nA,1,2,0\nB,2,1,1.5\nC,0,1.5000000000000002,1\n",
        ",A,B\nB,2,\nC,0,1.5\n",
        ",A,B,C\nA,,2,NA\nB,2,,1.5\nC,NaN,1.5,\n",
        "3\nA 0 2 0\nB 2 0 1.5\nC 0 1.5 0\n",
    ],
)
def test_a_matrix_as_really_saved_gives_the_clean_graph(load, text):
    assert edges_of(load(text)) == ["A-B 2", "B-C 1.5"]


def test_a_name_is_the_same_with_its_accent_stored_apart(load):
    assert edges_of(load(",Zoé,B,C\nB,2,0,1\nZoe\u0301,0,2,0\nC,0,1,0\n"))[0] == "B-C 1"


def test_a_matrix_keeps_a_vertex_with_no_edges(load):
    assert load("0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n").n == 4


def test_a_matrix_longer_than_the_sample_is_read_whole(load):
    ring = np.roll(np.eye(1010, dtype=int), 1, axis=1)
    instance = load(table((ring + ring.T).tolist()))
    assert (instance.n, instance.m) == (1010, 1010)


def test_rows_and_columns_of_other_names_are_two_kinds_of_vertices(load):
    instance = load(",tea,jam,pie\nAnn,2,0,1\nBob,0,0,3\n")
    assert (instance.n, edges_of(instance)) == (5, ["Ann-pie 1", "Ann-tea 2", "Bob-pie 3"])


def test_a_directed_matrix_is_refused_unless_summed(load):
    text = ",A,B,C\nA,0,2,1\nB,2,0,5\nC,0,0,0\n"
    with pytest.raises(InputError, match=r"line 2 and line 4: .* not symmetric; .* --duplicates sum"):
        load(text)
    assert edges_of(load(text, duplicates="sum")) == ["A-B 4", "A-C 1", "B-C 5"]


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (table(FULL[:-1]), {}, "4 rows and 5 columns: it is truncated, or not an adjacency matrix$"),
        (",A,B,C\nA,0,1,2\nB,1,0,3\nC,2,3\n", {}, "line 4: 2 entries"),
        (",A,B,C\nA,0,1,2\nB,1,0,3\nD,2,3,0\n", {}, "the row 'D' .* no column"),
        (",A,B,C\nA,0,1,2\nB,1,0,oops\nC,2,3,0\n", {}, "line 3: 'oops' is not a number"),
        (table(FULL).replace("0,5,0", "0,5,zero"), {}, "line 3: 'zero' is not a number"),
        (",A,B,C,team\nA,0,1,2,red\nB,1,0,3,red\nC,2,3,0,blue\n", {}, "3 rows and 4 columns"),
        (",x,y,z,team\nA,1,0,1,red\nB,0,1,1,red\nC,1,1,0,blue\n", {}, "line 2: 'red' is not a number"),
        (table(FULL), {"weights": "w1"}, "no columns of vertices or weights"),
    ],
)
def test_a_damaged_matrix_is_refused_and_never_read_as_edges(load, text, flags, message):
    with pytest.raises(InputError, match=message):
        load(text, **flags)
