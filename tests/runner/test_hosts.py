"""Hosts that linger between calls from Python, whatever the user's process does meanwhile."""

import os
import shutil
import textwrap
from dataclasses import replace

import pytest

from mmbp.formats.native import encode
from mmbp.runner import plan
from mmbp.runner.hosts import MOST_LINGERING
from mmbp.runner.inputs import Inputs
from mmbp.suite.generator import generate
from tests.cli.commands import mmbp
from tests.runner.bench import GRAPH, SUBJECTS, eventually

PRELUDE = """
import os, pathlib, socket, sys, time, psutil, mmbp
from tests.runner.bench import eventually
def solve(solver="auto", **options): return mmbp.solve(mmbp.generate(10, 15), 1, solver=solver, **options).value
def hosts(): return {child for child in psutil.Process().children() if child.status() != "zombie"}
"""


def run_script(bench, body):
    prelude = f"import sys; sys.path.append({str(SUBJECTS.parents[2])!r})" + PRELUDE
    done = bench.finish(bench.python("-W", "error::ResourceWarning", "-c", prelude + textwrap.dedent(body)))
    assert (done.returncode, done.stderr) == (0, "")
    assert not bench.processes()


def test_a_built_in_solver_stays_loaded_and_an_own_one_sees_edits(bench):
    shutil.copy(SUBJECTS, bench.folder / "beside.py")
    (bench.folder / "own.py").write_text("from beside import alternate as solve")
    script = """
        assert solve() == 76.688
        built_in = hosts()
        assert solve("own.py:solve")
        eventually(lambda: hosts() == built_in)
        pathlib.Path("beside.py").write_text("def alternate(instance, context): pass")
        assert solve("own.py:solve") is None
        assert solve() == 76.688 and built_in <= hosts()
    """
    run_script(bench, script)


def test_only_a_few_hosts_linger(bench):
    script = f"""
        from mmbp.runner.hosts import load_solvers
        from mmbp.runner.loadout import Loadout
        from mmbp.solvers.spec import Spec
        load_solvers([Loadout(Spec("auto"), threads) for threads in range(1, {MOST_LINGERING + 2})], bool, print)
        eventually(lambda: len(hosts()) == {MOST_LINGERING})
    """
    run_script(bench, script)


def test_a_host_survives_a_fork_and_a_removed_folder_and_is_replaced_when_killed(bench):
    script = """
        os.mkdir("gone"); os.chdir("gone")
        solve()
        [host] = hosts()
        os.chdir(".."); os.rmdir("gone")
        if os.fork() == 0:
            sys.exit(solve() != 76.688 or len(hosts()) != 1)
        assert os.wait()[1] == 0
        assert (solve(), hosts()) == (76.688, {host})
        host.kill()
        assert solve() == 76.688
    """
    run_script(bench, script)


def test_a_fork_does_not_keep_the_host_of_a_killed_process_alive(bench):
    script = "import os, time, mmbp\nmmbp.solve(mmbp.generate(6, 5))\nif os.fork(): print(flush=True)\ntime.sleep(60)"
    parent = bench.python("-c", script)
    parent.stdout.readline()
    parent.kill()
    eventually(lambda: len(bench.processes()) == 1, seconds=10)


def test_a_licence_that_is_named_between_two_calls_is_seen(bench):
    pytest.importorskip("gurobipy")
    script = """
        assert solve("gurobi") == 76.688
        pathlib.Path("broken.lic").write_text("TYPE=none")
        os.environ["GRB_LICENSE_FILE"] = "broken.lic"
        assert solve("gurobi") is None
    """
    run_script(bench, script)


def test_a_default_timeout_and_a_path_in_the_import_path_do_no_harm(bench):
    script = """
        socket.setdefaulttimeout(60)
        sys.path.append(pathlib.Path("elsewhere"))
        assert [solve() for _ in range(20)] == [76.688] * 20
    """
    run_script(bench, script)


def test_a_campaign_knows_its_kits_before_the_first_run(tmp_path):
    for name, graph in {"tiny": GRAPH, "large": generate(200, 300)}.items():
        (tmp_path / name).write_bytes(encode(replace(graph, name=name)))
    inputs = Inputs([tmp_path / "tiny", tmp_path / "large"], {}, pytest.fail)
    runs = plan.Grid(specs=plan.distinct_specs(["auto", "highs"]), time_limit=1).runs(inputs.sources)
    needs = [(loadout.spec.name, bool(loadout.kits)) for loadout in plan.loadouts(runs, inputs)]
    assert needs == [("auto", False), ("highs", False), ("auto", True)]


@pytest.mark.parametrize(
    "arguments",
    [
        ("-m", "mmbp", "solve", "g.txt"),
        ("-m", "mmbp", "run", "g.txt", "--solver", "auto", "--results", "out"),
        ("-c", "import mmbp; mmbp.solve(mmbp.read('g.txt'))"),
    ],
)
def test_the_progress_of_a_compilation_reaches_the_user(bench, arguments):
    # Every process imports this first. A real compilation would cost the suite many seconds.
    stand_in = "from mmbp.engine import kits\nkits.prepare = lambda names, on_progress: on_progress('compiling')"
    (bench.folder / "sitecustomize.py").write_text(stand_in)
    path = os.pathsep.join(map(str, (bench.folder, SUBJECTS.parents[2])))
    assert bench.finish(bench.python(*arguments, env={"PYTHONPATH": path})).stderr.count("compiling") == 1


def test_a_tiny_graph_is_solved_in_silence_and_without_heavy_imports(bench):
    assert mmbp(bench, "solve", "g.txt").stderr == ""
    shown = bench.finish(bench.python("-X", "importtime", "-m", "mmbp", "solve", "g.txt"))
    imported = {line.rpartition("|")[2].strip() for line in shown.stderr.splitlines()}
    assert not imported & {"numba", "pandas", "pyomo", "scipy", "matplotlib", "rich.console"}
