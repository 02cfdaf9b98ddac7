"""Which method is used when, for more than two parts. As in `policy`, nothing here needs numba."""

import math

from mmbp.engine.parts.form import PartsForm
from mmbp.engine.parts.sieve import most_partitions
from mmbp.problem.instance import Instance

MILP_SHARE = 0.7  # of the time left


def is_tiny(instance: Instance) -> bool:
    """Whether looking at all partitions is quicker than loading a compiler. 15 vertices in 3 equal parts are."""
    return instance.n <= 24 and most_partitions(instance) <= 200_000


def most_table_work(form: PartsForm, seconds: float) -> int:
    """Tables take about 20 million entries a second. They get much time only where they give the proof."""
    are_exact = form.dimension == 1 and not form.sizes_matter
    return int(min(seconds, 20) * (5e6 if are_exact and dolls_share(form) < 1 else 2e5))


def dolls_share(form: PartsForm) -> float:
    """Of the time left. On the suite they prove every cell whose answers take 64 bits to write, and some beyond."""
    bits = len(form.free) * math.log2(form.parts)
    if bits <= 64:
        return 1.0
    return 0.0 if bits > 128 else 0.2 if _suits_milp(form) else 0.8


def milp_has_hope(form: PartsForm, seconds: float) -> bool:
    """Loading the libraries and building the model take about a second."""
    return _suits_milp(form) and seconds > 2


def _suits_milp(form: PartsForm) -> bool:
    """The linear relaxation is strong on sparse graphs only. The limit on the rows is a guess."""
    return form.m <= 3 * form.n and form.m * form.parts <= 5000 and form.n <= 2000


def kits(solver: str, instance: Instance) -> tuple[str, ...]:
    """The kits that a built-in solver may need on an instance that is cut to its k."""
    if solver == "auto":
        return () if is_tiny(instance) else ("parts_search", "parts_bounds")
    return {"enum": ("parts_enumeration",), "search": ("parts_search",)}.get(solver, ())
