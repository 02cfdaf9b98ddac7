"""`auto`: measures the gap that each bound leaves, and spends the time on what can close it."""

import math

from mmbp.engine.context import Context
from mmbp.engine.methods import LARGEST_TREE, Methods
from mmbp.engine.tree.edges import branch_on_edges
from mmbp.problem.instance import Instance
from mmbp.solvers import sdp
from mmbp.solvers.milp import highs
from mmbp.solvers.milp.cycles import add_cycles
from mmbp.solvers.milp.driver import drive_model
from mmbp.solvers.milp.precision import Precision

_ALWAYS_TREE = 120  # vertices
_LARGEST_EDGE_TREE, _LARGEST_MILP = 10_000, 50_000  # edges
_SPARSE = 4  # edges a vertex, up to which cycles alone bound well
_MILP_REACH = 2.5  # a gap, in spreads, that HiGHS closes in a minute or so
_QUICK_TREE = 8.0  # a gap, in spreads, that the tree closes in seconds


def solve(instance: Instance, context: Context, /) -> None:
    """Find a bisection and a bound, and stop when they meet."""
    methods = Methods(instance, context)
    methods.start_search()
    if context.should_stop():
        return
    sparse = instance.m <= min(_SPARSE * instance.n, _LARGEST_MILP)
    tree_gap = math.inf
    methods.bound_by_vectors()
    if instance.n <= LARGEST_TREE:
        tree_gap = 0 if instance.n <= _ALWAYS_TREE else methods.gap()
    if tree_gap < _QUICK_TREE:
        methods.branch(min(1 if sparse else 10, 0.8 * context.time_left()))
    if context.should_stop():
        return
    cycles = methods.bound_by_cycles()
    if sparse and _worth_a_milp(instance, methods, context):
        drive_model(highs.optimise, instance, context, lambda model: add_cycles(model, cycles))
    if methods.very_sparse and tree_gap > _QUICK_TREE and instance.m <= _LARGEST_EDGE_TREE:
        branch_on_edges(methods.linear_root.ascent, context, 0.6 * context.time_left())
    if tree_gap < _QUICK_TREE + 1.2 * math.log1p(context.time_left()):  # its size is exponential in the gap
        methods.branch(math.inf)
    methods.search.run()


def _worth_a_milp(instance: Instance, methods: Methods, context: Context) -> bool:
    """Whether HiGHS is likely to close the gap that remains after a longer search. It cannot be paused."""
    methods.deepen_search()
    precision = Precision.of(instance)
    return not context.should_stop() and precision.margin < precision.step and methods.gap() < _MILP_REACH


def prepare() -> None:
    sdp.prepare()
