"""A form with some or all vertices eliminated: from a mix to weights on the core, and from the core to answers."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.mix import mixed
from mmbp.engine.bounds.objective import ROUNDOFF, Objective
from mmbp.engine.bounds.relaxation import Mix, Relaxation, Skeleton, build_relaxation, first_mix
from mmbp.engine.elimination.buckets import SHRINKING_WIDTH, lay_out
from mmbp.engine.elimination.listing import Best, Judge, list_answers, make_judge
from mmbp.engine.elimination.order import NOTHING, Order, find_order
from mmbp.engine.elimination.pricing import Pricing, price_sizes
from mmbp.engine.elimination.tables import complete, fill, make_tables, trace_cut
from mmbp.engine.form import Form
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Floats, Ints, Side

_SOFTNESS = 0.02  # in spreads; tuned on 300_500 and 500_1k at k = 3 and 20


class Forced(NamedTuple):
    """A node holds only the answers that cut this edge, or only the others. The rest pay `penalty` in its bound."""

    edge: int
    cut: bool
    penalty: float


def fringe_of(form: Form) -> Order:
    """The vertices that can be eliminated so that what is left, the core, is a graph again."""
    return find_order(form.n, form.edges, widest=SHRINKING_WIDTH, entries=form.n << SHRINKING_WIDTH)


class Shrunk:
    """The layout, which threads share. Eliminating a vertex gives up the sizes, unless the relaxation prices them."""

    def __init__(
        self, form: Form, relaxation: Relaxation, order: Order, mix: Mix, pricing: Pricing | None = None
    ) -> None:
        skeleton = relaxation.skeleton
        self.relaxation, self.first_mix, self.pricing = relaxation, mix, pricing
        self.buckets, core = lay_out(skeleton.n, np.column_stack([skeleton.tails, skeleton.heads]), order)
        self.core_vertices = core.vertices.astype(np.int32)
        tails, heads = np.ascontiguousarray(core.edges.T, np.uint32)
        self.core = Skeleton(len(core.vertices), tails, heads, skeleton.size[core.vertices], skeleton.slack)
        self._form = form

    @cached_property
    def judge(self) -> Judge:
        return make_judge(self._form, self.relaxation.skeleton.n, self.buckets)

    def objective(self, mix: Mix, forced: Sequence[Forced]) -> Objective:
        """The weights of all edges under a mix, with the penalties of the forced ones."""
        weights, constant = mixed(self.relaxation, mix)
        for edge, cut, penalty in forced:
            weights[edge] += penalty if cut else -penalty
            constant -= penalty if cut else 0
        magnitude = abs(constant) + sum(2 * rule.penalty + abs(weights[rule.edge]) for rule in forced)
        return Objective(weights, constant + 8 * ROUNDOFF * len(forced) * magnitude)

    @classmethod
    def whole(cls, form: Form, statistics: Statistics) -> "Shrunk":
        """Nothing eliminated, so the core keeps the sizes."""
        return cls(form, build_relaxation(form, statistics), NOTHING, first_mix(statistics))

    @classmethod
    def of_any_sizes(cls, form: Form, statistics: Statistics, order: Order) -> "Shrunk":
        relaxation = build_relaxation(replace(form, size=0 * form.size, slack=0), statistics)
        return cls(form, relaxation, order, first_mix(statistics))

    @classmethod
    def with_priced_sizes(cls, form: Form, statistics: Statistics, order: Order) -> "Shrunk":
        """For an order of all vertices. One of them goes last instead, and becomes a neighbour of all others."""
        pivot = form.n - 1 if form.anchored else int(np.bincount(order.scope, minlength=form.n).argmax())
        pricing = Pricing(pivot, int(statistics.mix.argmax()))
        relaxation, mix = price_sizes(form, statistics, pricing)
        return cls(form, relaxation, order.with_last(pivot), mix, pricing)


class Elimination:
    """One thread's tables."""

    def __init__(self, shrunk: Shrunk, board: Scoreboard) -> None:
        self.shrunk, self._board = shrunk, board
        self._tables = make_tables(shrunk.buckets)

    def on_core(self, mix: Mix, forced: Sequence[Forced] = (), *, soft: bool = False) -> Objective:
        """Fill the tables under a mix, and return what is left to decide on the core's edges."""
        objective, edges = self.shrunk.objective(mix, forced), len(self.shrunk.core.tails)
        return fill(self.shrunk.buckets, self._tables, objective, edges, _SOFTNESS if soft else 0.0)

    def cut(self, core_cut: Floats) -> Floats:
        """How far each edge is cut under the tables as they were last filled."""
        edges = len(self.shrunk.relaxation.skeleton.tails)
        return trace_cut(self.shrunk.buckets, self._tables, core_cut, edges, _SOFTNESS)

    def best_side(self, core_side: Side) -> Side:
        """The best way to go on from the core under those tables. Its sizes need not be allowed."""
        shrunk = self.shrunk
        side = np.zeros(shrunk.relaxation.skeleton.n, np.int8)
        side[shrunk.core_vertices] = core_side
        complete(shrunk.buckets, self._tables, side, np.empty(len(shrunk.buckets.vertex), np.int64))
        return side[: self._board.form.n].astype(np.bool_)

    def offer_within(self, core_sides: Ints, radii: Floats, budget: int) -> bool:
        """Offer the best answer that goes on from a row of sides within its radius. False if the budget ran out."""
        shrunk, board = self.shrunk, self._board
        best = Best(np.array([value := board.value]), np.zeros(len(shrunk.judge.size), np.int8))
        left = list_answers(
            shrunk.buckets, self._tables, shrunk.judge, shrunk.core_vertices, core_sides, radii, best, budget
        )
        if best.value[0] > value:
            board.offer(best.side[: board.form.n].astype(np.bool_))
        return left >= 0
