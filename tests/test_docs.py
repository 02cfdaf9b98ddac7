"""The manual's examples run as they are written, and its links lead somewhere."""

import csv
import doctest
import os
import re
import shutil
import subprocess
import sys
import tomllib
from itertools import combinations
from pathlib import Path

import pytest

import mmbp
from tests.cli import commands

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]

# These install, start servers or rewrite the checkout. CI and the cluster fixture do their work.
SETTING_UP = ("pip install", "dask ", "scripts/", "rm results/baseline")
SCHEDULER = "tcp://HOST:8786"


def blocks(page, language):
    """The contents of the page's fenced blocks of that language, in order."""
    fenced = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.M | re.S)
    return [text for named, text in fenced if re.fullmatch(language, named)]


def steps(block):
    """Each command, with what it should print where the block shows that."""
    if block.startswith("$ "):
        return [step.split("\n", 1) for step in re.split(r"^\$ ", block, flags=re.M)[1:]]
    return [(line, "...") for line in block.splitlines() if not line.startswith(SETTING_UP)]


def lay_out_instances(folder, block):
    """A command on the whole suite gets its smallest graph, and those that the block names."""
    shutil.rmtree(folder / "instances", ignore_errors=True)
    (folder / "instances").mkdir()
    for name in {"010_015.txt", *re.findall(r"instances/(\w+\.txt)", block)}:
        shutil.copy(ROOT / "instances" / name, folder / "instances")


def save_the_own_solver(bench):
    page = DOCS / "own-solvers.md"
    source = blocks(page, "python")[0]
    (bench.folder / "guess.py").write_text(source)
    ((name, target),) = tomllib.loads(blocks(page, "toml")[0])["project"]["entry-points"]["mmbp.solvers"].items()
    for path, text in {
        "my_package/guess.py": source,
        "my_package-1.dist-info/METADATA": "Name: my_package\nVersion: 1\n",
        "my_package-1.dist-info/entry_points.txt": f"[mmbp.solvers]\n{name} = {target}\n",
    }.items():
        (file := bench.folder / "site" / path).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)


def run_some_campaigns(bench):
    for flags in ([], ["--problem", "cut", "--parts", "3"], ["--minimise"]):
        graph = ROOT / "instances" / "010_015.txt"
        done = commands.mmbp(bench, "run", graph, "--solver", "auto", "-k", "1,5", *flags, "--results", "out")
        assert done.returncode == 0, done.stderr
    shutil.copytree(bench.folder / "out", bench.folder / "shard-1")


TAKEN_FOR_GRANTED = {"own-solvers.md": save_the_own_solver, "reports.md": run_some_campaigns}


@pytest.mark.parametrize(
    "page", [page for page in PAGES if any(map(steps, blocks(page, "sh|console")))], ids=lambda page: page.name
)
def test_the_commands_of_a_page(bench, request, page):
    shutil.copytree(ROOT / "examples", bench.folder / "examples")
    for name in ("results", "scripts"):
        (bench.folder / name).symlink_to(ROOT / name)
    TAKEN_FOR_GRANTED.get(page.name, id)(bench)
    address = SCHEDULER
    if SCHEDULER in page.read_text():
        cluster = request.getfixturevalue("cluster")
        cluster.add_worker()
        address = cluster.address
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(bench.folder / "site"),
        "GITHUB_STEP_SUMMARY": "summary.md",
    }
    for block in blocks(page, "sh|console"):
        lay_out_instances(bench.folder, block)
        for line, expected in steps(block):
            command = ["bash", "-c", line.replace(SCHEDULER, address)]
            done = subprocess.run(command, cwd=bench.folder, env=environment, capture_output=True, text=True)
            assert done.returncode == 0, f"{line}\n{done.stderr}"
            assert doctest.OutputChecker().check_output(expected, done.stdout, doctest.ELLIPSIS), done.stdout


def test_the_examples_in_python(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile("docs/python.md", module_relative=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    assert failed == 0 < tried


def test_the_own_solver_that_declares_problems(tmp_path):
    (file := tmp_path / "guess.py").write_text("import numpy as np\n" + blocks(DOCS / "own-solvers.md", "python")[1])
    result = mmbp.solve(mmbp.generate(10, 15), solver=f"{file}:solve", parts=3, minimise=True, time_limit=0.2)
    assert sorted(map(len, result.parts)) == [3, 3, 4]


def test_the_file_of_parts(tmp_path):
    (file := tmp_path / "pins.csv").write_text(*blocks(DOCS / "problems.md", "csv"))
    assert mmbp.solve(mmbp.read(ROOT / "examples" / "stands.csv"), fix=file).pins == (("Bakery", 1), ("Coffee", 2))


def test_the_files_side_by_side_are_the_same_graph(tmp_path):
    lists, _, matrices = blocks(DOCS / "formats.md", "")
    for block in (lists, matrices):
        rows = [re.split(r" {3,}", line) for line in block.splitlines()]
        graphs = []
        for column in range(len(rows[0])):
            (file := tmp_path / "graph.txt").write_text("".join(f"{row[column]}\n" for row in rows if row[column:]))
            graphs.append(mmbp.read(file).checksum)
        assert len(graphs) > len(set(graphs)) == 1


def test_the_weights_of_the_teams_example_are_the_products_of_the_skills():
    def body(name):
        return list(csv.reader((ROOT / "examples" / name).read_text().splitlines()))[1:]

    scores = {person: list(map(int, row)) for person, *row in body("skills.csv")}
    products = {(a, b): [x * y for x, y in zip(scores[a], scores[b], strict=True)] for a, b in combinations(scores, 2)}
    stored = {(a, b): list(map(int, row)) for a, b, *row in body("teams.csv")}
    assert stored == {pair: weights for pair, weights in products.items() if any(weights)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_of_a_page(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
