import io
import zipfile

import openpyxl
import pytest

from mmbp.problem.errors import InputError
from tests.formats.listing import edges_of

ROWS = [["from", "to", "trust"], ["Zoé, jr", "007", 1.5], ["007", 'a "b"', 1200]]
EDGES = ["007-Zoé, jr 1.5", '007-a "b" 1200']


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_sheet_text(data, change):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return file.getvalue()


@pytest.mark.parametrize(
    "rows", [ROWS, [["Teams"], [], *([None, *row] for row in ROWS)]], ids=["plain", "with margins"]
)
def test_the_only_sheet_with_a_table_is_read(load, rows):
    instance = load(workbook(About=[["A survey"]], Edges=rows), "teams.xlsx")
    assert (instance.name, instance.criteria, edges_of(instance)) == ("teams", ("trust",), EDGES)


def test_a_sheet_may_hold_a_matrix(load):
    rows = [[None, "A", "B", "C"], ["A", None, 2, 0.125], ["B", None, None, 3], ["C"]]
    assert edges_of(load(workbook(Matrix=rows))) == ["A-B 2", "A-C 0.125", "B-C 3"]


@pytest.mark.parametrize("sheet", ["Edges", "edges", 2, "2"])
def test_one_of_several_tables_is_chosen_by_name_or_number(load, sheet):
    data = workbook(Old=[["A", "B", 1]], Edges=ROWS)
    with pytest.raises(InputError, match=r"'Old', 'Edges'.* --sheet"):
        load(data)
    assert edges_of(load(data, sheet=sheet)) == EDGES


@pytest.mark.parametrize(
    ("data", "flags", "message"),
    [
        (workbook(Edges=ROWS), {"sheet": "Links"}, "no sheet 'Links'; the sheets are 'Edges'"),
        (workbook(Edges=[]), {}, "'Edges' is empty"),
        (workbook(Edges=[*ROWS, ["A", "B", "=C2*2"]]), {}, "the formula in C4 has no stored result"),
        (workbook(Edges=[*ROWS, [], ["A", "B", "many"]]), {}, "line 5: 'many'"),
        (workbook(Edges=ROWS)[:-100], {}, "truncated"),
        (with_sheet_text(workbook(Edges=ROWS), lambda text: text[:-30]), {}, "truncated"),
    ],
    ids=["no such sheet", "empty", "formula", "text", "cut archive", "cut sheet"],
)
def test_a_faulty_workbook_is_refused_with_its_cause(load, data, flags, message):
    with pytest.raises(InputError, match=message):
        load(data, **flags)


def test_a_workbook_that_unpacks_past_the_limit_is_refused(load):
    with pytest.raises(InputError, match="passes the limit"):
        load(with_sheet_text(workbook(Edges=ROWS), lambda text: text + b" " * 40_000_000))


def test_a_workbook_resolves_no_entity(load):
    declaration = b'<!DOCTYPE worksheet [<!ENTITY w "1200">]>'
    with pytest.raises(InputError, match="workbook"):
        load(with_sheet_text(workbook(Edges=ROWS), lambda text: declaration + text.replace(b"1200", b"&w;")))
