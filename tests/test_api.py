"""The Python interface, and the examples in its manual and in the tutorial."""

import csv
import doctest
import json
import re
import shlex
import shutil
from dataclasses import fields
from itertools import combinations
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


def test_the_examples_of_the_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile("docs/python.md", module_relative=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    assert failed == 0 < tried


def test_the_commands_of_the_tutorial(bench):
    shutil.copytree(ROOT / "examples", bench.folder / "examples")
    examples = re.findall(r"```console\n\$ (.*?)\n(.*?)```", (ROOT / "docs" / "tutorial.md").read_text(), re.S)
    assert examples
    for line, expected in examples:
        match shlex.split(line):
            case ["mmbp", *arguments]:
                printed = commands.mmbp(bench, *arguments).stdout
            case ["head", count, name]:
                printed = "".join((bench.folder / name).read_text().splitlines(keepends=True)[: -int(count)])
            case _:
                pytest.fail(f"cannot run {line}")
        assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), printed


def test_the_weights_of_the_teams_example_are_the_products_of_the_skills():
    def body(name):
        return list(csv.reader((ROOT / "examples" / name).read_text().splitlines()))[1:]

    scores = {person: list(map(int, row)) for person, *row in body("skills.csv")}
    products = {(a, b): [x * y for x, y in zip(scores[a], scores[b], strict=True)] for a, b in combinations(scores, 2)}
    stored = {(a, b): list(map(int, row)) for a, b, *row in body("teams.csv")}
    assert stored == {pair: weights for pair, weights in products.items() if any(weights)}
