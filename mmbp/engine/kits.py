"""Kits: the kernels that are loaded, or compiled, together. A run gets only those that it may need."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import NamedTuple


class _Kit(NamedTuple):
    """`rehearsal` names a function of `module` that runs every kernel of the kit on a toy."""

    title: str
    module: str
    rehearsal: str


KITS = {
    "enumeration": _Kit("the enumeration", "enumeration.total", "rehearse"),
    "search": _Kit("the search", "methods", "rehearse_search"),
    "tree": _Kit("the semidefinite tree", "methods", "rehearse_tree"),
    "cycles": _Kit("the bound by cycles", "methods", "rehearse_cycles"),
}


def prepare(kits: Sequence[str], on_progress: Callable[[str], None] = lambda line: None) -> None:
    """Make the kits ready, so that nothing is left to compile once a clock runs.

    `on_progress` gets a line for the user now and then, but only while something has to be compiled.
    """
    for step, name in enumerate(kits, 1):
        from mmbp.engine.kernels.progress import reporting  # numba is not imported where no kit is needed

        kit = KITS[name]
        with reporting(f"compiling {kit.title} for this and later runs (step {step} of {len(kits)})", on_progress):
            getattr(import_module(f"mmbp.engine.{kit.module}"), kit.rehearsal)()
