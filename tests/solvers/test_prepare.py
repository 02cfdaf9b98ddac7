"""The kits that the policy names for a run hold every kernel that the run calls, and its record every library."""

import pickle
import subprocess
import sys
from collections import defaultdict
from dataclasses import replace

import pytest

from mmbp.engine.kits import KITS
from mmbp.problem.definition import Problem
from mmbp.solvers import policy
from mmbp.solvers.registry import parse_spec
from mmbp.suite.generator import generate

SOLVERS = ["enum", "search", "sdp", "auto", "highs:formulation=cycles"]
CELLS = [
    replace(generate(n, m, dimension=k), problem=problem)
    for n, m, k, problem in (
        (12, 30, 2, Problem()),
        (31, 60, 1, Problem()),
        (40, 700, 9, Problem(name="cover", choose=10)),
        (50, 200, 2, Problem(sizes=(12, 38), minimise=True, pins=((0, 1),))),
        (200, 900, 1, Problem()),
        (300, 400, 1, Problem(name="cut")),
        (601, 1200, 3, Problem()),
        (9, 30, 3, Problem(parts=3)),
        (28, 90, 9, Problem(parts=3, pins=((0, 1),))),
        (500, 900, 1, Problem(name="cut", parts=9, minimise=True, pins=((0, 1), (1, 2), (2, 3)))),
    )
]

SCRIPT = """
import pickle, sys
from numba.core.dispatcher import Dispatcher
from mmbp.engine.context import Context
from mmbp.solvers import registry

def signatures():
    modules = [module for name, module in sys.modules.items() if name.startswith("mmbp.")]
    kernels = {kernel for module in modules for kernel in vars(module).values() if isinstance(kernel, Dispatcher)}
    return {(kernel.__name__, signature) for kernel in kernels for signature in kernel.signatures}

spec, kits, cells = pickle.load(sys.stdin.buffer)
solver = registry.load(spec, kits)
prepared = signatures()
assert bool(prepared) == bool(kits)
for cell in cells:
    solver(cell, Context(cell, time_limit=0.5))
    assert signatures() == prepared, (cell, [name for name, _ in signatures() - prepared])
assert {"numba", "scipy", "highspy", "pyomo"} & set(sys.modules) <= set(registry.versions(spec))
"""


def cells_by_kits(spec):
    groups = defaultdict(list)
    for cell in CELLS:
        if cell.problem.parts == 2 or spec.name in ("enum", "search", "auto"):
            groups[policy.kits(spec.name, dict(spec.settings), cell)].append(cell)
    return groups


def test_the_cells_need_every_kit():
    assert {kit for solver in SOLVERS for kits in cells_by_kits(parse_spec(solver)) for kit in kits} == set(KITS)


@pytest.mark.parametrize("solver", SOLVERS)
def test_nothing_is_left_to_compile_once_the_clock_runs(solver):
    spec = parse_spec(solver)
    for kits, cells in cells_by_kits(spec).items():  # a process each, or one group's kits would serve the next
        request = pickle.dumps((spec, kits, cells))
        done = subprocess.run([sys.executable, "-c", SCRIPT], input=request, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
