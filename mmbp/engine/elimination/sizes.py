"""The dynamic programme with one more axis, for the sizes. For one weight it solves any problem exactly.

A vertex adds its size, without the sign, to the *amount* when it lies on the side that the sign names. A table has a
row for each context, with the best cut for each amount that the step and those under it can make.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.objective import ROUNDOFF, Objective
from mmbp.engine.elimination.buckets import Buckets
from mmbp.engine.elimination.tables import add_edges, child_context
from mmbp.engine.form import Form
from mmbp.engine.kernels.compiled import inner_kernel, kernel, vector_kernel
from mmbp.problem.arrays import Floats, Ints, Side

_WORK_A_CALL = 50_000_000


class _Layout(NamedTuple):
    amount: Ints  # by step and side of its vertex
    length: Ints  # by step: of a row
    start: Ints  # by step: of its table


class SizedTables:
    """For buckets with no core. Making it only counts what solving would take.

    Attributes:
        work: About how many sums that takes.
        bytes: The memory.
    """

    def __init__(self, form: Form, buckets: Buckets) -> None:
        self._form, self._buckets = form, buckets
        size, rows = form.size[buckets.vertex], np.diff(buckets.table)
        length, self._work = np.abs(size) + 1, rows.astype(np.float64)
        _measure(buckets, length, self._work)
        amount = np.column_stack([np.maximum(-size, 0), np.maximum(size, 0)])
        self._layout = _Layout(amount, length, np.append(0, np.cumsum(rows * length)))
        whole = int(np.abs(size).sum()) + 1
        self.work = float(self._work.sum()) + whole**2
        most_joined = max(np.diff(buckets.children.start).max(), len(buckets.roots))
        self.bytes = 8 * (float(rows @ length.astype(np.float64)) + whole * int(most_joined))

    def solve(self, objective: Objective, stop: Callable[[], bool]) -> tuple[float, Side] | None:
        """The best allowed answer under the objective and a bound that holds for it, or None if stopped."""
        buckets, layout = self._buckets, self._layout
        self._tables, self._weights = np.empty(layout.start[-1]), objective.weights
        for steps in np.split(
            np.arange(self._form.n), np.flatnonzero(np.diff(np.cumsum(self._work) // _WORK_A_CALL)) + 1
        ):
            if stop():
                return None
            _fill(buckets, layout, self._tables, objective.weights, steps)
        roots = [(int(root), 0) for root in buckets.roots]
        joined = self._joined(roots)
        whole = len(joined[-1]) - 1
        allowed = np.flatnonzero(np.abs(2 * np.arange(whole + 1) - whole) <= self._form.slack)
        amount = int(allowed[joined[-1][allowed].argmax()])
        magnitude = abs(objective.constant) + float(np.abs(objective.weights).sum())
        margin = 8 * ROUNDOFF * (self._form.m + 2 * self._form.n + 2) * magnitude
        return objective.constant + float(joined[-1][amount]) + margin, self._trace(self._shares(roots, joined, amount))

    def _trace(self, waiting: list[tuple[int, int, int]]) -> Side:
        """Decide each step from the top, given its context and the amount that it must make."""
        buckets, side = self._buckets, np.zeros(self._form.n, np.bool_)
        while waiting:
            step, context, amount = waiting.pop()
            children = buckets.children.item[buckets.children.start[step] : buckets.children.start[step + 1]].tolist()
            edges = slice(buckets.edges.start[step], buckets.edges.start[step + 1])
            others = context >> buckets.edges.bit[edges].astype(np.int64) & 1
            best = -np.inf
            for own in (0, 1):
                rows = [(child, child_context(buckets, child, context) + own) for child in children]
                joined, rest = self._joined(rows), amount - int(self._layout.amount[step, own])
                if 0 <= rest < len(joined[-1]):
                    value = joined[-1][rest] + self._weights[buckets.edges.item[edges]] @ (others != own)
                    if value > best:
                        best, chosen = value, (own, self._shares(rows, joined, rest))
            side[buckets.vertex[step]] = chosen[0]
            waiting += chosen[1]
        return side

    def _row(self, step: int, context: int) -> Floats:
        first = self._layout.start[step] + context * self._layout.length[step]
        return self._tables[first : first + self._layout.length[step]]

    def _joined(self, rows: list[tuple[int, int]]) -> list[Floats]:
        """The best sum for each amount of none of the rows, of the first, of the first two, and so on."""
        joined: list[Floats] = [np.zeros(1)]
        for step, context in rows:
            joined.append(np.empty(len(joined[-1]) + self._layout.length[step] - 1))
            _join(joined[-2], self._row(step, context), joined[-1])
        return joined

    def _shares(self, rows: list[tuple[int, int]], joined: list[Floats], amount: int) -> list[tuple[int, int, int]]:
        """Each row with its share of the amount."""
        shares = []
        for (step, context), before in zip(rows[::-1], joined[-2::-1], strict=True):
            row = self._row(step, context)
            own = np.arange(max(0, amount - len(before) + 1), min(len(row), amount + 1))
            shares.append((step, context, int(own[(row[own] + before[amount - own]).argmax()])))
            amount -= shares[-1][2]
        return shares


@kernel
def _measure(buckets: Buckets, length: Ints, work: Floats) -> None:
    """From each step's own length and its rows, to its whole length and the sums that it takes."""
    for step in range(len(length)):
        sums = length[step]
        for place in range(buckets.children.start[step], buckets.children.start[step + 1]):
            below = length[buckets.children.item[place]]
            sums += length[step] * (below + 2) + 16
            length[step] += below - 1
        work[step] *= sums + 2 * length[step]


@kernel
def _fill(buckets: Buckets, layout: _Layout, tables: Floats, weights: Floats, steps: Ints) -> None:
    for step in steps:
        rows, length = buckets.table[step + 1] - buckets.table[step], layout.length[step]
        table, half = tables[layout.start[step] : layout.start[step + 1]], max(1, rows // 2)
        cuts, known, added = np.empty((2, half)), np.empty(length), np.empty(length)
        add_edges(buckets, step, weights, cuts[0], cuts[1])
        for context in range(half):
            row = table[context * length : (context + 1) * length]
            for amount in range(length):
                row[amount] = -np.inf
            for own in range(2):
                known[0], count = cuts[own, context], 1
                for place in range(buckets.children.start[step], buckets.children.start[step + 1]):
                    child = buckets.children.item[place]
                    first = layout.start[child] + (child_context(buckets, child, context) + own) * layout.length[child]
                    longer = count + layout.length[child] - 1
                    _join(known[:count], tables[first : first + layout.length[child]], added[:longer])
                    known, added, count = added, known, longer
                _raise(row[layout.amount[step, own] :], known[:count], 0.0)
            for amount in range(length if rows > 1 else 0):  # the mirror image
                table[len(table) - 1 - context * length - amount] = row[amount]


@vector_kernel
def _join(one: Floats, other: Floats, joined: Floats) -> None:
    """The best sum of an entry of each for every sum of their places."""
    short, long = (one, other) if len(one) < len(other) else (other, one)
    for place in range(len(joined)):
        joined[place] = -np.inf
    for place in range(len(short)):
        _raise(joined[place:], long, short[place])


@inner_kernel
def _raise(row: Floats, offers: Floats, bonus: float) -> None:
    for place in range(len(offers)):
        offer = offers[place] + bonus
        row[place] = offer if offer > row[place] else row[place]
