"""The Python interface."""

import json
from dataclasses import fields
from pathlib import Path

import pytest

import mmbp
from tests.cli import commands

ROOT = Path(__file__).parents[1]


def test_every_public_name_is_documented():
    manual = (ROOT / "docs" / "python.md").read_text()
    for name in mmbp.__all__:
        assert getattr(mmbp, name).__doc__
        assert f"`{name}" in manual


def test_importing_the_package_loads_no_library(bench):
    done = bench.finish(bench.python("-c", "import sys, mmbp; print('numpy' in sys.modules)"))
    assert done.stdout == "False\n"


def test_a_script_needs_no_main_guard(bench):
    script = "import mmbp\nprint(mmbp.solve(mmbp.generate(10, 15), k=1, solver='enum').value)\n"
    (bench.folder / "script.py").write_text(script)
    assert bench.finish(bench.python("script.py")).stdout == "76.688\n"


def test_the_result_has_the_fields_of_the_json(bench):
    answer = json.loads(commands.mmbp(bench, "solve", "g.txt", "--solver", "enum", "--json").stdout)
    assert [*answer, "exact"] == [field.name for field in fields(mmbp.Result)]


def test_a_path_in_place_of_an_instance_points_to_read():
    with pytest.raises(TypeError, match=r"mmbp\.read"):
        mmbp.solve("graph.txt")
