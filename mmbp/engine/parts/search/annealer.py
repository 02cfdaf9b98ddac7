"""The two ways to make an answer: anneal a random one, or improve one on the clusters that it shares with others."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmbp.engine.kernels.lanes import padded
from mmbp.engine.parts.form import FREE, PartsForm
from mmbp.engine.parts.search.clusters import coarsen, splice, walls
from mmbp.engine.parts.search.sweeps import (
    BEST,
    LIGHTEST_PENALTY,
    NOISE_PERIOD,
    PENALTY,
    Rules,
    Walk,
    fill_field,
    sweep,
)
from mmbp.engine.search.graph import Graph, build_graph
from mmbp.engine.search.schedule import Schedule
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Ints, PartOf

# Against the schedule for two parts, after its temperatures are scaled to the parts. Tuned on the G-set and the suite.
_HOT, _COLD, _TAU = 0.75, 0.85, 0.12
_REHEAT = 0.6  # where on the schedule a finer level starts
_WORK_A_CALL = 4_000_000  # lanes swept between looks at the clock
_CLUSTERS_A_PART = 6  # at least, on the coarsest level
_LEAST_SHRINKING = 0.85  # of the vertices: a level that keeps more is not worth its anneal
_PENALTY_STEP = 1.05
_MOST_PARENTS = 3
_LEAST_ATTRACTING, _SPARSE = 0.2, 4  # the share of edges, and edges a vertex, of a clustered graph
_PATCH_VERTICES, _PATCH_SWEEPS = (60, 400), 40  # tuned on G81


@dataclass(frozen=True)
class Member:
    """An allowed answer, with its exact value and the sweeps it cost."""

    part_of: PartOf
    value: int
    cost: float


class _Job(NamedTuple):
    """What all anneals for one member share."""

    pin: Ints
    sweeps: int
    rng: np.random.Generator
    stop: Callable[[], bool]


class Annealer:
    """Makes members. It changes no state of its own, so threads can share it.

    An edge attracts if it costs to cut it.

    Attributes:
        is_clustered: Whether the graph has many small sets that hold together, which single moves are slow to shift.
    """

    def __init__(self, form: PartsForm, offsets: Ints, statistics: Statistics, rng: np.random.Generator) -> None:
        """`offsets` are added to the sums of the form."""
        self._form, self._offsets, self._mix = form, offsets, statistics.mix
        self._graph = build_graph(form.in_two_parts(), statistics.common)._replace(size=np.ones(form.n, np.float32))
        usual, cooler = Schedule.of(statistics), math.sqrt(2 / form.parts)
        self._schedule = Schedule(_HOT * cooler * usual.hot, _COLD * cooler * usual.cold, _TAU * usual.tau)
        self._noise = rng.gumbel(size=NOISE_PERIOD + padded(form.parts) + 1).astype(np.float32)
        self._attracting = np.count_nonzero(form.weights @ statistics.mix < 0) / max(form.m, 1)
        self.is_clustered = self._attracting > _LEAST_ATTRACTING and form.m <= _SPARSE * form.n
        patches_are_independent = form.dimension == 1 and not form.sizes_matter
        self._has_patches = self.is_clustered and patches_are_independent and form.n > _PATCH_VERTICES[1]

    def member(self, part_of: PartOf, cost: float = 0) -> Member:
        return Member(part_of, int(self._sums(part_of).min()), cost)

    def fresh(self, sweeps: int, rng: np.random.Generator, stop: Callable[[], bool]) -> Member:
        form, job = self._form, _Job(self._form.pin, sweeps, rng, stop)
        part_of = form.any_answer(rng)
        if self.is_clustered or rng.random() < self._attracting / 2:
            part_of, cost = self._through_levels(part_of, [], job)
        else:
            part_of, cost = self._anneal(self._graph, part_of, self._sums(part_of), 0, job), sweeps
        return self.member(form.mended(part_of, rng), cost)

    def child(self, parents: list[Member], sweeps: int, rng: np.random.Generator, stop: Callable[[], bool]) -> Member:
        """Anneal the clusters that no parent splits, from coarse to fine, then all vertices from a mild reheat."""
        form, answers = self._form, [parent.part_of for parent in parents[:_MOST_PARENTS]]
        job = _Job(form.pin, sweeps, rng, stop)
        if self._has_patches:
            return self._patched(answers[0], job)
        part_of, cost = self._through_levels(answers[0], answers, job)
        return self.member(form.mended(part_of, rng), cost)

    def rehearse(self) -> None:
        """Run every kernel once, on a graph with attracting edges that may be too small for patches."""
        rng = np.random.default_rng(0)
        self._patched(self._form.any_answer(rng), _Job(self._form.pin, 1, rng, lambda: False))

    def _sums(self, part_of: PartOf) -> Ints:
        return self._offsets + self._form.sums(part_of)

    def _patched(self, part_of: PartOf, job: _Job) -> Member:
        """Solve small patches afresh while the walls between them are held, and keep each change that is no loss."""
        cost = 0.0
        while cost < job.sweeps and not job.stop():
            is_wall = walls(self._graph, job.rng.permutation(len(part_of)), int(job.rng.integers(*_PATCH_VERTICES)))
            held = job._replace(pin=np.where(is_wall, part_of, job.pin), sweeps=_PATCH_SWEEPS)
            redone, spent = self._through_levels(part_of, [], held)
            part_of, cost = splice(self._graph, part_of, redone), cost + spent
        return self.member(part_of, cost)

    def _through_levels(self, part_of: PartOf, kept: list[PartOf], job: _Job) -> tuple[PartOf, float]:
        """Anneal ever finer clusters, none of which a pin or an answer in `kept` splits. Returns the cost too."""
        form, kind = self._form, job.pin - FREE
        for answer in kept:
            kind = form.parts * kind + answer
        levels: list[tuple[Graph, Ints]] = [(self._graph, np.arange(form.n))]
        largest = form.most_uneven_sizes().mean() / _CLUSTERS_A_PART
        while self._attracting and not job.stop():
            graph, cluster_of = levels[-1]
            coarse, cluster = coarsen(graph, _by_cluster(kind, cluster_of), self._mix, largest, job.rng)
            if len(coarse.size) > _LEAST_SHRINKING * len(graph.size):
                break
            levels.append((coarse, cluster[cluster_of]))
        for graph, cluster_of in levels[::-1]:
            on_level, start = job._replace(pin=_by_cluster(job.pin, cluster_of)), _by_cluster(part_of, cluster_of)
            is_coarsest, is_only = graph is levels[-1][0], len(levels) == 1
            begin = _REHEAT if not is_coarsest or (is_only and kept) else 0
            part_of = self._anneal(graph, start, self._sums(start[cluster_of]), begin, on_level)[cluster_of]
        return part_of, job.sweeps * sum(len(graph.size) for graph, _ in levels) / form.n

    def _anneal(self, graph: Graph, part_of: PartOf, sums: Ints, begin: float, job: _Job) -> PartOf:
        """The best state with allowed sizes met while cooling from the point `begin` of the schedule, or the last."""
        form, n, width = self._form, len(part_of), padded(self._form.parts)
        rules = self._rules(graph, job.pin, job.sweeps)
        field = np.zeros((n, form.dimension, width), np.float32)
        fill_field(graph, part_of, field)
        sizes, tilts = np.bincount(part_of, graph.size, width).astype(np.float32), np.zeros(width, np.float32)
        registers = np.zeros(3)
        registers[BEST], registers[PENALTY] = -np.inf, LIGHTEST_PENALTY
        above = (sums - sums.min()).astype(np.float64)
        walk = Walk(part_of.copy(), field, above, sizes, tilts, part_of.copy(), np.empty(n + 1, np.int32), registers)
        heat = np.float32(self._heat(graph))
        stride = max(1, _WORK_A_CALL // (form.dimension * (len(graph.neighbour) // 4 + n * width // 8) + 16))
        for done in range(0, job.sweeps, stride):
            steps = np.arange(done + 1, min(done + stride, job.sweeps) + 1)
            temperatures, taus = self._schedule.at(begin + (1 - begin) * steps / job.sweeps)
            offsets = job.rng.integers(NOISE_PERIOD, size=len(steps))
            sweep(graph, rules, walk, heat * temperatures, heat * taus, self._noise, offsets)
            if job.stop():
                break
        return walk.best_part_of if registers[BEST] > -np.inf else walk.part_of

    def _heat(self, graph: Graph) -> float:
        """How much more a move changes on a coarse level than on the graph itself."""
        if graph is self._graph or not len(graph.weights):
            return 1.0
        return max(1.0, float(np.abs(graph.weights).mean() / np.abs(self._graph.weights).mean()))

    def _rules(self, graph: Graph, pin: Ints, sweeps: int) -> Rules:
        """Clusters seldom fit the sizes exactly, so on a coarse level a part may miss them by a mean cluster."""
        form, leeway = self._form, math.ceil(graph.size.mean()) - 1
        least, most, barred = np.zeros((3, padded(form.parts)), np.float32)
        least[: form.parts], most[: form.parts], barred[form.parts :] = form.least - leeway, form.most + leeway, -np.inf
        # However short the anneal, its penalty can grow a millionfold.
        return Rules(pin != FREE, least, most, barred, form.sizes_matter, max(_PENALTY_STEP, 1e6 ** (1 / sweeps)))


def _by_cluster(marks: NDArray[Any], cluster_of: Ints) -> NDArray[Any]:
    """The mark of one vertex of each cluster."""
    chosen = np.empty(cluster_of.max() + 1, marks.dtype)
    chosen[cluster_of] = marks
    return chosen
