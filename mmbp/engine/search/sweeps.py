"""The annealer's compiled inner loop: Metropolis sweeps over single flips.

The smallest of the k sums is smoothed as the maximum over a level U of U - sum(max(0, U - sum_l)^2) / 2 tau.
`shortfall` holds U - sum_l; its positive part over tau is the gradient, a point of the simplex.

Balance is a quadratic penalty that grows while no balanced state is met, plus a linear tilt that leans against
a lasting imbalance. Where the sizes have room, the two act only on what lies beyond it.

The common weight is taken off every pair. That changes all balanced answers by the same amount,
and keeps a heavy one from acting as a penalty of its own, which would freeze the chain.
"""

from typing import NamedTuple

import numpy as np

from mmbp.engine.kernels.compiled import inner_kernel, kernel
from mmbp.engine.kernels.lanes import LANES, exceeds, filled, larger, largest, load, store, total
from mmbp.engine.search.graph import Graph
from mmbp.problem.arrays import Floats, Ints

BEST, TILT, PENALTY, JOURNAL_LENGTH = range(4)

LIGHTEST_PENALTY, HEAVIEST_PENALTY = np.float32(0.02), np.float32(1000)  # in temperatures
PENALTY_STEP = np.float32(1.05)
TILT_RATE = np.float32(0.02)


class Walk(NamedTuple):
    """A chain's state. Flipping v adds `spin[v] * field[v]` to `sums`.

    `journal` lists the flips since the best state, so that saving a new best costs no more than they did.
    """

    spin: Floats
    field: Floats
    sums: Floats
    best_spin: Floats
    journal: Ints
    registers: Floats


@kernel
def fields(graph: Graph, spin: Floats) -> Floats:
    field = np.zeros((len(spin), graph.weights.shape[1]), np.float32)
    for v in range(len(spin)):
        _spread(graph.start, graph.neighbour, graph.weights, field, v, spin[v])
    return field


@inner_kernel
def _spread(start: Ints, neighbour: Ints, weights: Floats, field: Floats, v: int, change: float) -> None:
    """Update the fields of the neighbours of v after a change in its spin."""
    width = np.uint64(weights.shape[1])
    if width == 1:
        for arc in range(start[v], start[v + 1]):
            field[neighbour[arc], 0] += change * weights[arc, 0]
    elif width == LANES:
        for arc in range(start[v], start[v + 1]):
            target = neighbour[arc] * LANES
            store(field, target, load(field, target) + load(weights, arc * width) * change)
    else:
        for arc in range(start[v], start[v + 1]):
            target, source = np.int64(neighbour[arc] * width), np.int64(arc * width)
            for lane in range(0, weights.shape[1], LANES):
                store(field, target + lane, load(field, target + lane) + load(weights, source + lane) * change)


@inner_kernel
def _level(shortfall: Floats, gradient: Floats, tau: float) -> float:
    """Move U by one Newton step towards its best place, refresh the gradient, and return the move."""
    excess, active, worst = filled(0), filled(0), filled(-np.inf)
    for lane in range(0, len(shortfall), LANES):
        short = load(shortfall, lane)
        excess += larger(short, 0)
        active += exceeds(short, 0)
        worst = larger(worst, short)
    count = total(active)
    move: float = (tau - total(excess)) / count if count > 0 else tau - largest(worst)
    excess = filled(0)
    for lane in range(0, len(shortfall), LANES):
        short = load(shortfall, lane) + move
        store(shortfall, lane, short)
        excess += larger(short, 1e-20)
    norm = np.float32(1) / total(excess)
    for lane in range(0, len(shortfall), LANES):
        store(gradient, lane, larger(load(shortfall, lane), 0) * norm)
    return move


@kernel
def sweep(
    graph: Graph, walk: Walk, temperatures: Floats, taus: Floats, noise: Floats, offsets: Ints, slack: int
) -> None:
    """One sweep for each temperature. `noise` holds exponential variates, read from that sweep's offset."""
    start, neighbour, weights, size, common = graph
    spin, field, sums, best_spin, journal, registers = walk
    n, width = field.shape
    shortfall, gradient, changes, moved = np.zeros((4, width), np.float32)
    best, tilt, penalty = registers[BEST], np.float32(registers[TILT]), np.float32(registers[PENALTY])
    written = int(registers[JOURNAL_LENGTH])
    imbalance = np.float32(0)
    for v in range(n):
        imbalance += spin[v] * size[v]
    level, room, has_room = np.inf, np.float32(slack), slack > 1
    for axis in range(width):
        level = min(level, sums[axis])

    for step in range(len(temperatures)):
        temperature, tau, draws = temperatures[step], taus[step], noise[offsets[step] :]
        curvature = np.float32(0.5) / tau
        if width > 1:
            for axis in range(width):
                shortfall[axis] = level - sums[axis]
            for _ in range(2):
                level += _level(shortfall, gradient, tau)
        stiffness = penalty * temperature
        lean = tilt / stiffness
        balanced = bool(abs(imbalance) <= slack)
        for v in range(n):
            sign = spin[v]
            rest = size[v] * (imbalance - sign * size[v])
            # The gain that the flip must reach: the Metropolis threshold plus the cost in balance.
            if has_room:
                now, then = _beyond(imbalance + lean, room), _beyond(imbalance + lean - (sign + sign) * size[v], room)
                needed = np.float32(0.25) * stiffness * (then - now) * (then + now) - temperature * draws[v]
            else:
                needed = -sign * (stiffness * rest + tilt * size[v]) - temperature * draws[v]
            if width == 1:
                gain = sign * (field[v, 0] - common[0] * rest)
                if gain < needed:
                    continue
                level += gain
            else:
                row = v * width
                linear = filled(0)
                for lane in range(0, width, LANES):
                    change = (load(field, row + lane) - load(common, lane) * rest) * sign
                    store(changes, lane, change)
                    linear += load(gradient, lane) * change
                gain = total(linear)
                if gain < needed:  # the smoothed minimum is concave, so its tangent can only flatter
                    continue
                loss = filled(0)
                for lane in range(0, width, LANES):
                    short = load(shortfall, lane)
                    before, after = larger(short, 0), larger(short + gain - load(changes, lane), 0)
                    loss += after * after - before * before
                if gain - curvature * total(loss) < needed:
                    continue
                for lane in range(0, width, LANES):
                    change = load(changes, lane)
                    store(moved, lane, load(moved, lane) + change)
                    store(shortfall, lane, load(shortfall, lane) + gain - change)
                level += gain
                level += _level(shortfall, gradient, tau)
            spin[v] = -sign
            _spread(start, neighbour, weights, field, v, -(sign + sign))
            imbalance -= (sign + sign) * size[v]
            journal[min(written, n)] = v
            written += 1
            if abs(imbalance) <= slack:
                balanced = True
                value = level
                if width > 1:
                    worst = filled(-np.inf)
                    for lane in range(0, width, LANES):
                        worst = larger(worst, load(shortfall, lane))
                    value -= largest(worst)
                if value > best:
                    _save(spin, best_spin, journal, written)
                    best, written = value, 0
        if width == 1:
            sums[0] = level
        else:
            for axis in range(width):
                sums[axis] += moved[axis]
                moved[axis] = 0
        tilt += TILT_RATE * stiffness * (_beyond(imbalance + lean, room) - lean if has_room else imbalance)
        penalty = max(LIGHTEST_PENALTY, penalty / PENALTY_STEP) if balanced else penalty * PENALTY_STEP
        penalty = min(penalty, HEAVIEST_PENALTY)
    registers[BEST], registers[TILT], registers[PENALTY], registers[JOURNAL_LENGTH] = (
        best,
        tilt,
        penalty,
        written,
    )


@inner_kernel
def _beyond(amount: np.float32, room: np.float32) -> np.float32:
    return amount - min(max(amount, -room), room)


@inner_kernel
def _save(spin: Floats, best_spin: Floats, journal: Ints, written: int) -> None:
    if written > len(spin):
        for v in range(len(spin)):
            best_spin[v] = spin[v]
    else:
        for entry in range(written):
            best_spin[journal[entry]] = spin[journal[entry]]
