"""A graph that tables can eliminate whole: the best cut, then the sizes, then a tree."""

import math

from mmbp.engine.bounds.relaxation import Mix, whole_bound
from mmbp.engine.elimination.order import Order, find_order
from mmbp.engine.elimination.programmes import AllowedSizes, AnySizes
from mmbp.engine.elimination.shrunk import Shrunk
from mmbp.engine.elimination.sizes import lay_out_sizes
from mmbp.engine.elimination.tables import BYTES_AN_ENTRY
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.tree.narrow import Node, narrow_tree, settle_mix
from mmbp.engine.tree.queue import Tree
from mmbp.solvers import policy
from mmbp.solvers.plans.searching import Search

TABLE_BYTES = 2**30
_WIDEST = 24
_MIX_STEPS = 60
_HOPELESS_SHARE = 0.2  # of the time left, for a tree that will only lower the bound


def narrow_order(board: Scoreboard, core: int) -> Order | None:
    """An order of all vertices whose tables fit the time and the memory, if any. `core` is what shrinking leaves."""
    form = board.form
    prices = 2 if form.sizes_matter else 1  # pricing the sizes doubles the tables
    room = board.memory_share(TABLE_BYTES) // BYTES_AN_ENTRY // prices // board.threads
    entries = min(policy.most_table_entries(form, core, board.time_left()) + 8 * form.n, room)
    order = find_order(form.n, form.edges, widest=_WIDEST, entries=entries)
    return order if len(order.vertex) == form.n else None


def solve_narrow(board: Scoreboard, search: Search, order: Order) -> None:
    """Returns with time left if the bound of the tables turns out to be weak."""
    form = board.form
    shrunk = Shrunk.of_any_sizes(form, search.statistics, order)
    if board.should_stop():
        return
    tree, mix = _tree_of_any_sizes(shrunk, board, search)
    search.start()
    if form.sizes_matter and not board.should_stop():
        if policy.sizes_seem_loose(search.gap()):
            tree.run(board.elapsed())
        if board.should_stop():
            return
        layout = lay_out_sizes(form, shrunk.buckets)
        threads = min(board.threads, int(board.memory_share(TABLE_BYTES) // layout.bytes))
        if threads and policy.sized_tables_fit(form, layout.work.sum(), board.time_left()):
            del tree  # with its tables
            tree = narrow_tree([AllowedSizes(shrunk, layout, board) for _ in range(threads)], board, mix)
        elif not policy.sizes_seem_loose(search.gap()):
            del tree
            tree, _ = _tree_of_any_sizes(Shrunk.with_priced_sizes(form, search.statistics, order), board, search)
    search.take_turns_with(tree, _HOPELESS_SHARE * board.time_left())
    if policy.narrow_tree_has_hope(search.gap()):
        search.take_turns_with(tree, math.inf)


def _tree_of_any_sizes(shrunk: Shrunk, board: Scoreboard, search: Search) -> tuple[Tree[Node], Mix]:
    programmes = [AnySizes(shrunk, board) for _ in range(board.threads)]
    mix, _ = settle_mix(programmes[0], board, Node(shrunk.first_mix, ()), _MIX_STEPS)
    board.offer_bound(whole_bound(shrunk.relaxation, programmes[0].bound(mix, ())))
    search.adopt(programmes[0].best_side())
    return narrow_tree(programmes, board, mix), mix
