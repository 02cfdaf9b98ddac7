"""The leaves of nodes that eliminate vertices, and the way back from a leaf to a node."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from mmbp.engine.bounds.relaxation import Groups, Mix, Multipliers
from mmbp.engine.bounds.triangles.inequalities import Triangles, corners_of, gathered, keys_of, no_triangles
from mmbp.engine.elimination.shrunk import Forced, Shrunk
from mmbp.engine.proof.scribe import Written, founders, shares_of, step_for, whole_numbers
from mmbp.engine.proof.updates import Decision, Leaf, Path
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.arrays import Floats, Ints

_STEP_BITS = 16  # of a price, below the scale of the matrix: on `500_1k` that costs a hundredth of a spread
_ROOT_STEP_BITS = 22  # there is just one root, and it may be large


class LeafWriter:
    def __init__(self, shrunk: Shrunk, board: Scoreboard) -> None:
        self._shrunk, self.scribe = shrunk, board.scribe(shrunk.relaxation)

    def of_tables(self, path: Path, shares: Floats, forced: Sequence[Forced], *, sized: bool) -> Written:
        leaf = self._start(path, forced) | ({"sized": True} if sized else {})
        if pricing := self._shrunk.pricing:
            shares, tilt = pricing.split(shares)
            leaf |= {"tilt": tilt * self.scribe.unit, "pivot": int(self.scribe.names[pricing.pivot])}
        mix = self.scribe.mix(shares)
        return Written(leaf | mix.leaf, mix.tolerance)

    def of_core(
        self,
        path: Path,
        shares: Floats,
        forced: Sequence[Forced],
        groups: Groups,
        multipliers: Multipliers,
        triangles: Triangles,
        order: Ints | None = None,
    ) -> Written:
        """`order` is that in which a listing decided the groups."""
        order = np.arange(len(multipliers.diagonal)) if order is None else order
        step = step_for(multipliers.scale, _STEP_BITS if path else _ROOT_STEP_BITS)
        prices = np.rint(triangles.prices / np.float64(step))
        corners, bits = corners_of(triangles.keys[prices > 0])
        entries = 6 * int(np.count_nonzero(triangles.prices))
        leaf, tolerance = self.scribe.on_groups(shares, multipliers, self.members(groups), order, step, entries)
        if len(corners):
            signed = np.sort(2 * np.argsort(order)[corners] + bits, axis=1)
            signed ^= signed[:, :1] & 1
            rows = np.lexsort(signed.T[::-1])  # which packs best
            leaf |= {"triangles": signed[rows].T.tolist(), "triangle_prices": whole_numbers(prices[prices > 0][rows])}
        return Written(self._start(path, forced) | leaf, tolerance)

    def members(self, groups: Groups) -> Ints:
        return self._shrunk.core_vertices[founders(groups)]

    def forcing(self, path: Path, forced: Sequence[Forced]) -> Path:
        """The path with the penalties of these forced edges, of which the last may be new."""
        rules = {self._pair(rule.edge): (int(rule.cut), float(rule.penalty * self.scribe.unit)) for rule in forced}
        old = [step._replace(penalty=rules.pop(step[:2], (0, 0))[1]) if step.penalty else step for step in path]
        return (*old, *(Decision(*pair, *rule) for pair, rule in rules.items()))

    def forced_by(self, path: Path) -> tuple[Forced, ...]:
        rules = [step for step in path if step.penalty and step[:2] in self._edge_of]
        return tuple(
            Forced(self._edge_of[step[:2]], bool(step.apart), step.penalty / self.scribe.unit) for step in rules
        )

    def mix_of(self, leaf: Leaf) -> Mix:
        first, pricing = self._shrunk.first_mix, self._shrunk.pricing
        shares = shares_of(leaf, first.shares[:-2] if pricing else first.shares)
        if pricing:
            shares = pricing.joined(shares, leaf.get("tilt", 0) * leaf.get("unit", 1) / self.scribe.unit)
        return Mix(shares, 0 * shares, first.step.copy())

    def triangles_of(self, leaf: Leaf) -> Triangles:
        """On the vertices of the core, of which those of a leaf of another method may be none."""
        position = np.full(self.scribe.names[-1] + 3, -1)
        position[self.scribe.names[self._shrunk.core_vertices]] = np.arange(self._shrunk.core.n)
        if "triangles" not in leaf or ((positions := position.take(leaf["order"], mode="clip")) < 0).any():
            return no_triangles()
        signed, prices = np.array(leaf["triangles"]).T, np.array(leaf["triangle_prices"])
        keys = keys_of(positions[signed >> 1], signed & 1)
        return gathered(keys, (prices * leaf["unit"] / self.scribe.unit).astype(np.float32))

    def _start(self, path: Path, forced: Sequence[Forced]) -> Leaf:
        return {"path": self.forcing(path, forced)} | ({"eliminate": self._eliminated} if self._eliminated else {})

    def _pair(self, edge: int) -> tuple[int, int]:
        skeleton, names = self._shrunk.relaxation.skeleton, self.scribe.names
        return int(names[skeleton.tails[edge]]), int(names[skeleton.heads[edge]])

    @cached_property
    def _edge_of(self) -> dict[tuple[int, int], int]:
        return {self._pair(edge): edge for edge in range(len(self._shrunk.relaxation.skeleton.tails))}

    @cached_property
    def _eliminated(self) -> list[int]:
        """A checker always has the vertex for a slack of 1, which a relaxation of any sizes lacks."""
        names = self.scribe.names
        return [*names[self._shrunk.relaxation.skeleton.n :].tolist(), *names[self._shrunk.buckets.vertex].tolist()]
