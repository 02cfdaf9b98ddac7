"""Any other graph: the root bounds that fit, and then a tree if it has hope, or else the search."""

import math

from mmbp.engine.elimination.core_bound import Node
from mmbp.engine.elimination.order import Order
from mmbp.engine.elimination.root import Root
from mmbp.engine.elimination.shrunk import Shrunk, fringe_of
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.tree.dense import HANDOVER, dense_tree
from mmbp.engine.tree.queue import Tree
from mmbp.engine.tree.wide import wide_tree
from mmbp.solvers import policy
from mmbp.solvers.plans.searching import Search

_MATRIX_BYTES = 2**30
_QUICK_SECONDS = 5
_HOPELESS_SHARE = 0.25  # of the time left, for a tree that will only lower the bound


def solve_wide(board: Scoreboard, search: Search, fringe: Order) -> None:
    search.start()
    root = _best_plain_root(board, search, fringe)
    if root is None or policy.cycles_may_help(board.form, root.shrunk.core.n):
        _bound_by_cycles(board, search, alone=root is None)
    if root:
        _go_on_from(root, board, search)
    search.run()


def saved_wide_tree(board: Scoreboard, search: Search, kind: str) -> Tree[Node]:
    form, statistics = board.form, search.statistics
    shrunk = (
        Shrunk.of_any_sizes(form, statistics, fringe_of(form)) if kind == "core" else Shrunk.whole(form, statistics)
    )
    return wide_tree(shrunk, board, None)


def _go_on_from(root: Root, board: Scoreboard, search: Search) -> None:
    """Add triangles to a plain root, and run the tree that suits the gaps before and after."""
    core, plain_gap = root.shrunk.core, search.gap()
    dense = None
    if core.n >= board.form.n and policy.dense_tree_competes(core.n) and not board.should_stop():
        dense = dense_tree(search.statistics, board, HANDOVER)
        if policy.dense_tree_is_quick(plain_gap):
            search.take_turns_with(dense, min(_QUICK_SECONDS, board.time_left() / 2))
    seconds = 2 * policy.BOUND_SHARE * board.time_left()
    if board.should_stop() or not policy.triangles_fit(core.n, len(core.tails), seconds):
        return
    root.improve(seconds, triangles=True)
    if board.should_stop() or not policy.wide_tree_fits(core.n):
        return
    if dense and policy.dense_tree_is_better(plain_gap, search.gap(), board.time_left()):
        search.take_turns_with(dense, math.inf)
    else:
        has_hope = policy.wide_tree_has_hope(search.gap(), board.time_left())
        seconds = math.inf if has_hope or board.role == "opening" else _HOPELESS_SHARE * board.time_left()
        search.take_turns_with(wide_tree(root.shrunk, board, root), seconds)


def _best_plain_root(board: Scoreboard, search: Search, fringe: Order) -> Root | None:
    """The core bounds better than the whole graph, unless the sizes, which it gives up, matter much."""
    form, core = board.form, board.form.n - len(fringe.vertex)
    shrinks = core > 1 and policy.is_worth_shrinking(form, core)

    def fits(n: int) -> bool:
        return policy.matrix_fits(n, board.time_left(), board.memory_share(_MATRIX_BYTES)) and not board.should_stop()

    roots = []
    if shrinks and fits(core):
        roots.append(Root(Shrunk.of_any_sizes(form, search.statistics, fringe), board))
        roots[-1].improve(policy.BOUND_SHARE * board.time_left(), triangles=False)
    if (form.sizes_matter or not shrinks) and fits(form.n):
        roots.append(Root(Shrunk.whole(form, search.statistics), board))
        roots[-1].improve(policy.BOUND_SHARE * board.time_left(), triangles=False)
    return min(roots, key=lambda root: root.bound, default=None)


def _bound_by_cycles(board: Scoreboard, search: Search, *, alone: bool) -> None:
    if not board.should_stop():
        from mmbp.engine.bounds.cycles.linear import LinearBound

        LinearBound(search.statistics, board).improve((2 if alone else 0.5) * policy.BOUND_SHARE * board.time_left())
