import html

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from mmbp.display.escape import for_csv, for_latex, for_markdown, for_terminal


@pytest.mark.parametrize("name", ["010_015", "1k_1.5k", "007", "NA", "Zoë", "-12.5", "highs:formulation=cycles"])
def test_ordinary_names_stay_as_typed(name):
    assert for_terminal(name) == for_csv(name) == for_markdown(name) == name


def test_control_codes_are_spelled_out():
    assert for_terminal("a\x1b[2J\n\u202e\udcff") == r"a\x1b[2J\n\u202e\udcff"


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1+1", "@A1", " =1", "\n=1", "-"])
def test_a_formula_is_marked_as_text(name):
    assert for_csv(name) == "'" + name


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("ab1 _*`[]()<>|&;#~$\\!:/\n"))
def test_markdown_renders_a_name_as_itself(name):
    rendered = MarkdownIt("js-default", {"html": True}).render(f"|h|\n|-|\n|x {for_markdown(name)} x|")
    assert "<td>x " + html.escape(for_terminal(name)) + " x</td>" in rendered


def test_latex_gets_no_commands_ligatures_or_unknown_letters():
    assert for_latex("[a_b]--é北") == r"{[}a\_b{]}-\/-é{[}U+5317{]}"
