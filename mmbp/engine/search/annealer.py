"""The two ways to make an answer: anneal a random one, or recombine several."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mmbp.engine.form import Form
from mmbp.engine.search.graph import Graph, build_graph, contract
from mmbp.engine.search.schedule import Schedule
from mmbp.engine.search.sweeps import BEST, LIGHTEST_PENALTY, PENALTY, TILT, Walk, fields, sweep
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Floats, Ints, Side

_NOISE_OFFSETS = 1 << 14
_WORK_A_CALL = 4_000_000  # weights and vertices swept between looks at the clock
_REHEAT = 0.7  # where on the schedule a child starts again
_MENDING_SWEEPS = 150  # in which the penalty can grow a thousandfold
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
    """Makes members. It changes no state of its own, so threads can share it."""

    def __init__(self, form: Form, statistics: Statistics, rng: np.random.Generator) -> None:
        self._form, self._mix = form, statistics.mix
        self._graph = build_graph(form, statistics.common)
        self._schedule = Schedule.of(statistics)
        self._noise = rng.exponential(size=form.n + _NOISE_OFFSETS).astype(np.float32)

    def fresh(self, sweeps: int, rng: np.random.Generator, stop: Callable[[], bool]) -> Member:
        start = self.member(self._form.any_side(rng))
        return self._member(self._anneal(self._graph, start.spin, start.sums, sweeps, 0, rng, stop), sweeps)

    def child(self, parents: list[Member], sweeps: int, rng: np.random.Generator, stop: Callable[[], bool]) -> Member:
        """Anneal the clusters on which the parents agree, then all vertices from a mild reheat."""
        first = parents[0]
        clusters, cluster_of = contract(self._graph, [parent.spin for parent in parents])
        coarse_sweeps = min(4 * sweeps, max(sweeps, 200))
        flips = self._anneal(clusters, np.ones_like(clusters.size), first.sums, coarse_sweeps, 0, rng, stop)
        merged = self._member(flips[cluster_of] * first.spin, 0)
        spin = self._anneal(self._graph, merged.spin, merged.sums, sweeps, _REHEAT, rng, stop)
        return self._member(spin, sweeps + coarse_sweeps * len(flips) / len(spin))

    def member(self, side: Side) -> Member:
        return self._member(np.where(side, np.float32(1), np.float32(-1)), 0)

    def mended(self, side: Side, rng: np.random.Generator, stop: Callable[[], bool]) -> Member | None:
        """An answer near one whose sizes need not be allowed, if a cold anneal finds any."""
        member = self.member(side)
        if not self._form.allows(side):
            spin = self._anneal(self._graph, member.spin, member.sums, _MENDING_SWEEPS, 1, rng, stop)
            member = self._member(spin, _MENDING_SWEEPS)
        return member if self._form.allows(member.spin > 0) else None

    def _member(self, spin: Floats, cost: float) -> Member:
        return Member(spin, self._form.sums(spin > 0), cost)

    def _anneal(
        self,
        graph: Graph,
        spin: Floats,
        sums: Ints,
        sweeps: int,
        begin: float,
        rng: np.random.Generator,
        stop: Callable[[], bool],
    ) -> Floats:
        """The best balanced state met while cooling from the point `begin` of the schedule to its end."""
        padded_sums = np.full(len(graph.common), _NEVER_BINDS)
        padded_sums[: len(sums)] = sums - sums.min()
        registers = np.zeros(4)
        is_allowed = abs(graph.size @ spin) <= self._form.slack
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
            sweep(graph, walk, temperatures, taus, self._noise, offsets, self._form.slack)
            if stop():
                break
        return walk.best_spin

    def _first_tilt(self, graph: Graph, walk: Walk) -> float:
        """The tilt under which as many vertices like each side as lie on it. Unequal sizes need it from the start."""
        plain = np.abs(graph.size) == 1
        if not plain.any():
            return 0.0
        size, spin, k = graph.size[plain], walk.spin[plain], len(self._mix)
        pushes = size * (walk.field[plain, :k] @ self._mix) + size * spin * (graph.common[:k] @ self._mix)
        return -float(np.quantile(pushes, np.mean(size * spin > 0)))
