"""Eliminating vertices: a table holds the best cut of the vertices under it, for all sides of their neighbours.

Where the sizes are followed, a table has an entry for each amount too. A vertex adds its size, without the sign, to
the amount when it lies on side 1 if the size is positive, and on side 0 if not. Otherwise every amount is 0.
"""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from mmbp.checker.whole import ROOM, Ints, require

_NEVER = -8 * ROOM  # for an amount that cannot be made; to count it as any number can only raise a bound
_MOST_ENTRIES = 2**27
_BYTES_A_BATCH, _MOST_BYTES = 2**24, 2**29


class Table(NamedTuple):
    scope: tuple[int, ...]
    best: Ints  # an axis for each vertex of the scope, and last one for the amounts

    def at(self, state: Ints, amounts: Ints, first_side: Ints | None = None) -> Ints:
        """The entry for each column of sides, or for other sides of the scope's first vertex."""
        place: Ints = np.zeros(1, np.int64)
        for vertex in self.scope[1:] if first_side is not None else self.scope:
            place = 2 * place + state[vertex]
        place = place if first_side is None else place + (first_side << len(self.scope) - 1)
        return np.asarray(self.best.take(place * self.best.shape[-1] + amounts))


class _Step(NamedTuple):
    """Going back, choose the side of `vertex` in `table`; or else how much of its amount a `child` below it makes."""

    vertex: int
    table: Table
    child: tuple[int, Table] | None = None


class Elimination:
    """No answer's cut passes `constant` plus that of `pairs` and `weights`, which join vertices that are left."""

    def __init__(
        self,
        n: int,
        pairs: Ints,
        weights: Ints,
        order: Ints,
        size: Ints | None,
        slack: int,
        spend: Callable[[int], None],
    ) -> None:
        """The weights must be even. With a `size`, all vertices must be in the order. `spend` hears of all work."""
        self._n, self._is_sized, self._entries, self._spend = n, size is not None, 0, spend
        self._steps: list[_Step] = []
        turn = np.full(n + 1, n)
        turn[order] = np.arange(len(order))
        self._turn, kept = turn.tolist(), (turn[pairs] == n).all(axis=1)
        self._waiting: dict[int, list[tuple[int | None, Table]]] = {vertex: [] for vertex in [*order.tolist(), n]}
        for pair, weight in zip(pairs[~kept].tolist(), weights[~kept].tolist(), strict=True):
            self._hand_on(None, Table(self._sorted(pair), np.array([[[0], [weight]], [[weight], [0]]])))
        for vertex in order.tolist():
            own_size = 0 if size is None else int(size[vertex])
            own = np.full((2, abs(own_size) + 1), _NEVER)
            own[0, max(-own_size, 0)] = own[1, max(own_size, 0)] = 0
            table = self._join_waiting(vertex, Table((vertex,), own))
            if self._is_sized or table.scope[1:]:  # or else it is the last of its component, and its side is moot
                self._steps.append(_Step(vertex, table))
            self._hand_on(vertex, Table(table.scope[1:], table.best.max(axis=0)))
        if size is None:
            self._leave(pairs[kept], weights[kept])
        else:  # one more table makes up the difference between any allowed amount and the largest
            whole = int(np.abs(size).sum())
            least, self._most = max(0, whole - slack + 1) // 2, min(whole, (whole + slack) // 2)
            top = self._join_waiting(n, Table((), np.zeros(self._most - least + 1, np.int64)))
            self.constant, self.pairs, self.weights = int(top.best[self._most]), pairs[kept], weights[kept]

    def within(self, sides: Ints, radii: Ints) -> Iterator[Ints]:
        """All ways to go on from columns of sides that lose no more than their radius against the tables.

        A state is a column with a side for each vertex, and below that the amount that each one's table must make.
        """
        states = np.zeros((2 * self._n + 1, len(radii)), np.int32) if self._is_sized else sides
        if self._is_sized:
            states[-1] = self._most
        room = 1 + _BYTES_A_BATCH // states[:, :1].nbytes
        stack = [(len(self._steps), states, radii)]
        while stack:
            remaining, states, radii = stack.pop()
            if (width := len(radii)) > room:
                stack += [
                    (remaining, states[:, half], radii[half]) for half in (np.s_[: width // 2], np.s_[width // 2 :])
                ]
                continue
            batch, left = np.empty((len(states), 2 * room), states.dtype), np.empty(2 * room, np.int64)
            batch[:, :width], left[:width] = states, radii
            for at in reversed(range(remaining)):
                states, radii = self._go_back(self._steps[at], batch[:, :width], left[:width])
                if width + len(radii) > 2 * room:
                    stack += [(at, states, radii), (at, batch[:, :width], left[:width])]
                    break
                batch[:, width : width + len(radii)], left[width : width + len(radii)] = states, radii
                width += len(radii)
            else:
                yield batch[: self._n, :width]

    def _go_back(self, step: _Step, states: Ints, radii: Ints) -> tuple[Ints, Ints]:
        """Give each state its best choice. Returns a new state for each other choice that its radius allows."""
        need = states[self._n + step.vertex] if self._is_sized else np.zeros(1, np.int64)
        if step.child:
            made = np.arange(step.child[1].best.shape[-1])[:, None]
            rest = (need - made).clip(0, step.table.best.shape[-1] - 1)
            worth = step.table.at(states, rest) + step.child[1].at(states, made)
            worth[rest != need - made] = 8 * _NEVER
        else:
            worth = step.table.at(states, need, first_side=np.array([[0], [1]]))
        best, lefts = worth.argmax(axis=0), radii - (worth.max(axis=0) - worth)
        lefts[best, np.arange(len(best))] = -1
        other, parent = np.nonzero(lefts >= 0)
        self._spend(len(parent))
        require(len(parent) * states[:, :1].nbytes <= _MOST_BYTES, "it leaves too many answers to try")
        branches = states.take(parent, axis=1)
        for changed, choice in ((states, best), (branches, other)):
            changed[self._n + step.child[0] if step.child else step.vertex] = choice
            if step.child:
                changed[self._n + step.vertex] -= choice
        return branches, lefts[other, parent]

    def _sorted(self, vertices: list[int]) -> tuple[int, ...]:
        return tuple(sorted(set(vertices), key=lambda vertex: (self._turn[vertex], vertex)))

    def _hand_on(self, source: int | None, table: Table) -> None:
        """To the next of its scope to be eliminated, or else to the top, which has the number n."""
        goes_on = table.scope and self._turn[table.scope[0]] < self._n
        self._waiting[table.scope[0] if goes_on else self._n].append((source, table))

    def _join_waiting(self, vertex: int, table: Table) -> Table:
        for source, other in self._waiting.pop(vertex):
            if self._is_sized and source is not None:
                self._steps.append(_Step(vertex, table, (source, other)))
                self._entries += table.best.size + other.best.size
            scope = self._sorted([*table.scope, *other.scope])
            length = table.best.shape[-1] + other.best.shape[-1] - 1
            require(self._entries + (length << len(scope)) <= _MOST_ENTRIES, "its tables are too large")
            short, long = (
                one.best.reshape([1 + (v in one.scope) for v in scope] + [-1])
                for one in sorted((table, other), key=lambda one: one.best.shape[-1])
            )
            table = Table(scope, np.full((2,) * len(scope) + (length,), _NEVER))
            for amount in range(short.shape[-1]):
                self._spend(0)
                window = table.best[..., amount : amount + long.shape[-1]]
                np.maximum(window, long + short[..., amount, None], out=window)
        self._entries += table.best.size
        return table

    def _leave(self, pairs: Ints, weights: Ints) -> None:
        """A table on up to three vertices is a constant plus a cut, since turning all sides does not change it."""
        self.constant, added = 0, []
        for _, (scope, best) in self._waiting[self._n]:
            require(len(scope) <= 3, "an eliminated vertex has more than three neighbours that are left")
            self.constant += int(best.flat[0])
            alone = {v: int(best.flat[1 << bit] - best.flat[0]) for bit, v in enumerate(reversed(scope))}
            added += [(u, v, alone[u] + alone[v] - sum(alone.values()) // 2) for u, v in combinations(scope, 2)]
        new = np.array(added, np.int64).reshape(-1, 3)
        self.pairs, self.weights = np.vstack([pairs, new[:, :2]]), np.append(weights, new[:, 2])
