"""A graph that tables can eliminate whole: the best cut, then the sizes, then a tree."""

import math
from functools import partial

from mmbp.engine.bounds.relaxation import Mix
from mmbp.engine.elimination.leaves import LeafWriter
from mmbp.engine.elimination.order import Order, find_order
from mmbp.engine.elimination.programmes import AllowedSizes, AnySizes
from mmbp.engine.elimination.shrunk import Shrunk
from mmbp.engine.elimination.sizes import SizedLayout, lay_out_sizes
from mmbp.engine.elimination.tables import BYTES_AN_ENTRY
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.tree.narrow import Node, narrow_tree, settle_mix
from mmbp.engine.tree.queue import Tree
from mmbp.solvers import policy
from mmbp.solvers.plans.searching import Search

TABLE_BYTES = 2**30
_WIDEST = 24
_MIX_STEPS = 60
_CHECKED_ENTRIES = 2**26
_NO_ROOM = "the tables of this proof do not fit; allow more memory, or use fewer threads"
_HOPELESS_SHARE = 0.2  # of the time left, for a tree that will only lower the bound


def narrow_order(board: Scoreboard, most_entries: int) -> Order | None:
    """An order of all vertices whose tables have about so many entries at most and fit the memory, if any."""
    form = board.form
    prices = 2 if form.sizes_matter else 1  # pricing the sizes doubles the tables
    room = board.memory_share(TABLE_BYTES) // BYTES_AN_ENTRY // prices // board.threads
    entries = min(most_entries + 8 * form.n, room)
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
        if (threads := _sized_threads(board, layout)) and policy.sized_tables_fit(
            form, layout.work.sum(), board.time_left()
        ):
            del tree  # with its tables
            tree = narrow_tree([AllowedSizes(shrunk, layout, board) for _ in range(threads)], board, mix)
        elif not policy.sizes_seem_loose(search.gap()):
            del tree
            tree, _ = _tree_of_any_sizes(Shrunk.with_priced_sizes(form, search.statistics, order), board, search)
    go_on_narrow(board, search, tree)


def _sized_threads(board: Scoreboard, layout: SizedLayout) -> int:
    """For how many threads there is room. A checker keeps all prefixes, so a proof may have only smaller tables."""
    if board.proof and layout.entries_with_prefixes > _CHECKED_ENTRIES:
        return 0
    return min(board.threads, int(board.memory_share(TABLE_BYTES) // layout.bytes))


def go_on_narrow(board: Scoreboard, search: Search, tree: Tree[Node]) -> None:
    if not (board.role == "opening" and policy.narrow_tree_has_hope(search.gap())):
        search.take_turns_with(tree, _HOPELESS_SHARE * board.time_left())
    if policy.narrow_tree_has_hope(search.gap()):
        search.take_turns_with(tree, math.inf)


def saved_order(board: Scoreboard) -> Order:
    """The order that an earlier run has found, whatever its time limit was."""
    if not (order := narrow_order(board, policy.MOST_TABLE_ENTRIES)):
        raise MemoryError(_NO_ROOM)
    return order


def saved_narrow_tree(board: Scoreboard, search: Search, kind: str) -> Tree[Node]:
    build = Shrunk.with_priced_sizes if kind == "priced" else Shrunk.of_any_sizes
    shrunk = build(board.form, search.statistics, saved_order(board))
    if kind != "sized":
        return narrow_tree([AnySizes(shrunk, board) for _ in range(board.threads)], board, shrunk.first_mix)
    layout = lay_out_sizes(board.form, shrunk.buckets)
    if not (threads := _sized_threads(board, layout)):
        raise MemoryError(_NO_ROOM)
    return narrow_tree([AllowedSizes(shrunk, layout, board) for _ in range(threads)], board, shrunk.first_mix)


def _tree_of_any_sizes(shrunk: Shrunk, board: Scoreboard, search: Search) -> tuple[Tree[Node], Mix]:
    programmes = [AnySizes(shrunk, board) for _ in range(board.threads)]
    mix, _ = settle_mix(programmes[0], board, Node(shrunk.first_mix, ()), _MIX_STEPS)
    write = partial(LeafWriter(shrunk, board).of_tables, (), mix.shares, (), sized=False)
    board.offer_relaxed_bound(shrunk.relaxation, programmes[0].bound(mix, ()), write)
    search.adopt(programmes[0].best_side())
    return narrow_tree(programmes, board, mix), mix
