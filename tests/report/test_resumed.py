"""The times of a resumed run are marked."""

import re

import pytest

from mmbp.report.document import render
from tests.report.runs import proof, rows, run

RECORDS = [
    proof("010_015", solver="auto", t=2.0, t_tot=7.0, resumed_at=2.0),
    proof("010_015", solver="enum", t=0.25, t_tot=8.0),
    run("300_2k", solver="auto", t=3.0, resumed_at=3.0),
    run("300_2k", solver="enum", t=4.0),
]
FOOTNOTE = ": from a run that was stopped and resumed"


def marked(text, mark="*"):
    return re.findall(rf"(\d+\.\d+){re.escape(mark)}", text)


@pytest.mark.parametrize(("format", "mark"), [("text", "*"), ("markdown", r"\*"), ("latex", "{*}"), ("html", "*")])
def test_the_numbered_tables_mark_just_the_resumed_times(format, mark):
    text = render(RECORDS, tables=["1", "4"], format=format)
    assert marked(text, mark) == ["2.000", "7.000", "3.000"]
    assert text.count(mark + FOOTNOTE) == 2


def test_only_a_table_with_a_mark_has_the_footnote():
    assert render(RECORDS[1:]).count(FOOTNOTE) == 1
    assert FOOTNOTE not in render(RECORDS, times=False)
    assert FOOTNOTE not in render([run(value=None, resumed_at=3.0)])


def test_a_mean_and_a_fastest_proof_that_rest_on_a_resumed_proof_are_marked():
    assert marked(render(RECORDS[:2], tables=["summary"], paper=True)) == ["7.000", "7.000"]
    assert marked(render(RECORDS[2:], tables=["summary"])) == []


def test_csv_keeps_its_numbers_and_names_the_resumed_ones_in_a_last_column():
    resumed, fresh = rows([*RECORDS, proof("010_025")], "1")
    assert (resumed["auto_t"], resumed["auto_t_tot"]) == ("2.000", "7.000")
    assert (resumed["resumed"], fresh["resumed"]) == ("auto_t auto_t_tot", "")
    assert list(resumed)[-2:] == ["versions", "resumed"]
