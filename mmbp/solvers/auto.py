"""`auto`: measures the gap that each bound leaves, and spends the time on what can close it."""

import math

from mmbp.engine.context import Context
from mmbp.engine.enumeration.sieve import sieve
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.instance import Instance
from mmbp.solvers import policy

_QUICK_TREE = 8.0  # a gap, in spreads, that the tree closes in seconds


def solve(instance: Instance, context: Context, /) -> None:
    """Find an answer and a bound, and stop when they meet."""
    board = Scoreboard(instance, context)
    board.offer_plain_bound()
    if board.should_stop():
        return
    if policy.is_tiny(instance):
        sieve(board)
        return
    from mmbp.engine.methods import LARGEST_TREE, Methods
    from mmbp.engine.tree.edges import branch_on_edges

    methods = Methods(board)
    methods.start_search()
    methods.bound_by_vectors()
    if policy.is_small(instance):
        methods.branch(math.inf)
        return
    tree_gap = methods.gap() if board.form.n <= LARGEST_TREE else math.inf
    if tree_gap < _QUICK_TREE:
        methods.branch(min(10, 0.8 * board.time_left()))
    if board.should_stop():
        return
    methods.bound_by_cycles()
    if methods.very_sparse and tree_gap > _QUICK_TREE and instance.m <= 10_000:
        branch_on_edges(methods.linear_root.ascent, board, 0.6 * board.time_left())
    if tree_gap < _QUICK_TREE + 1.2 * math.log1p(board.time_left()):  # its size is exponential in the gap
        methods.branch(math.inf)
    methods.search.run()
