"""Files that admit more than one reading."""

import re
import shlex

import pytest

from mmbp.problem.errors import InputError
from tests.formats.listing import edges_of

PATH = ["A-B 5", "B-C 7", "C-D 2"]
CYTOSCAPE = '"SUID","interaction","name","selected","weight"\n' + "".join(
    f'"{70 + at}","pp","{u} (pp) {v}","false","{weight}"\n' for at, (u, v, weight) in enumerate(["AB5", "BC7", "CD2"])
)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("hours,who,whom\n5,A,B\n7,B,C\n2,C,D\n", PATH),
        ("5\tA\tB\n7\tB\tC\n2\tC\tD\n", PATH),
        ("who;hours;whom\nA;5;B\nB;7;C\nC;2;D\n", PATH),
        ("x,y,who,whom\n4,2,A,B\n2,4,B,C\n", ["A-B 4 2", "B-C 2 4"]),
        ("weight,i,j\n5,1,2\n7,2,3\n", ["1-2 5", "2-3 7"]),
        ("A,B,{'weight': 5}\nB,C,{'weight': 7}\nC,D,{'weight': 2}\n", PATH),
        ("A;B;{'x': 5, 'y': 1}\nB;C;{'x': 7, 'y': 2}\n", ["A-B 5 1", "B-C 7 2"]),
        ("(1, 2) (1, 3) 5\n(1, 3) (2, 3) 7\n", ["(1, 2)-(1, 3) 5", "(1, 3)-(2, 3) 7"]),
        ("(1, 2),(1, 3),{'weight': 5}\n", ["(1, 2)-(1, 3) 5"]),
        (",0,1\n0,4,5\n1,5,6\n2,6,9\n", ["4-5 1", "5-6 1", "6-9 1"]),
        ("Source,Target,Type,Id,Label,timeset,Weight\nA,B,Undirected,0,,,5.0\n", ["A-B 5"]),
        (CYTOSCAPE, PATH),
        ("My network\n" + CYTOSCAPE.replace("name", "Name"), PATH),
        ("#tea A 5\nA B 7\nB #tea 2\n", ["#tea-A 5", "#tea-B 2", "A-B 7"]),
        ("A %off\n%off B\n", ["%off-A 1", "%off-B 1"]),
        ("#from to weight\nA B 5\n#A C 9\nB C 7\nC D 2\n", PATH),
        ("#who whom 2024\nA B 5\nB C 7\nC D 2\n", PATH),
        ("1 2\n", ["1-2 1"]),
        ("i,j,room,boss\n1,2,red,A\n1,3,blue,A\n2,3,red,B\n", ["1-2 1", "1-3 1", "2-3 1"]),
        ("who,whom,hours,boss\nA,B,5,E\nA,C,7,B\n", ["A-B 5", "A-C 7"]),
        ("1 2 3\n1 1 3\n2 3 7\n3 4 1\n", ["1-2 3", "2-3 7", "3-4 1"]),
        ("who,what,c1,c2\nA,tea,1,2\nB,jam,2,3\n", ["A-tea 1 2", "B-jam 2 3"]),
        ("0 1 2\n1 2 3\n2 0 5\n", ["0-1 2", "0-2 5", "1-2 3"]),
    ],
)
def test_the_reading_with_the_best_evidence_is_taken(load, text, edges):
    assert edges_of(load(text)) == edges


def advised_flags(message):
    for advice in re.findall(r"give (--[^;]*)", message):
        words = shlex.split(advice)
        yield {flag[2:].replace("-", "_"): value for flag, value in zip(words[::2], words[1::2], strict=True)}


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("A B 5\n#tea A 2\n", ["#tea-A 2", "A-B 5"]),
        ("A binds B\nB blocks C\nC binds D\n", ["A-B 1", "B-C 1", "C-D 1"]),
        ("1 binds 2\n2 blocks 3\n3 binds 4\n", ["1-2 1", "2-3 1", "3-4 1"]),
        ("x,y,who,whom\n3,1,A,B\n1,4,B,B\n2,3,C,D\n4,2,D,A\n", ["A-B 3 1", "A-D 4 2", "C-D 2 3"]),
        ("x,y,who,what\n4,4,A,tea\n3,1,B,jam\n", ["A-tea 4 4", "B-jam 3 1"]),
        ("x,gene_a,gene_b\n70,1,2\n80,2,3\n", ["1-2 70", "2-3 80"]),
        ("who,p1,p2\nA,4,0\nB,5,6\n", ["A-p1 4", "B-p1 5", "B-p2 6"]),
        ("user,movie,stars\n1,2,5\n2,3,4\n", ["movie 2-user 1 5", "movie 3-user 2 4"]),
        ("0,1,2,3\n1,0,4,0\n2,4,0,5\n3,0,5,0\n", ["1-2 4", "2-3 5"]),
        ("11 12 13 14\n12 13\n13 14 15\n", ["11-12 1", "11-13 1", "11-14 1", "12-13 1", "13-14 1", "13-15 1"]),
    ],
)
def test_a_tie_is_refused_with_flags_that_all_work_and_one_gives_what_was_meant(load, text, meant):
    with pytest.raises(InputError) as refusal:
        load(text)
    assert meant in [edges_of(load(text, **flags)) for flags in advised_flags(str(refusal.value))]


def test_a_repeat_that_comes_of_the_wrong_columns_is_not_advised_to_be_summed(load):
    with pytest.raises(InputError, match=r"give --ends 1,3$"):
        load("A binds X\nA binds Y\nB blocks Y\n")


def test_the_smallest_triangle_is_offered_as_a_matrix(load):
    with pytest.raises(InputError, match=r"give --input-format matrix$"):
        load("2.5\n4,6\n")
    assert edges_of(load("2.5\n4,6\n", input_format="matrix")) == ["1-2 2.5", "1-3 4", "2-3 6"]


def test_a_damaged_list_of_edges_does_not_pass_for_another_kind_of_file(load):
    with pytest.raises(InputError, match=r"line 3: 2 fields where 3 are expected$"):
        load("1 2 3\n2 3 4\n3 4\n")


def test_a_fault_past_the_first_rows_is_found(load):
    rows = "".join(f"{row % 7},v{row},v{row + 1}\n" for row in range(1500))
    with pytest.raises(InputError, match="line 1502: 'many'"):
        load(f"hours,who,whom\n{rows}many,v0,v9\n")


def test_one_line_says_how_a_table_was_read(load, notes):
    load("hours,who,whom,trust\n5,A,B,1\n7,B,C,2\n")
    (note,) = notes
    assert note.endswith("read as a list of edges: vertices in columns 'who' and 'whom'; criteria 'hours', 'trust'")
