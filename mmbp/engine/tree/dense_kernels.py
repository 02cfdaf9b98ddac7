"""One node of the tree: relax it, try to finish it with the decoder, or split it."""

from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.matrix import dual_matrix, firmness_of, merge, multipliers_of
from mmbp.engine.bounds.mix import mixed, reweigh
from mmbp.engine.bounds.relaxation import Groups, Mix, Multipliers, Relaxation
from mmbp.engine.bounds.vectors import descend, fractional_cut
from mmbp.engine.kernels.compiled import kernel, vector_kernel
from mmbp.engine.tree.decoder import Charges, Frontier, decode, make_frontier, no_charges, read_signs
from mmbp.engine.tree.factor import ORDERING_BALANCE, decoding_order, factorise
from mmbp.problem.arrays import Floats, Ints

SHIFT, REACH = range(2)
_SWEEPS = np.int64(10)  # a plain number would have its own version of `descend` compiled
_LARGEST_HANDOVER = 10_000_000  # keeps a frontier under a gigabyte


class Node(NamedTuple):
    groups: Groups
    mix: Mix


class Visit(NamedTuple):
    """What the last node of `explore` was shown by, if its bound is finite, and how it was split, if it was."""

    multipliers: Multipliers
    order: Ints
    split: tuple[int, int, float]


class Worker(NamedTuple):
    """What one thread keeps between nodes.

    `tuning` adapts as it goes: SHIFT is added to the diagonal to make it definite, and REACH is the largest
    gap that the decoder tends to close within `handover` of its nodes. Neither bears on correctness.
    """

    exact: Ints  # the weights, a row a coordinate
    offsets: Ints
    frontier: Frontier
    charges: Charges  # none
    handover: int
    tuning: Floats
    best: Ints  # one number: the value to beat
    best_sign: Floats


def make_worker(relaxation: Relaxation, exact: Ints, offsets: Ints, handover: int) -> Worker:
    handover = min(handover, _LARGEST_HANDOVER)
    frontier = make_frontier(relaxation.skeleton.n, handover // 4 + 1)
    return Worker(
        exact,
        offsets,
        frontier,
        no_charges(relaxation.skeleton.n),
        handover,
        np.array([0.02, 10.0]),
        np.zeros(1, np.int64),
        np.ones(relaxation.skeleton.n),
    )


@kernel
def explore(
    relaxation: Relaxation, worker: Worker, start: Node, nodes: int, confirm: bool
) -> tuple[list[Node], float, Visit]:
    """Search depth first through at most so many nodes. Returns the open ones, and a bound on `start`.

    Unless `confirm` asks for it, that bound is infinite where it would finish nothing.
    """
    stack, bound, split = [start], np.inf, (0, 0, 0.0)
    multipliers, order = _nothing_shown()
    for visit in range(nodes):
        if not stack:
            break
        node = stack.pop()
        finished, proven, firmness, multipliers, order = _examine(relaxation, worker, node, confirm and visit == 0)
        if visit == 0:
            bound = proven
        if not finished:
            kept, joined, likely = split = _branching_pair(firmness, node.groups.vectors)
            stack.append(_join(node, len(firmness), kept, joined, -likely))
            stack.append(_join(node, len(firmness), kept, joined, likely))
    return stack, bound, Visit(multipliers, order, split)


@kernel
def _nothing_shown() -> tuple[Multipliers, Ints]:
    return Multipliers(np.empty(0), 0.0, 0.0, 0.0, 0), np.empty(0, np.int64)


@kernel
def _examine(
    relaxation: Relaxation, worker: Worker, node: Node, confirm: bool
) -> tuple[bool, float, Floats, Multipliers, Ints]:
    """Whether the node holds nothing better any more, its bound, how firmly each group is held, and what shows it."""
    multipliers, order = _nothing_shown()
    merged = merge(relaxation.skeleton, node.groups, mixed(relaxation, node.mix))
    if len(node.mix.shares) > 1:
        descend(merged, node.groups.vectors, int(_SWEEPS // 2))
        reweigh(relaxation, node.mix, fractional_cut(relaxation.skeleton, node.groups))
        merged = merge(relaxation.skeleton, node.groups, mixed(relaxation, node.mix))
    diagonal = descend(merged, node.groups.vectors, int(_SWEEPS))
    firmness = firmness_of(merged, node.groups.vectors, diagonal)
    largest, rest, estimate = 0.0, 0.0, merged.constant
    for i in range(len(diagonal)):
        largest, rest = max(largest, abs(merged.size[i])), rest + abs(merged.size[i])
        estimate += merged.scale * diagonal[i] / 4
    if 2 * largest - rest > merged.slack:  # one group outweighs all others, so nothing balances
        return True, -np.inf, firmness, multipliers, order
    if len(diagonal) == 1:
        _try_answer(relaxation, worker, node, np.ones(1))
        return True, -np.inf, firmness, multipliers, order

    tuning, target = worker.tuning, (worker.best[0] + relaxation.granule) / relaxation.unit
    gap = (estimate - target) / merged.scale
    small = 2.0 ** len(diagonal) <= worker.handover
    hopeful = small or gap < tuning[REACH]
    if not (hopeful or confirm):
        return False, np.inf, firmness, multipliers, order
    shift = tuning[SHIFT]
    for _ in range(40):
        matrix, bound = dual_matrix(merged, node.groups.vectors, diagonal, shift, ORDERING_BALANCE)
        order = decoding_order(matrix)
        factor = factorise(matrix, order)
        if len(factor):
            break
        shift *= 2
    tuning[SHIFT] = max(1e-3, tuning[SHIFT] * (0.985 if shift == tuning[SHIFT] else 1.2))
    if not len(factor):
        return False, np.inf, firmness, multipliers, order
    multipliers = multipliers_of(merged, node.groups.vectors, matrix, ORDERING_BALANCE)
    if not hopeful:
        return bound < target, bound, firmness, multipliers, order

    found = decode(factor, worker.charges, 4 * (bound - target) / merged.scale, worker.frontier, worker.handover)
    if found < 0 or (not small and found * len(relaxation.skeleton.tails) > 8 * worker.handover):
        tuning[REACH] = max(0.9 * min(tuning[REACH], gap), 0.01)
        return False, bound, firmness, multipliers, order
    tuning[REACH] = min(1.01 * tuning[REACH], 1e6)
    signs, by_group = np.empty(len(order)), np.empty(len(order))
    for index in range(found):
        read_signs(worker.frontier, index, signs)
        for place in range(len(order)):
            by_group[order[place]] = signs[place]
        _try_answer(relaxation, worker, node, by_group)
    return True, bound, firmness, multipliers, order


@vector_kernel
def _try_answer(relaxation: Relaxation, worker: Worker, node: Node, by_group: Floats) -> None:
    """Evaluate in integers, and keep it if it is balanced and better."""
    sign, imbalance = np.empty(relaxation.skeleton.n), 0.0
    for v in range(relaxation.skeleton.n):
        sign[v] = node.groups.sign[v] * by_group[node.groups.group[v]]
        imbalance += sign[v] * relaxation.skeleton.size[v]
    if abs(imbalance) > relaxation.skeleton.slack:
        return
    cut = np.empty(len(relaxation.skeleton.tails), np.int64)
    for edge in range(len(cut)):
        cut[edge] = -1 if sign[relaxation.skeleton.tails[edge]] != sign[relaxation.skeleton.heads[edge]] else 0
    value = np.iinfo(np.int64).max
    for axis in range(len(worker.exact)):
        row, amount = worker.exact[axis], worker.offsets[axis]
        for edge in range(len(cut)):
            amount += row[edge] & cut[edge]
        if amount <= worker.best[0]:
            return
        value = min(value, amount)
    worker.best[0] = value
    for v in range(relaxation.skeleton.n):
        worker.best_sign[v] = sign[v]


@kernel
def _branching_pair(firmness: Floats, vectors: Floats) -> tuple[int, int, float]:
    """Two groups that the relaxation holds firmly yet leaves open between them, and their likelier relation."""
    first = 0
    for i in range(len(firmness)):
        if firmness[i] > firmness[first]:
            first = i
    second, highest, sign = int(first == 0), -np.inf, 1.0
    for i in range(len(firmness)):
        agreement = 0.0
        for lane in range(vectors.shape[1]):
            agreement += vectors[first, lane] * vectors[i, lane]
        score = firmness[i] * (1 - 0.65 * agreement**2)
        if i != first and score > highest:
            second, highest, sign = i, score, 1.0 if agreement >= 0 else -1.0
    return min(first, second), max(first, second), sign


@kernel
def _join(node: Node, count: int, kept: int, joined: int, sign: float) -> Node:
    """The child in which group `joined` has `sign` times the side of `kept`. The last group takes its number."""
    mix = Mix(node.mix.shares.copy(), node.mix.last_move.copy(), node.mix.step.copy())
    child = Groups(node.groups.group.copy(), node.groups.sign.copy(), node.groups.vectors.copy())
    for v in range(len(node.groups.group)):
        if node.groups.group[v] == joined:
            child.group[v] = kept
            child.sign[v] *= sign
        elif node.groups.group[v] == count - 1:
            child.group[v] = joined
    for lane in range(node.groups.vectors.shape[1]):
        child.vectors[joined, lane] = node.groups.vectors[count - 1, lane]
        child.vectors[count - 1, lane] = 0
    return Node(child, mix)
