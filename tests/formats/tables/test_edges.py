import pytest

from mmbp.problem.errors import InputError
from tests.formats.listing import edges_of

CLEAN = "from,to,trust,hours\nZoé,NA,1.5,20\nNA,007,-2.25,3\n007,Zoé,4,1200\n"
EDGES = ["007-NA -2.25 3", "007-Zoé 4 1200", "NA-Zoé 1.5 20"]
HEADER, *ROWS = CLEAN.splitlines()
BODY = "\n".join(ROWS) + "\n"
FRENCH = CLEAN.replace(",", ";").replace(".", ",")


def with_column(header, cell, *, first):
    cells = [header, *(cell.format(row) for row in range(1, 4))]
    pairs = zip(cells, CLEAN.splitlines(), strict=True)
    return "".join(f"{cell},{line}\n" if first else f"{line},{cell}\n" for cell, line in pairs)


SAVED = {
    "clean": CLEAN,
    "no final newline": CLEAN.rstrip(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "cp1252": CLEAN.encode("cp1252"),
    "one cp1252 byte": CLEAN.encode().replace("é".encode(), b"\xe9", 1),
    "accent stored apart": CLEAN.replace("007,Zoé", "007,Zoe\u0301"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "decimal commas": FRENCH,
    "thousands points": FRENCH.replace("1200", "1.200,0"),
    "thousands spaces": FRENCH.replace("1200", "1\u00a0200"),
    "thousands commas": CLEAN.replace("1200", '"1,200"'),
    "sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "spaces": CLEAN.replace(",", "  "),
    "spaces and decimal commas": FRENCH.replace(";", " "),
    "padded": CLEAN.replace(",", " , "),
    "quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "titles": "Teams, 2024\nDraft\nExported,today\n\n" + CLEAN,
    "title with commas above semicolons": "Teams, May, 2024\n" + FRENCH,
    "units": f"{HEADER}\n,,points,h\n{BODY}",
    "totals": CLEAN + "Total,,3.25,1223\n",
    "comments": f"# teams\n{HEADER}\n#checked\n{BODY}",
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "empty columns": CLEAN.replace(",", ",,").replace("\n", ",\n"),
    "pandas index": with_column("", "{}", first=True),
    "pandas index saved twice": with_column("Unnamed: 0", "{}", first=True),
    "R index": with_column("", '"{}"', first=True)[1:],
    "index and no header": with_column("", "{}", first=True).partition("\n")[2],
    "text last": with_column("remark", '"see,\nbelow {}"', first=False),
    "text first": with_column("ref", "E{}", first=True).replace("from,to", "who,whom"),
    "dates": with_column("since", "2024-01-0{}", first=False),
    "scientific": CLEAN.replace("1200", "1.2E+03").replace("1.5", "15e-1"),
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "no header": BODY,
    "years for names": CLEAN.replace("trust,hours", "2023,2024"),
    "default names of pandas": "0,1,2,3\n" + BODY,
}


@pytest.mark.parametrize("kind", SAVED)
def test_a_table_as_really_saved_gives_the_clean_graph(load, kind):
    assert edges_of(load(SAVED[kind], "teams.csv")) == EDGES


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a b\nb c\n", ["a-b 1", "b-c 1"]),
        ("source,target\nx,y\n", ["x-y 1"]),
        ("v1,v2,5\nv3,v4,6\n", ["v1-v2 5", "v3-v4 6"]),
        ("a,b,w\na,b,1\nb,c,2\n", ["a-b 1", "b-c 2"]),
        ("from,to,w\n#1,#2,3\n", ["#1-#2 3"]),
        ("w,to,from\n1.5,A,B\n", ["A-B 1.5"]),
        (",0,1,2\n0,0,1,5\n1,1,2,3\n2,0,2,4\n", ["0-1 5", "0-2 4", "1-2 3"]),
        ("Source,Target,Type,Id,Weight\n1,2,Undirected,0,7\n", ["1-2 7"]),
        ("who,whom,here,there,w\nA,B,x,y,1\nA,C,x,x,2\n", ["A-B 1", "A-C 2"]),
        ("a b {'weight': 2.5, 'kind': 'x, y'}\nb c {'kind': 'z', 'weight': 3}\n", ["a-b 2.5", "b-c 3"]),
        ("0 1 {}\n1 2 {}\n", ["0-1 1", "1-2 1"]),
        ("kind,node1,node2,w\nfriend,1,2,5\nrival,2,3,4\n", ["1-2 5", "2-3 4"]),
        ("My graph\nfrom to\nA B\nB C\n", ["A-B 1", "B-C 1"]),
        ("Teams, 2024\nfrom,to\nA,B\nB,C\n", ["A-B 1", "B-C 1"]),
        ("Survey,,2024\nfrom,to,w\nA,B,1\nB,C,2\n", ["A-B 1", "B-C 2"]),
        ("s u\nu v\n", ["s-u 1", "u-v 1"]),
        (",,trust,hours\nA,B,1,2\nA,C,3,4\nB,C,5,6\n", ["A-B 1 2", "A-C 3 4", "B-C 5 6"]),
        ("id,friend,w\nA,B,1\nB,C,2\nC,D,3\n", ["A-B 1", "B-C 2", "C-D 3"]),
        (",,from,to\n,,A,B\n,,B,C\n", ["A-B 1", "B-C 1"]),
        ("from,to,w,remark\nA,B,1,NA\nB,C,2,NA\n", ["A-B 1", "B-C 2"]),
        ("1 2 3.5 friend\n2 3 1 rival\n", ["1-2 3.5", "2-3 1"]),
    ],
)
def test_the_first_row_is_neither_lost_nor_invented(load, text, edges):
    assert edges_of(load(text)) == edges


def test_columns_name_the_criteria_and_can_be_chosen_in_order(load):
    assert load(CLEAN).criteria == ("trust", "hours")
    chosen = load(CLEAN, weights="Hours, trust")
    assert (chosen.criteria, edges_of(chosen)[0]) == (("hours", "trust"), "007-NA 3 -2.25")


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("from,to\n30,4\n4,100\n", (4, 30, 100)),
        ("1.0e+00 2.0e+00\n2 1.0e+01\n", (1, 2, 10)),
        ("from,to\n007,7\n7,8\n", ("007", "7", "8")),
        ("from,to\n1.10,1.1\n1E3,1.1\n", ("1.10", "1.1", "1E3")),
    ],
)
def test_vertices_are_integers_only_if_all_are_spelled_as_such(load, text, labels):
    assert load(text).labels == labels


@pytest.mark.parametrize(
    ("text", "flag", "value", "edges"),
    [
        ('from,to,w\nA,B,"1,234"\n', "decimal", "comma", ["A-B 1.234"]),
        ("from\tto\tw\nA\tB\t1,234\n", "decimal", "point", ["A-B 1234"]),
        ("from;to;w\nA;B;1.234\nB;C;5\n", "decimal", "comma", ["A-B 1234", "B-C 5"]),
        ("who,whom,2023,2024\nA,B,1,2\n", "header", "yes", ["A-B 1 2"]),
        ("Ann,Bob\nCy,Dee\n", "header", "no", ["Ann-Bob 1", "Cy-Dee 1"]),
        ("node1,node2\nnode3,node4\n", "header", "no", ["node1-node2 1", "node3-node4 1"]),
        ("1.5,1,2\n2.5,2,3\n", "ends", "2,3", ["1-2 1.5", "2-3 2.5"]),
    ],
)
def test_an_ambiguous_table_names_the_flag_that_settles_it(load, text, flag, value, edges):
    with pytest.raises(InputError, match=f"--{flag}"):
        load(text)
    assert edges_of(load(text, **{flag: value})) == edges


def test_semicolons_make_the_comma_a_decimal_mark_with_a_note(load, notes):
    assert edges_of(load("from;to;w\nA;B;1,234\n")) == ["A-B 1.234"]
    assert "--decimal" in notes[1]


def test_another_code_page_is_noted_and_can_be_named(load, notes):
    data = "from,to\nЮля,Лёля\n".encode("cp1251")
    load(data)
    assert "--encoding" in notes[0]
    assert load(data, encoding="cp1251").labels == ("Юля", "Лёля")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("1.5", ""), "line 2: the weight in column 'trust' is empty"),
        (CLEAN.replace("1.5", "nan"), "line 2: 'nan' in column 'trust' is not a number"),
        (BODY.replace("1.5", "oops"), "line 1: 'oops' .* not a number"),
        (CLEAN.replace("1.5", "1,5"), "line 2: 5 fields where 4"),
        (CLEAN.replace("NA,007", ",007"), "line 3: the vertex in column 'from' is empty"),
        (CLEAN.removesuffix(",1200\n"), "line 4: .* truncated"),
        (CLEAN + '"Dee', "line 5: .* truncated"),
        (FRENCH.replace("2,25", "2.25"), "line 3: '-2.25' .* decimal comma"),
        ("from,to,mass\nA,B,3 kg\nB,C,2 kg\n", "line 2: '3 kg'"),
        ("from,to,weight\nA,B,high\n", "line 2: 'high'"),
        ("from,to,data\nA,B,{'weight': 3}\n", "line 2: .* in column 'data' is not a number"),
        ("from,to\n1,2,4.5\n2,3,0.25\n", "line 2: 3 fields where 2"),
        ("a b 1\nb c\nc d 2\n", "line 2: 2 fields where 3"),
        (HEADER, "no edges"),
    ],
)
def test_a_damaged_table_is_refused_with_file_line_and_cause(load, text, message):
    with pytest.raises(InputError, match=f"teams.csv: {message}"):
        load(text, "teams.csv")


def test_an_unknown_column_is_refused_with_the_known_ones(load):
    with pytest.raises(InputError, match=r"no column 'cost'.*'trust', 'hours'"):
        load(CLEAN, weights="cost")
