"""The bound of one node on a graph with a core: tables for the fringe, triangles for the core, and a mix for both."""

import copy
import math
from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.mix import reweigh
from mmbp.engine.bounds.relaxation import Mix
from mmbp.engine.bounds.triangles.ascent import Ascent, Point, joined, widened
from mmbp.engine.bounds.triangles.dual import Dual
from mmbp.engine.elimination.shrunk import Elimination, Forced
from mmbp.problem.arrays import Floats

# Tuned on 500_1k and 1k_1.5k at k = 1, 3 and 20, and on the sparse graphs of the Biq Mac library.
_STEPS = 40  # between two searches for triangles
_MIX_PERIOD = 10  # steps between moves of the mix
_ROUNDS = 2  # between two looks at the bound
_SETBACK = 0.02  # spreads, times the root of the order: a bound that rises by more has begun to swing
POLISH = 30  # sweeps under fixed prices, before a look at the bound
_RECOVERY = 60  # sweeps under fixed prices, from random vectors
_MOST_DAMPING = 20
_WEIGHTS_A_PERIOD = 300_000  # edges, above which a round is a single period, so that the clock is looked at


class Node(NamedTuple):
    """The answers of `point` that keep the forced edges and the merge, which is two groups and their relation."""

    point: Point
    mix: Mix
    forced: tuple[Forced, ...] = ()
    merge: tuple[int, int, int] | None = None


class CoreBound:
    """Works on a copy of a node, whose bound is known to be at most `ceiling`.

    Attributes:
        shares: The mix of the multipliers that `improve` returned last.
    """

    def __init__(self, elimination: Elimination, node: Node, ceiling: float, rng: np.random.Generator) -> None:
        self._elimination, self._rng, self._lowest = elimination, rng, ceiling
        self._periods = 1 if len(elimination.shrunk.core.tails) > _WEIGHTS_A_PERIOD else _STEPS // _MIX_PERIOD
        self._steady = node._replace(point=joined(node.point, *node.merge), merge=None) if node.merge else node
        self.shares = node.mix.shares
        self._restart()

    @property
    def node(self) -> Node:
        """The node as of the last call of `improve`."""
        return self._steady

    @property
    def can_balance(self) -> bool:
        """False if one group outweighs all others by more than the sizes allow."""
        core, groups = self._elimination.shrunk.core, self._steady.point.groups
        sizes = np.abs(np.bincount(groups.group, groups.sign * core.size))
        return bool(2 * sizes.max() - sizes.sum() <= core.slack)

    def improve(self, *, triangles: bool = True, polish: int = POLISH) -> Dual:
        """Go on for some rounds. The tables are left as they are under the mix of the multipliers that are returned."""
        for _ in range(_ROUNDS):
            self.shares = self._round(triangles)
        objective = self._elimination.on_core(self._mix._replace(shares=self.shares), self._steady.forced)
        dual = self._ascent.dual(objective, polish)
        estimate, point = dual.bound_at(0), self._steady.point
        swings = estimate > self._lowest + _SETBACK * math.sqrt(len(dual.diagonal))
        if triangles and swings and point.damping < _MOST_DAMPING:
            self._steady = self._steady._replace(point=point._replace(damping=2 * point.damping))
            self._restart()
            return self.improve(polish=polish)
        self._lowest = min(self._lowest, estimate) if triangles else math.inf
        self._steady = Node(copy.deepcopy(self._ascent.point), copy.deepcopy(self._mix), self._steady.forced)
        return dual

    def widen(self) -> None:
        """Get a root ready for triangles."""
        self._steady = self._steady._replace(point=widened(self._steady.point, self._rng))
        self._restart()

    def recover(self) -> None:
        """Find the vectors of a node of which only the prices were kept."""
        self._ascent.settle(_RECOVERY)
        self._steady = self._steady._replace(point=copy.deepcopy(self._ascent.point))

    def cut(self) -> Floats:
        """How far the relaxation cuts each edge."""
        return self._elimination.cut(self._ascent.cut())

    def _restart(self) -> None:
        point, self._mix = copy.deepcopy((self._steady.point, self._steady.mix))
        objective = self._elimination.on_core(self._mix, self._steady.forced)
        self._ascent = Ascent(self._elimination.shrunk.core, point, objective, self._rng)

    def _round(self, triangles: bool) -> Floats:
        """Returns the mean of the mix's shares."""
        elimination, ascent, mix = self._elimination, self._ascent, self._mix
        if triangles:
            ascent.renew()
        if len(mix.shares) == 1:
            ascent.advance(self._periods * _MIX_PERIOD)
            return mix.shares
        shares = 0 * mix.shares
        for _ in range(self._periods):
            ascent.aim_at(elimination.on_core(mix, self._steady.forced, soft=True))
            ascent.advance(_MIX_PERIOD)
            shares += mix.shares
            reweigh(elimination.shrunk.relaxation, mix, self.cut())
        mean: Floats = shares / shares.sum()
        return mean
