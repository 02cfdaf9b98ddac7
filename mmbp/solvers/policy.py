"""Which methods each built-in solver uses on an instance, judged before the run from its size alone."""

from collections.abc import Mapping

from mmbp.engine.enumeration.sieve import LARGEST_SIEVE
from mmbp.problem.instance import Instance

_ALWAYS_TREE = 120  # vertices


def is_tiny(instance: Instance) -> bool:
    """Whether looking at all answers is quicker than loading a compiler."""
    return instance.n - len(instance.problem.pins) <= LARGEST_SIEVE


def is_small(instance: Instance) -> bool:
    """Whether the semidefinite tree is the best way to a proof, whatever the graph."""
    return instance.n <= _ALWAYS_TREE


def kits(solver: str, settings: Mapping[str, str], instance: Instance) -> tuple[str, ...]:
    """The kits that a built-in solver may need on an instance that is cut to its k."""
    if solver == "auto" and is_tiny(instance):
        return ()
    if solver in ("auto", "sdp"):
        return ("search", "tree") if is_small(instance) else ("search", "tree", "cycles")
    if settings.get("formulation") == "cycles":
        return ("search", "cycles")
    return {"enum": ("enumeration",), "search": ("search",)}.get(solver, ())
