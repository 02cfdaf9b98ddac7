"""Kits: the kernels that are loaded, or compiled, together. A run gets only those that it may need."""

from collections.abc import Callable, Sequence
from importlib import import_module

KITS = {
    "enumeration": "the enumeration",
    "search": "the search",
    "dense": "the tree for dense graphs",
    "shrinking": "the elimination of vertices",
    "narrow": "the tables for narrow graphs",
    "wide": "the bound with triangles",
    "cycles": "the bound with cycles",
    "parts_enumeration": "the enumeration for more than two parts",
    "parts_search": "the search for more than two parts",
    "parts_bounds": "the bounds for more than two parts",
}
"""What users are told of each kit. `rehearsals` has a function of the kit's name that runs all its kernels."""


def prepare(kits: Sequence[str], on_progress: Callable[[str], None] = lambda line: None) -> None:
    """Make the kits ready, so that nothing is left to compile once a clock runs.

    `on_progress` gets a line for the user now and then, but only while something has to be compiled.
    """
    for step, kit in enumerate(kits, 1):
        from mmbp.engine.kernels.progress import reporting  # numba is not imported where no kit is needed

        with reporting(f"compiling {KITS[kit]} for this and later runs (step {step} of {len(kits)})", on_progress):
            getattr(import_module("mmbp.engine.rehearsals"), kit)()
