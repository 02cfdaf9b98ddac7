"""An order of elimination, laid out for the kernels: what each step adds up, and where its result goes."""

from typing import NamedTuple

import numpy as np

from mmbp.engine.elimination.order import Order
from mmbp.problem.arrays import Ints

SHRINKING_WIDTH = 3
"""The widest scope whose table is a constant plus a weight on each pair, so that what is left is a graph again."""


class Lists(NamedTuple):
    """List i is `item[start[i]:start[i + 1]]`. Each item comes with a number, which is mostly a bit of a context."""

    start: Ints
    item: Ints
    bit: Ints


class Buckets(NamedTuple):
    """A context of a step is the sides of its scope, a bit each. Its table has an entry a context.

    A step's table is added to its parent, the step that eliminates the first vertex of its scope. A root is a step with
    no parent. Its scope lies in the core, which is the vertices that are never eliminated.
    """

    vertex: Ints
    table: Ints  # where each step's table starts
    scopes: Lists  # by step: its scope, with the bit of each vertex in the parent's context
    edges: Lists  # by step: the edges that it is the first to eliminate an end of, with the other end's bit
    children: Lists  # by step
    roots: Ints
    root_pairs: Ints  # by root: the core edge opposite each of three vertices of its scope, or between its two
    kept_edges: Ints  # the edges within the core, which are the first of its edges


class Core(NamedTuple):
    """The graph that is left. Its edges are pairs of positions in `vertices`."""

    vertices: Ints
    edges: Ints


def lay_out(n: int, edges: Ints, order: Order) -> tuple[Buckets, Core]:
    """The order must eliminate all vertices, or have no scope above `SHRINKING_WIDTH`."""
    steps, widths = len(order.vertex), np.diff(order.start)
    left = np.ones(n, np.bool_)
    left[order.vertex] = False
    by_turn = np.concatenate([order.vertex, np.flatnonzero(left)])
    turn = np.empty(n, np.int64)
    turn[by_turn] = np.arange(n)
    owner = np.repeat(np.arange(steps), widths)
    keys = np.sort(owner * n + turn[order.scope])
    scope_turns = keys % n

    def bit(step: Ints, of_turn: Ints) -> Ints:
        return np.searchsorted(keys, step * n + of_turn) - order.start[np.minimum(step, steps)]

    parent = np.full(steps, n)
    parent[widths > 0] = scope_turns[order.start[:-1][widths > 0]]
    turns = np.sort(turn[edges], axis=1)
    kept, gone = np.flatnonzero(turns[:, 0] >= steps), np.flatnonzero(turns[:, 0] < steps)
    roots, others = np.flatnonzero(parent >= steps), np.flatnonzero(parent < steps)
    core_edges, root_pairs = _core_edges(turns[kept] - steps, scope_turns - steps, order.start[roots], widths[roots])
    buckets = Buckets(
        vertex=order.vertex,
        table=np.concatenate([[0], np.cumsum(1 << widths)]),
        scopes=Lists(
            order.start, by_turn[scope_turns].astype(np.int32), bit(parent[owner], scope_turns).astype(np.int8)
        ),
        edges=grouped(steps, turns[gone, 0], gone, bit(turns[gone, 0], turns[gone, 1])),
        children=grouped(steps, parent[others], others, 0 * others),
        roots=roots,
        root_pairs=root_pairs,
        kept_edges=kept,
    )
    return buckets, Core(by_turn[steps:], core_edges)


def grouped(count: int, owners: Ints, items: Ints, bits: Ints) -> Lists:
    """The items of each of so many owners."""
    order = np.argsort(owners, kind="stable")
    start = np.concatenate([[0], np.cumsum(np.bincount(owners, minlength=count))])
    return Lists(start, items[order].astype(np.int32), bits[order].astype(np.int8))


def _core_edges(kept: Ints, scope: Ints, starts: Ints, widths: Ints) -> tuple[Ints, Ints]:
    """The kept edges and then the new pairs of the roots' scopes, with the place of each root's pairs among them."""
    places = np.zeros((len(starts), 3), np.int64)
    wanted = np.column_stack([widths == 3, widths == 3, widths >= 2])
    root, which = np.nonzero(wanted)
    pairs = scope[starts[root, None] + np.array([[1, 2], [0, 2], [0, 1]])[which]]
    listed = np.concatenate([kept, pairs])
    _, first, inverse = np.unique(listed[:, 0] << 32 | listed[:, 1], return_index=True, return_inverse=True)
    as_listed = np.argsort(first)
    places[wanted] = np.argsort(as_listed)[inverse[len(kept) :]]
    return listed[first[as_listed]].astype(np.int32), places
