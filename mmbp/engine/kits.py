"""Kits: the kernels that are loaded, or compiled, together. A run gets only those that it may need."""

from collections.abc import Callable, Sequence


def prepare(kits: Sequence[str], on_progress: Callable[[str], None] = lambda line: None) -> None:
    """Make the kits ready, so that nothing is left to compile once a clock runs.

    `on_progress` gets a line for the user now and then, but only while something has to be compiled.
    """
    from mmbp.engine.enumeration import total
    from mmbp.engine.methods import prepare_search_and_root

    if "enumeration" in kits:
        total.prepare()
    if "search" in kits:
        prepare_search_and_root()
