"""Which method is used when: the thresholds of the built-in solvers, with what they were tuned on.

A gap is measured in spreads, which tells how hard a proof is at any scale of the weights. Nothing here needs numba, so
the runner can ask which kits a run will need.
"""

import math
from collections.abc import Mapping

from mmbp.engine.enumeration.sieve import LARGEST_SIEVE
from mmbp.engine.form import Form
from mmbp.engine.proof.updates import Task
from mmbp.problem.instance import Instance
from mmbp.solvers import parts_policy

BOUND_SHARE = 0.12  # of the time left, for each stage of a root bound
MOST_TABLE_ENTRIES = 2**25


def is_tiny(instance: Instance) -> bool:
    """Whether looking at all answers is quicker than loading a compiler."""
    return instance.n - len(instance.problem.pins) <= LARGEST_SIEVE


def is_small(instance: Instance) -> bool:
    """Whether the dense tree proves the optimum at once, whatever the graph. On the suite it does up to 50 vertices."""
    return instance.n <= 60


def may_search_on_core(graph: Instance | Form) -> bool:
    """Elimination is exact for one weight only, and only a large sparse graph has a fringe that is worth it."""
    return graph.dimension == 1 and graph.n > 200 and graph.m <= 4 * graph.n


def is_worth_shrinking(form: Form, core: int) -> bool:
    return core <= 0.9 * form.n


def most_table_entries(form: Form, core: int, seconds: float) -> int:
    """How large tables over all vertices may be. With several weights, or sizes, they are filled many times."""
    if form.dimension == 1 and not form.sizes_matter:
        return int(min(MOST_TABLE_ENTRIES, 2e7 * seconds))
    return 2**18 if wide_tree_fits(core) else int(min(2**23, 2e5 * seconds))


def sized_tables_fit(form: Form, work: float, seconds: float) -> bool:
    """They take a few billion sums a second. One weight needs two fillings, and several weights hundreds."""
    return work < 2e9 * min(0.2 * seconds, 30) / (1 if form.dimension == 1 else 30)


def sizes_seem_loose(gap_at_any_sizes: float) -> bool:
    """On the public networks a wider gap than this comes from the sizes, and a narrower one from the mix."""
    return gap_at_any_sizes < 0.5


def narrow_tree_has_hope(gap: float) -> bool:
    return gap < 3


def matrix_fits(n: int, seconds: float, spare_bytes: int) -> bool:
    """Whether the semidefinite bound can be confirmed. 5e9 is a cautious rate of n cubed, failed attempts included."""
    return n <= 500 or (n <= 5000 and n**3 / 5e9 < 3 * BOUND_SHARE * seconds and 40 * n**2 <= spare_bytes)


def triangles_fit(n: int, m: int, seconds: float) -> bool:
    """Whether there is time for ten rounds, at their rate on `1k_100k` and `1k_350k`. Fewer gain next to nothing."""
    return 6e-7 * m * math.sqrt(n) < seconds


def dense_tree_fits(n: int) -> bool:
    return n <= 500


def dense_tree_competes(n: int) -> bool:
    """On the larger graphs of the Biq Mac library its decoder loses hold, and triangles are ahead at any gap."""
    return n <= 150


def dense_tree_is_quick(plain_gap: float) -> bool:
    """Whether it closes the gap of the plain semidefinite bound in about a second, as on dense graphs of order 100."""
    return plain_gap < 9


def dense_tree_is_better(plain_gap: float, gap: float, seconds: float) -> bool:
    """Both trees grow exponentially in their gaps, but a dense node is a hundred times cheaper.

    On the Biq Mac graphs of 100 and 150 vertices each doubling of its time closes one more spread.
    """
    has_hope = plain_gap < 8 + math.log2(1 + seconds)
    return has_hope and plain_gap < 2 * gap + 4


def wide_tree_fits(core: int) -> bool:
    return core <= 600


def wide_tree_has_hope(gap: float, seconds: float) -> bool:
    """A level of the tree takes off about 0.4 spreads, and a node takes a tenth of a second, on `500_1k`."""
    return gap < 2 + 0.4 * math.log2(1 + 10 * seconds)


def cycles_may_help(form: Form, core: int) -> bool:
    """Whether the linear bound can be ahead of triangles, which are slow to converge on a large core."""
    return form.m <= 2.2 * form.n and not wide_tree_fits(core)


def kits(solver: str, settings: Mapping[str, str], instance: Instance, proof: Task | None = None) -> tuple[str, ...]:
    """The kits that a built-in solver may need on an instance that is cut to its k."""
    if instance.problem.parts > 2:
        return parts_policy.kits(solver, instance, for_proof=proof is not None)
    if proof and proof.tree:
        return ("search", "dense") if proof.tree == "dense" else _all_kits(instance)
    if solver == "enum":
        return ("enumeration",)
    if solver == "search":
        return ("search", "shrinking") if may_search_on_core(instance) else ("search",)
    if solver == "auto" and is_tiny(instance):
        return ()
    if (solver == "auto" and is_small(instance)) or (solver == "sdp" and dense_tree_fits(instance.n + 1)):
        return ("search", "dense")
    if solver in ("auto", "sdp"):
        return _all_kits(instance)
    return ("search", "cycles") if settings.get("formulation") == "cycles" else ()


def _all_kits(instance: Instance) -> tuple[str, ...]:
    return ("search", "shrinking", "narrow", "wide", "dense", *(("cycles",) if instance.n > 500 else ()))
