"""The dynamic programme with one more axis, for the sizes. For one weight it solves any problem exactly.

A vertex adds its size, without the sign, to the *amount* when it lies on the side that the sign names. A table has a
row for each context, with the best cut for each amount that the step and those under it can make. A row is built from
*prefixes*: the step's own edges, then those joined with its first child, then with the second, and so on. One more
step, the top, has no vertex. Its children are the roots, and its first prefix stands for the slack.
"""

from typing import NamedTuple

import numpy as np

from mmbp.engine.elimination.buckets import Buckets, Lists
from mmbp.engine.elimination.tables import child_context
from mmbp.engine.form import Form
from mmbp.engine.kernels.compiled import inner_kernel, kernel, vector_kernel
from mmbp.problem.arrays import Floats, Ints


class SizedLayout(NamedTuple):
    """Where the rows of buckets with no core stand."""

    children: Lists  # by step, the top included
    amount: Ints  # by step and side of its vertex
    length: Ints  # by step: of a row
    start: Ints  # by step: of its table
    first_prefix: Ints  # by step: the number of its first prefix
    prefix_start: Ints  # by prefix
    most: int  # the largest amount that is allowed
    work: Floats  # by step: about how many sums its table takes

    @property
    def bytes(self) -> float:
        return 8 * float(self.start[-1] + 2 * self.prefix_start[-1])

    @property
    def entries_with_prefixes(self) -> float:
        """If every prefix were kept for every context."""
        rows, prefixes = np.diff(self.start) / self.length, np.diff(self.prefix_start[self.first_prefix])
        own = self.amount.sum(axis=1) * np.diff(self.first_prefix)
        return float(rows @ (2 * (prefixes + own) + 3 * self.length))


class SizedTables(NamedTuple):
    rows: Floats
    prefixes: Floats  # for each side of the step's vertex: those of one context a step


def lay_out_sizes(form: Form, buckets: Buckets) -> SizedLayout:
    size, whole = np.append(form.size[buckets.vertex], 0), int(np.abs(form.size).sum())
    least, most = max(0, (whole - form.slack + 1) // 2), min(whole, (whole + form.slack) // 2)
    start, item, bit = buckets.children
    children = Lists(np.append(start, len(buckets.vertex)), np.append(item, buckets.roots).astype(np.int32), bit)
    first_prefix = children.start + np.arange(len(children.start))
    length, prefix_length, sums = np.abs(size) + 1, np.ones(first_prefix[-1], np.int64), np.zeros(len(size))
    prefix_length[first_prefix[-2]] = most - least + 1
    _measure(children, first_prefix, length, prefix_length, sums)
    rows = np.append(np.diff(buckets.table), 1)
    return SizedLayout(
        children=children,
        amount=np.column_stack([np.maximum(-size, 0), np.maximum(size, 0)]),
        length=length,
        start=np.append(0, np.cumsum(rows * length)),
        first_prefix=first_prefix,
        prefix_start=np.append(0, np.cumsum(prefix_length)),
        most=most,
        work=rows * sums,
    )


def make_sized_tables(layout: SizedLayout) -> SizedTables:
    return SizedTables(np.empty(layout.start[-1]), np.empty((2, layout.prefix_start[-1])))


@kernel
def _measure(children: Lists, first_prefix: Ints, length: Ints, prefix_length: Ints, sums: Floats) -> None:
    """From each step's own length and its first prefix, to all their lengths and the sums that a row takes."""
    for step in range(len(length)):
        prefix = first_prefix[step]
        for place in range(children.start[step], children.start[step + 1]):
            below = length[children.item[place]]
            sums[step] += prefix_length[prefix] * (below + 2) + 16
            prefix_length[prefix + 1] = prefix_length[prefix] + below - 1
            prefix += 1
        length[step] += prefix_length[prefix] - 1
        sums[step] += 3 * length[step]


@kernel
def fill_sized(buckets: Buckets, layout: SizedLayout, tables: SizedTables, weights: Floats, steps: Ints) -> None:
    """Fill the tables of these steps. The best allowed answer is worth the entry `most` of the top's row."""
    for step in steps:
        length, table = layout.length[step], tables.rows[layout.start[step] : layout.start[step + 1]]
        rows = len(table) // length
        for context in range(max(1, rows // 2)):
            row = table[context * length : (context + 1) * length]
            for amount in range(length):
                row[amount] = -np.inf
            for own in range(join_children(buckets, layout, tables, weights, step, context)):
                whole = prefix_of(layout, tables, layout.first_prefix[step + 1] - 1, own)
                _raise(row[layout.amount[step, own] :], whole, 0.0)
            for amount in range(length if rows > 1 else 0):  # turning all sides gives the mirror image
                table[len(table) - 1 - context * length - amount] = row[amount]


@vector_kernel
def join_children(
    buckets: Buckets, layout: SizedLayout, tables: SizedTables, weights: Floats, step: int, context: int
) -> int:
    """Set a step's prefixes for a context. Returns how many sides its vertex can take."""
    is_top, edges = step == len(buckets.vertex), buckets.edges
    for own in range(1 if is_top else 2):
        prefix, cut = layout.first_prefix[step], 0.0
        for place in range(0 if is_top else edges.start[step], 0 if is_top else edges.start[step + 1]):
            cut += weights[edges.item[place]] if context >> edges.bit[place] & 1 != own else 0.0
        known = prefix_of(layout, tables, prefix, own)
        for amount in range(len(known)):
            known[amount] = cut
        for place in range(layout.children.start[step], layout.children.start[step + 1]):
            child, prefix = layout.children.item[place], prefix + 1
            row = row_of(layout, tables, child, child_context(buckets, child, context) + own)
            short, long = (known, row) if len(known) < len(row) else (row, known)
            known = prefix_of(layout, tables, prefix, own)
            for amount in range(len(known)):
                known[amount] = -np.inf
            for amount in range(len(short)):
                _raise(known[amount:], long, short[amount])
    return 1 if is_top else 2


@kernel
def row_of(layout: SizedLayout, tables: SizedTables, step: int, context: int) -> Floats:
    first = layout.start[step] + context * layout.length[step]
    return tables.rows[first : first + layout.length[step]]


@kernel
def prefix_of(layout: SizedLayout, tables: SizedTables, prefix: int, own: int) -> Floats:
    return tables.prefixes[own, layout.prefix_start[prefix] : layout.prefix_start[prefix + 1]]


@inner_kernel
def _raise(row: Floats, offers: Floats, bonus: float) -> None:
    for place in range(len(offers)):
        offer = offers[place] + bonus
        row[place] = offer if offer > row[place] else row[place]
