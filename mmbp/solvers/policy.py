"""Which methods each built-in solver uses on an instance, judged before the run from its size alone."""

from collections.abc import Mapping

from mmbp.problem.instance import Instance


def kits(solver: str, settings: Mapping[str, str], instance: Instance) -> tuple[str, ...]:
    """The kits that a built-in solver may need on an instance that is cut to its k."""
    if solver == "enum":
        return ("enumeration",)
    return ("search",) if solver in ("search", "sdp", "auto") or settings.get("formulation") == "cycles" else ()
