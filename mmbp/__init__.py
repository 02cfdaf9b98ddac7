"""The multidimensional maximum bisection problem: solvers, experiments and reports."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"
__all__ = [
    "Context",
    "InputError",
    "Instance",
    "Result",
    "from_arrays",
    "from_frame",
    "from_matrices",
    "from_networkx",
    "generate",
    "read",
    "read_results",
    "solve",
]

if TYPE_CHECKING:
    from mmbp.answer.result import Result
    from mmbp.api import solve
    from mmbp.engine.context import Context
    from mmbp.formats.matrices import from_matrices
    from mmbp.formats.memory import from_arrays, from_frame, from_networkx
    from mmbp.formats.reader import read
    from mmbp.problem.errors import InputError
    from mmbp.problem.instance import Instance
    from mmbp.report.frame import read_results
    from mmbp.suite.generator import generate
else:
    # Imported on first use, so that `mmbp --help` does not wait for NumPy.
    _MODULES = {
        "Context": "engine.context",
        "InputError": "problem.errors",
        "Instance": "problem.instance",
        "Result": "answer.result",
        "from_arrays": "formats.memory",
        "from_frame": "formats.memory",
        "from_matrices": "formats.matrices",
        "from_networkx": "formats.memory",
        "generate": "suite.generator",
        "read": "formats.reader",
        "read_results": "report.frame",
        "solve": "api",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'mmbp' has no attribute {name!r}")
        return getattr(import_module(f"mmbp.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
