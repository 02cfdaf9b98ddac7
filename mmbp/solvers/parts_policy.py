"""Which method is used when, for more than two parts. As in `policy`, nothing here needs numba."""

import math

from mmbp.engine.parts.form import PartsForm
from mmbp.engine.parts.sieve import most_partitions
from mmbp.problem.instance import Instance

MILP_SHARE = 0.7  # of the time left


def can_check_all(instance: Instance) -> bool:
    """Whether a checker will try every answer, which is the only proof in more than two parts that it follows."""
    free = instance.n - len(instance.problem.pins)
    return free <= 24 and instance.problem.parts**free <= 2**24


def is_tiny(instance: Instance, *, for_proof: bool) -> bool:
    """Whether looking at all partitions is quicker than loading a compiler. 15 vertices in 3 equal parts are."""
    return (can_check_all(instance) or not for_proof) and instance.n <= 24 and most_partitions(instance) <= 200_000


def most_table_work(form: PartsForm, seconds: float) -> int:
    """Tables take about 20 million entries a second. They get much time only where they give the proof."""
    are_exact = form.dimension == 1 and not form.sizes_matter
    return int(min(seconds, 20) * (5e6 if are_exact and dolls_share(form) < 1 else 2e5))


def dolls_share(form: PartsForm) -> float:
    """Of the time left. On the suite they prove every cell of 30 vertices in 4 parts, 55 bits, in seconds."""
    renamings = math.factorial(1 + int((form.twin >= 0).sum()))
    bits = len(form.free) * math.log2(form.parts) - math.log2(renamings)  # that it takes to write a partition
    if bits <= 60:
        return 1.0
    return 0.0 if bits > 124 else 0.2 if suits_milp(form) else 0.8


def linear_bound_fits(form: PartsForm, seconds: float) -> bool:
    """It is strong on sparse graphs only. Its libraries, and those of the MILP, take about a second to load."""
    return form.m <= 4 * form.n and form.n <= 5000 and seconds > 2


def suits_milp(form: PartsForm) -> bool:
    """HiGHS proves grids of 144 vertices and networks of 500. The limit on its rows is a guess."""
    return form.m <= 3 * form.n and form.m * form.parts <= 5000


def kits(solver: str, instance: Instance, *, for_proof: bool) -> tuple[str, ...]:
    """The kits that a built-in solver may need on an instance that is cut to its k."""
    if solver == "auto":
        return () if is_tiny(instance, for_proof=for_proof) else ("parts_search", "parts_bounds")
    return {"enum": ("parts_enumeration",), "search": ("parts_search",)}.get(solver, ())
