"""The ways to make an answer: anneal a random one, anneal coarse graphs first, or recombine several."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from mmbp.engine.form import Form
from mmbp.engine.search.graph import Graph, build_graph, contract, depth_of, pair_up
from mmbp.engine.search.schedule import Schedule
from mmbp.engine.search.sums import ExactSums
from mmbp.engine.search.sweeps import BEST, LIGHTEST_PENALTY, PENALTY, TILT, Walk, fields, sweep
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Floats, Ints, Side

_NOISE_OFFSETS = 1 << 14
_WORK_A_CALL = 4_000_000  # weights and vertices swept between looks at the clock
_REHEAT = 0.7  # where on the schedule a child starts again
_HOTTER_REHEAT = 0.5  # with one weight, where the patches that it spoils are simply dropped; tuned on G55 and G81
_MENDING_SWEEPS = 150  # in which the penalty can grow a thousandfold
# Patches pay on the sparse graphs of the G-set and of the suite, and not on denser or smaller ones.
_SPARSE, _FEW_VERTICES = 6, 200  # edges a vertex, and vertices
_PATCH_SWEEPS = 10
_PATCHING_COST = 30  # in sweeps
_COARSEST = 60  # clusters
_NEVER_BINDS = 1e30


@dataclass(frozen=True)
class Member:
    """An answer as spins of +1 and -1, with its exact sums and the sweeps it cost."""

    spin: Floats
    sums: Ints
    cost: float

    @property
    def value(self) -> int:
        return int(self.sums.min())


class Annealer:
    """Makes members. It changes no state of its own, so threads can share it.

    Attributes:
        depth: About the graph's diameter.
    """

    def __init__(self, form: Form, statistics: Statistics, rng: np.random.Generator) -> None:
        self._form, self._mix, self._sums = form, statistics.mix, ExactSums(form)
        self._graph = build_graph(form, statistics.common)
        self._patches = form.n > _FEW_VERTICES and form.m <= _SPARSE * form.n
        self._reheat = _HOTTER_REHEAT if self._patches and form.dimension == 1 else _REHEAT
        self.depth = depth_of(self._graph, form.n - form.anchored)
        self._schedule = Schedule.of(statistics)
        self._noise = rng.exponential(size=form.n + _NOISE_OFFSETS).astype(np.float32)

    def fresh(self, sweeps: int, rng: np.random.Generator, stop: Callable[[], bool]) -> Member:
        start = self.member(self._form.any_side(rng))
        return self._member(self._anneal(self._graph, start.spin, start.sums, sweeps, 0, rng, stop).best_spin, sweeps)

    def layered(self, sweeps: int, rng: np.random.Generator, stop: Callable[[], bool]) -> Member:
        """Merge pairs again and again, anneal what is left, and then each finer graph from a mild reheat.

        A plain anneal of a mesh freezes into domains long before it has felt the mesh's overall shape.
        """
        graphs, ways_down = [self._graph], []
        while len(graphs[-1].size) > _COARSEST:
            coarser, cluster_of, spin = pair_up(graphs[-1], self._mix, rng)
            if len(coarser.size) > 0.9 * len(spin):
                break
            graphs.append(coarser)
            ways_down.append((cluster_of, spin))
        spin, begin = np.ones_like(graphs[-1].size), 0.0
        while ways_down:
            graph, finest = graphs.pop(), spin
            for cluster_of, signs in reversed(ways_down):
                finest = finest[cluster_of] * signs
            walk = self._anneal(graph, spin, self._sums.of(finest), sweeps // 2, begin, rng, stop, roughly=True)
            cluster_of, signs = ways_down.pop()
            spin, begin = walk.best_spin[cluster_of] * signs, _REHEAT
        spin = self._anneal(self._graph, spin, self._sums.of(spin), sweeps // 2, begin, rng, stop).best_spin
        return self._member(spin, sweeps) if self._form.allows(spin > 0) else self.fresh(sweeps, rng, stop)

    def child(self, parents: list[Member], sweeps: int, rng: np.random.Generator, stop: Callable[[], bool]) -> Member:
        """Anneal the clusters on which the parents agree, then all vertices from a mild reheat."""
        first = parents[0]
        clusters, cluster_of = contract(self._graph, [parent.spin for parent in parents])
        coarse_sweeps = min(4 * sweeps, max(sweeps, 200))
        coarse = self._anneal(clusters, np.ones_like(clusters.size), first.sums, coarse_sweeps, 0, rng, stop)
        merged = self._patched(coarse.best_spin[cluster_of] * first.spin, coarse.spin[cluster_of] * first.spin, rng)
        fine = self._anneal(self._graph, merged.spin, merged.sums, sweeps, self._reheat, rng, stop)
        cost = sweeps + coarse_sweeps * len(clusters.size) / self._form.n + _PATCHING_COST * self._patches
        return replace(self._patched(fine.best_spin, fine.spin, rng), cost=cost)

    def _patched(self, best: Floats, last: Floats, rng: np.random.Generator) -> Member:
        """An anneal's best state, with the patches in which its last state is better.

        On a large sparse graph an anneal gains in some places and loses in others, which its sum would hide.
        """
        member = self._member(best, 0)
        if not self._patches:
            return member
        patches, patch_of = contract(self._graph, [best, last])
        walk = self._anneal(patches, np.ones_like(patches.size), member.sums, _PATCH_SWEEPS, 1, rng, lambda: False)
        return self._member(walk.best_spin[patch_of] * best, 0)

    def member(self, side: Side) -> Member:
        return self._member(np.where(side, np.float32(1), np.float32(-1)), 0)

    def mended(self, side: Side, rng: np.random.Generator, stop: Callable[[], bool]) -> Member | None:
        """An answer near one whose sizes need not be allowed, if a cold anneal finds any."""
        member = self.member(side)
        if not self._form.allows(side):
            spin = self._anneal(self._graph, member.spin, member.sums, _MENDING_SWEEPS, 1, rng, stop).best_spin
            member = self._member(spin, _MENDING_SWEEPS)
        return member if self._form.allows(member.spin > 0) else None

    def _member(self, spin: Floats, cost: float) -> Member:
        return Member(spin, self._sums.of(spin), cost)

    def _anneal(
        self,
        graph: Graph,
        spin: Floats,
        sums: Ints,
        sweeps: int,
        begin: float,
        rng: np.random.Generator,
        stop: Callable[[], bool],
        *,
        roughly: bool = False,
    ) -> Walk:
        """The walk after cooling from the point `begin` of the schedule to its end.

        With `roughly`, the sizes may be off by a cluster, and the temperatures follow the clusters' heavier edges.
        """
        slack = self._form.slack + (2 * int(np.quantile(np.abs(graph.size), 0.9)) if roughly else 0)
        heat = np.float32(_scale(graph) / _scale(self._graph) if roughly else 1)
        padded_sums = np.full(len(graph.common), _NEVER_BINDS)
        padded_sums[: len(sums)] = sums - sums.min()
        registers = np.zeros(4)
        is_allowed = abs(graph.size @ spin) <= slack
        registers[BEST] = -0.5 if is_allowed else -np.inf  # a tie with the start counts as a move
        registers[PENALTY] = LIGHTEST_PENALTY
        journal = np.empty(len(spin) + 1, np.int32)
        walk = Walk(spin.copy(), fields(graph, spin), padded_sums, spin.copy(), journal, registers)
        if self._form.anchored and self._form.sizes_matter and is_allowed:
            registers[TILT] = self._first_tilt(graph, walk)
        stride = max(1, _WORK_A_CALL // (graph.weights.size // 8 + len(spin) + 16))
        for done in range(0, sweeps, stride):
            steps = np.arange(done + 1, min(done + stride, sweeps) + 1)
            temperatures, taus = self._schedule.at(begin + (1 - begin) * steps / sweeps)
            offsets = rng.integers(_NOISE_OFFSETS, size=len(steps))
            sweep(graph, walk, heat * temperatures, taus, self._noise, offsets, slack)
            if stop():
                break
        return walk

    def _first_tilt(self, graph: Graph, walk: Walk) -> float:
        """The tilt under which as many vertices like each side as lie on it. Unequal sizes need it from the start."""
        plain = np.abs(graph.size) == 1
        if not plain.any():
            return 0.0
        size, spin, k = graph.size[plain], walk.spin[plain], len(self._mix)
        pushes = size * (walk.field[plain, :k] @ self._mix) + size * spin * (graph.common[:k] @ self._mix)
        return -float(np.quantile(pushes, np.mean(size * spin > 0)))


def _scale(graph: Graph) -> float:
    """About the length of a vertex's row of weights."""
    return float(np.linalg.norm(graph.weights) / np.sqrt(len(graph.size))) + 1e-30
