"""The best cut of a narrow graph under a mix, by eliminating its vertices with a table over the parts of each scope.

The tables keep the pins and know nothing of the sizes. They are few and large, so NumPy fills them.
"""

import math
from collections.abc import Callable

import numpy as np

from mmbp.engine.elimination.order import find_order
from mmbp.engine.parts.form import FREE, PartsForm
from mmbp.engine.parts.whole_mix import mixed_weights, shift_to_fit, whole_bound
from mmbp.problem.arrays import Floats, Ints, PartOf

BYTES_AN_ENTRY = 16
_EXACT_BITS = 62
_ENTRIES_A_STEP = 3000  # that could be filled in the time that Python needs for a step


class Tables:
    """A table has an axis for its own vertex and then one for each of its scope, in the order of elimination.

    Attributes:
        work: About how many entries one solution fills.
    """

    def __init__(self, form: PartsForm, axes: list[list[int]]) -> None:
        self._form, self._axes = form, axes
        self.work = sum(form.parts ** len(vertices) + _ENTRIES_A_STEP for vertices in axes)
        step_of = {vertices[0]: step for step, vertices in enumerate(axes)}
        self._parents = [step_of[vertices[1]] if len(vertices) > 1 else len(axes) for vertices in axes]
        self._edges: list[list[tuple[int, list[int]]]] = [[] for _ in axes]
        for edge, ends in enumerate(form.edges.tolist()):
            self._edges[min(step_of[end] for end in ends)].append((edge, ends))

    @classmethod
    def within(cls, form: PartsForm, work: int) -> "Tables | None":
        """Tables for the whole graph, if there are any of so little work."""
        if form.n * _ENTRIES_A_STEP > work:
            return None
        order = find_order(form.n, form.edges, widest=max(1, int(math.log(work, form.parts)) - 1), entries=work)
        if len(order.vertex) < form.n:
            return None
        step_of, scopes = np.argsort(order.vertex).tolist(), np.split(order.scope, order.start[1:-1])
        axes = [
            [vertex, *sorted(scope.tolist(), key=step_of.__getitem__)]
            for vertex, scope in zip(order.vertex.tolist(), scopes, strict=True)
        ]
        tables = cls(form, axes)
        return tables if tables.work <= work else None

    def solve(self, shares: Floats, stop: Callable[[], bool]) -> tuple[int, PartOf] | None:
        """A bound on the value, and the cut that reaches it under the shares; or None if it was stopped."""
        form, weights = self._form, mixed_weights(self._form, shares)
        shift = shift_to_fit(np.abs(weights).sum(), _EXACT_BITS)
        rounded_up, apart = (-(-weights >> shift)).astype(np.int64), 1 - np.eye(form.parts, dtype=np.int64)
        terms: dict[int, list[tuple[Ints, list[int]]]] = {}
        choices = []
        for step, vertices in enumerate(self._axes):
            if stop():
                return None
            table = np.zeros((form.parts,) * len(vertices), np.int64)
            own = [(rounded_up[edge] * apart, ends) for edge, ends in self._edges[step]]
            for term, among in own + terms.pop(step, []):
                table += term.reshape([form.parts if vertex in among else 1 for vertex in vertices])
            pin = form.pin[vertices[0]]
            choice = table.argmax(axis=0) if pin == FREE else np.full(table.shape[1:], pin)
            choices.append(choice.astype(np.uint8))
            best = table.max(axis=0) if pin == FREE else table[pin].copy()
            terms.setdefault(self._parents[step], []).append((best, vertices[1:]))
        part_of = np.zeros(form.n, np.uint8)
        for (vertex, *scope), choice in zip(self._axes[::-1], choices[::-1], strict=True):
            part_of[vertex] = choice[tuple(part_of[scope])]
        best_cut = sum(int(term) for term, _ in terms[form.n]) << shift
        return whole_bound(form, best_cut), part_of
