import subprocess
import sys

import pytest

SCRIPT = """
import sys
from numba.core.dispatcher import Dispatcher
from mmbp.solvers import registry
from mmbp.engine.context import Context
from mmbp.suite.generator import generate

def signatures():
    modules = [module for name, module in sys.modules.items() if name.startswith("mmbp.")]
    kernels = {kernel for module in modules for kernel in vars(module).values() if isinstance(kernel, Dispatcher)}
    return {(kernel.__name__, signature) for kernel in kernels for signature in kernel.signatures}

solver = registry.load(registry.parse_spec(sys.argv[1]))
prepared = signatures()
assert prepared
for n, m, k in ((21, 40, 1), (40, 700, 9), (200, 900, 1), (601, 1200, 3)):
    instance = generate(n, m, dimension=k)
    solver(instance, Context(instance, time_limit=0.5))
assert signatures() == prepared, [name for name, _ in signatures() - prepared]
"""


@pytest.mark.parametrize("solver", ["enum", "search", "sdp", "auto", "highs:formulation=cycles"])
def test_nothing_is_left_to_compile_once_the_clock_runs(solver):
    done = subprocess.run([sys.executable, "-c", SCRIPT, solver], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
