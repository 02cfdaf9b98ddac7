"""The compiled inner loop: heat-bath sweeps, in which a vertex draws its part from among all.

Each part's score gets Gumbel noise and the highest wins, which draws from the Boltzmann distribution with no
exponential. The k sums count through the gradient of their soft minimum, and a Metropolis test corrects for its
curvature. The sizes are held as in the sweeps for two parts, by a penalty and a tilt for each part.
"""

import math
from typing import NamedTuple

import numpy as np

from mmbp.engine.kernels.compiled import inner_kernel, kernel
from mmbp.engine.kernels.lanes import LANES, filled, fused, larger, largest, load, store
from mmbp.engine.search.graph import Graph
from mmbp.problem.arrays import Floats, Ints, PartOf, Side

BEST, PENALTY, JOURNAL_LENGTH = range(3)

NOISE_PERIOD = 1 << 16
LIGHTEST_PENALTY, _HEAVIEST_PENALTY = 0.02, 1000.0  # in temperatures
_TILT_RATE = 0.02
_NEGLIGIBLE = 16  # smoothing widths above the smallest sum


class Rules(NamedTuple):
    """What a chain must keep to. Arrays over the parts are padded to whole lanes."""

    held: Side  # by vertex: it does not move
    least: Floats
    most: Floats
    barred: Floats  # minus infinity on the padding
    sizes_matter: bool
    penalty_step: float


class Walk(NamedTuple):
    """A chain's state. `field[v, l, p]` is the weight in coordinate l of the edges from v into part p.

    `journal` lists the moves since the best state, so that saving a new best costs no more than they did.
    """

    part_of: PartOf
    field: Floats
    sums: Floats
    sizes: Floats
    tilts: Floats
    best_part_of: PartOf
    journal: Ints
    registers: Floats


@kernel
def fill_field(graph: Graph, part_of: PartOf, field: Floats) -> None:
    for v in range(len(part_of)):
        for arc in range(graph.start[v], graph.start[v + 1]):
            for axis in range(field.shape[1]):
                field[v, axis, part_of[graph.neighbour[arc]]] += graph.weights[arc, axis]


@kernel
def sweep(
    graph: Graph, rules: Rules, walk: Walk, temperatures: Floats, taus: Floats, noise: Floats, offsets: Ints
) -> None:
    """One sweep for each temperature. `noise` holds Gumbel variates, read from that sweep's offset."""
    size, common = graph.size, graph.common
    held, least, most, barred, sizes_matter, penalty_step = rules
    part_of, field, sums, sizes, tilts, best_part_of, journal, registers = walk
    n, k, width = field.shape
    scores, leans = np.zeros(width, np.float32), np.zeros(width, np.float32)
    gradient, trial_gradient, trial = np.ones(k, np.float32), np.ones(k, np.float32), np.zeros(k)
    units = np.zeros((width, width), np.float32)
    for part in range(width):
        units[part, part] = 1
    best, penalty, written = registers[BEST], registers[PENALTY], int(registers[JOURNAL_LENGTH])

    for step in range(len(temperatures)):
        temperature, tau, offset = temperatures[step], taus[step], offsets[step]
        smoothed = _soft_minimum(sums, tau, gradient)
        shared = _dot(gradient, common)
        stiffness, misfits = np.float32(penalty * temperature), 0
        for part in range(width):
            leans[part] = tilts[part] / stiffness
            misfits += _misfits(rules, sizes, part)
        was_allowed = misfits == 0
        for v in range(n):
            if held[v]:
                continue
            own, drawn, highest = int(np.int64(part_of[v])), (offset + v * width) & (NOISE_PERIOD - 1), filled(-np.inf)
            for lane in range(0, width, LANES):
                score = fused(load(noise, drawn + lane), temperature, load(barred, lane))
                if k == 1:
                    score -= load(field, v * width + lane)
                else:
                    for axis in range(k):
                        score = fused(load(field, (v * k + axis) * width + lane), -gradient[axis], score)
                if sizes_matter:
                    others = load(sizes, lane) - load(units, own * width + lane) * size[v]
                    over = others + load(leans, lane) - load(most, lane)
                    under = load(least, lane) - others - load(leans, lane)
                    before = larger(larger(over, under), 0)
                    after = larger(larger(over + size[v], under - size[v]), 0)
                    score += others * (shared * size[v]) - (after - before) * (after + before) * (0.5 * stiffness)
                store(scores, lane, score)
                highest = larger(highest, score)
            top = largest(highest)
            if not scores[own] < top:
                continue
            target = 0
            for part in range(width):
                target = max(target, part * (scores[part] == top))

            new_pairs = size[v] * (sizes[target] - sizes[own] + size[v])
            if k == 1:
                sums[0] += field[v, 0, own] - field[v, 0, target] + common[0] * new_pairs
                value = sums[0]
            else:
                tangent, value = smoothed, np.inf
                for axis in range(k):
                    change = field[v, axis, own] - field[v, axis, target] + common[axis] * new_pairs
                    trial[axis] = sums[axis] + change
                    tangent += gradient[axis] * change
                    value = min(value, trial[axis])
                reached = _soft_minimum(trial, tau, trial_gradient)
                if tangent - reached > temperature * math.exp(-noise[drawn + width]):
                    continue
                for axis in range(k):
                    sums[axis], gradient[axis] = trial[axis], trial_gradient[axis]
                smoothed, shared = reached, _dot(gradient, common)

            part_of[v] = target
            _spread(graph, field, units, v, own, target)
            if sizes_matter:
                misfits -= _misfits(rules, sizes, own) + _misfits(rules, sizes, target)
                sizes[own] -= size[v]
                sizes[target] += size[v]
                misfits += _misfits(rules, sizes, own) + _misfits(rules, sizes, target)
            journal[min(written, n)] = v
            written += 1
            if misfits == 0:
                was_allowed = True
                if value > best:
                    _save(part_of, best_part_of, journal, written)
                    best, written = value, 0
        for part in range(width):
            leaning = sizes[part] + leans[part]
            tilts[part] += _TILT_RATE * stiffness * (sizes[part] - min(max(leaning, least[part]), most[part]))
        penalty = penalty / penalty_step if was_allowed else penalty * penalty_step
        penalty = min(max(penalty, LIGHTEST_PENALTY), _HEAVIEST_PENALTY)
    registers[BEST], registers[PENALTY], registers[JOURNAL_LENGTH] = best, penalty, written


@inner_kernel
def _spread(graph: Graph, field: Floats, units: Floats, v: int, former: int, target: int) -> None:
    """Update the fields of the neighbours of v after its move, in the one or two blocks of lanes that change."""
    _, k, width = field.shape
    lane, last = former & -LANES, target & -LANES
    while True:
        change = load(units, target * width + lane) - load(units, former * width + lane)
        if k == 1:
            for arc in range(graph.start[v], graph.start[v + 1]):
                at = np.int64(graph.neighbour[arc]) * width + lane
                store(field, at, fused(change, graph.weights[arc, 0], load(field, at)))
        else:
            for arc in range(graph.start[v], graph.start[v + 1]):
                for axis in range(k):
                    at = (np.int64(graph.neighbour[arc]) * k + axis) * width + lane
                    store(field, at, fused(change, graph.weights[arc, axis], load(field, at)))
        if lane == last:
            return
        lane = last


@inner_kernel
def _soft_minimum(sums: Floats, tau: float, gradient: Floats) -> float:
    """The minimum smoothed over a width of `tau`. Its gradient, a point of the simplex, is written too."""
    lowest, amount = np.inf, np.float32(0)
    for axis in range(len(sums)):
        lowest = min(lowest, sums[axis])
    for axis in range(len(sums)):
        distance = np.float32((sums[axis] - lowest) / tau)
        gradient[axis] = math.exp(-distance) if distance < _NEGLIGIBLE else 0
        amount += gradient[axis]
    for axis in range(len(sums)):
        gradient[axis] /= amount
    return lowest - tau * math.log(amount)


@inner_kernel
def _dot(gradient: Floats, weights: Floats) -> np.float32:
    amount = np.float32(0)
    for axis in range(len(gradient)):
        amount += gradient[axis] * weights[axis]
    return amount


@inner_kernel
def _misfits(rules: Rules, sizes: Floats, part: int) -> int:
    return int((sizes[part] < rules.least[part]) | (sizes[part] > rules.most[part]))


@inner_kernel
def _save(part_of: PartOf, best_part_of: PartOf, journal: Ints, written: int) -> None:
    if written > len(part_of):
        for v in range(len(part_of)):
            best_part_of[v] = part_of[v]
    else:
        for entry in range(written):
            best_part_of[journal[entry]] = part_of[journal[entry]]
