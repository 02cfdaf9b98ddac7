"""A graph that tables can eliminate whole: the best cut, then the sizes, then a tree."""

import math

import numpy as np

from mmbp.engine.bounds.mix import mixed, reweigh
from mmbp.engine.bounds.relaxation import Mix, whole_bound
from mmbp.engine.elimination.order import Order, find_order
from mmbp.engine.elimination.shrunk import Elimination, Shrunk
from mmbp.engine.elimination.sizes import SizedTables
from mmbp.engine.elimination.tables import BYTES_AN_ENTRY
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.tree.narrow import Node, narrow_tree, settle_mix
from mmbp.solvers import policy
from mmbp.solvers.plans.searching import Search

TABLE_BYTES = 2**30
_WIDEST = 24
_MIX_STEPS = 60
_SIZED_MIX_STEPS = 20
_HOPELESS_SHARE = 0.2  # of the time left, for a tree that will only lower the bound


def narrow_order(board: Scoreboard, core: int) -> Order | None:
    """An order of all vertices whose tables fit the time and the memory, if any. `core` is what shrinking leaves."""
    form = board.form
    copies = 1 if form.dimension == 1 and not form.sizes_matter else 2 * board.threads  # pricing the sizes doubles them
    room = board.memory_share(TABLE_BYTES) // BYTES_AN_ENTRY // copies
    entries = min(policy.most_table_entries(form, core, board.time_left()) + 8 * form.n, room)
    order = find_order(form.n, form.edges, widest=_WIDEST, entries=entries)
    return order if len(order.vertex) == form.n else None


def solve_narrow(board: Scoreboard, search: Search, order: Order) -> None:
    """Returns with time left if the bound of the tables turns out to be weak."""
    form = board.form
    shrunk = Shrunk.of_any_sizes(form, search.statistics, order)
    mix = _bound_by_tables(shrunk, board, search)
    search.start()
    gap_at_any_sizes = search.gap()
    if form.sizes_matter and not board.should_stop():
        _bound_by_sized_tables(shrunk, board, search, mix)
    if policy.sizes_bind(form, search.gap(), gap_at_any_sizes) and not board.should_stop():
        shrunk = Shrunk.with_priced_sizes(form, search.statistics, order)
        mix = _bound_by_tables(shrunk, board, search)
    if not board.should_stop():
        tree = narrow_tree(shrunk, board, mix)
        search.take_turns_with(tree, _HOPELESS_SHARE * board.time_left())
        if policy.narrow_tree_has_hope(search.gap()):
            search.take_turns_with(tree, math.inf)


def _bound_by_tables(shrunk: Shrunk, board: Scoreboard, search: Search) -> Mix:
    elimination = Elimination(shrunk, board)
    mix, _ = settle_mix(elimination, board, Node(shrunk.first_mix, ()), _MIX_STEPS)
    board.offer_bound(whole_bound(shrunk.relaxation, elimination.on_core(mix).constant))
    search.adopt(elimination.best_side(np.zeros(0, np.bool_)))
    return mix


def _bound_by_sized_tables(shrunk: Shrunk, board: Scoreboard, search: Search, start: Mix) -> None:
    form, relaxation = board.form, shrunk.relaxation
    tables, mix = SizedTables(form, shrunk.buckets), Mix(*map(np.copy, start))
    if tables.bytes > board.memory_share(TABLE_BYTES) or not policy.sized_tables_fit(tables.work, board.time_left()):
        return
    deadline = board.elapsed() + min(0.05 * board.time_left(), 2)
    for _ in range(_SIZED_MIX_STEPS if form.dimension > 1 else 1):
        if (solved := tables.solve(mixed(relaxation, mix), board.should_stop)) is None:
            return
        bound, side = solved
        search.adopt(side)
        board.offer_bound(whole_bound(relaxation, bound))
        reweigh(relaxation, mix, 1.0 * (side[form.edges[:, 0]] != side[form.edges[:, 1]]))
        if board.elapsed() > deadline:
            return
