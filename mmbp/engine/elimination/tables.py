"""The dynamic programme for one weight and any sizes: forwards for the best cut, backwards for its edges."""

from typing import NamedTuple

import numpy as np

from mmbp.engine.bounds.objective import ROUNDOFF, Objective
from mmbp.engine.elimination.buckets import Buckets
from mmbp.engine.kernels.compiled import inner_kernel, kernel
from mmbp.problem.arrays import Floats, Ints

BYTES_AN_ENTRY = 20


class Tables(NamedTuple):
    """For each step and context: the most that the step and those under it can add, and how much more the side 1 of its
    vertex adds than the side 0. `places` is room to work in."""

    best: Floats
    preference: Floats
    places: Ints


def make_tables(buckets: Buckets) -> Tables:
    best, preference = np.zeros((2, buckets.table[-1]))
    return Tables(best, preference, np.zeros(np.diff(buckets.table).max(initial=1), np.uint32))


@kernel
def fill(buckets: Buckets, tables: Tables, objective: Objective, core_edges: int, softness: float) -> Objective:
    """Fill the tables, and return the objective on the core's edges that equals the best way to go on from there.

    A preference smaller than `softness` is rounded off, upwards, which makes the result smooth in the weights.
    """
    weights = objective.weights
    for step in range(len(buckets.vertex)):
        first, entries = buckets.table[step], buckets.table[step + 1] - buckets.table[step]
        best, preference = tables.best[first : first + entries], tables.preference[first : first + entries]
        half = max(1, entries // 2)  # turning all sides changes nothing, so the other half is a mirror image
        on_0, on_1 = best[:half], preference[:half]
        add_edges(buckets, step, weights, on_0, on_1)
        for place in range(buckets.children.start[step], buckets.children.start[step + 1]):
            child = buckets.children.item[place]
            index_child(buckets, child, tables.places[:half])
            below = tables.best[buckets.table[child] :]
            for context in range(half):
                on_0[context] += below[tables.places[context]]
                on_1[context] += below[tables.places[context] + np.uint32(1)]
        for context in range(half):
            lead = on_1[context] - on_0[context]
            rounding = (softness - abs(lead)) ** 2 / (4 * softness) if abs(lead) < softness else 0.0
            best[context], preference[context] = max(on_0[context], on_1[context]) + rounding, lead
        for context in range(entries - half):
            best[entries - 1 - context], preference[entries - 1 - context] = best[context], -preference[context]
    return _on_core(buckets, tables, objective, core_edges)


@inner_kernel
def add_edges(buckets: Buckets, step: int, weights: Floats, on_0: Floats, on_1: Floats) -> None:
    """Set, for the first contexts, the weight of the step's edges that are cut with its vertex on each side."""
    edges, total, known = buckets.edges, 0.0, 1
    on_0[0] = 0
    for place in range(edges.start[step], edges.start[step + 1]):
        total += weights[edges.item[place]]
    while known < len(on_0):
        weight, upper = 0.0, on_0[known:]
        for place in range(edges.start[step], edges.start[step + 1]):
            if 1 << edges.bit[place] == known:
                weight = weights[edges.item[place]]
        for context in range(known):
            upper[context] = on_0[context] + weight
        known *= 2
    for context in range(len(on_0)):
        on_1[context] = total - on_0[context]


@inner_kernel
def index_child(buckets: Buckets, child: int, index: Ints) -> None:
    """Set the child's context for the parent's first contexts, with the parent's vertex, its lowest bit, on side 0."""
    scopes, known = buckets.scopes, 1
    place = scopes.start[child] + 1
    index[0] = 0
    while known < len(index):
        bit, upper = 0, index[known:]
        if place < scopes.start[child + 1] and 1 << scopes.bit[place] == known:
            bit = 1 << (place - scopes.start[child])
            place += 1
        for context in range(known):
            upper[context] = index[context] + bit
        known *= 2


@inner_kernel
def child_context(buckets: Buckets, child: int, context: int) -> int:
    """The same for one context."""
    first, found = buckets.scopes.start[child], 0
    for place in range(first + 1, buckets.scopes.start[child + 1]):
        found |= (context >> buckets.scopes.bit[place] & 1) << (place - first)
    return found


@kernel
def _on_core(buckets: Buckets, tables: Tables, objective: Objective, core_edges: int) -> Objective:
    weights, constant, magnitude = np.zeros(core_edges), objective.constant, abs(objective.constant)
    for edge in range(len(buckets.kept_edges)):
        weights[edge] = objective.weights[buckets.kept_edges[edge]]
    for root in range(len(buckets.roots)):
        step, pairs = buckets.roots[root], buckets.root_pairs[root]
        best = tables.best[buckets.table[step] : buckets.table[step + 1]]
        constant += best[0]
        if len(best) == 4:
            weights[pairs[2]] += best[1] - best[0]
        elif len(best) == 8:  # moving one vertex away from the others cuts the two pairs that it is in
            all_pairs = (best[1] + best[2] + best[4] - 3 * best[0]) / 2
            for bit in range(3):
                weights[pairs[bit]] += all_pairs - (best[1 << bit] - best[0])
    for weight in objective.weights:
        magnitude += abs(weight)
    terms = len(objective.weights) + 16 * len(buckets.vertex) + 2
    return Objective(weights, constant + 8 * ROUNDOFF * terms * magnitude)


@kernel
def trace_cut(buckets: Buckets, tables: Tables, core_cut: Floats, edges: int, softness: float) -> Floats:
    """How far each edge is cut, given that for the core: the gradient of `fill`. It overwrites `tables.best`."""
    cut, chance = np.zeros(edges), tables.best
    for entry in range(len(chance)):
        chance[entry] = 0
    for edge in range(len(buckets.kept_edges)):
        cut[buckets.kept_edges[edge]] = core_cut[edge]
    for root in range(len(buckets.roots)):
        step, pairs = buckets.roots[root], buckets.root_pairs[root]
        own = chance[buckets.table[step] : buckets.table[step + 1]]
        own[0] = 1
        if len(own) == 4:
            own[0], own[1] = 1 - core_cut[pairs[2]], core_cut[pairs[2]]
        elif len(own) == 8:
            split = (core_cut[pairs[0]] + core_cut[pairs[1]] + core_cut[pairs[2]]) / 2
            own[0] = 1 - split
            for bit in range(3):
                own[1 << bit] = split - core_cut[pairs[bit]]
    for step in range(len(buckets.vertex) - 1, -1, -1):
        first = buckets.table[step]
        for context in range(buckets.table[step + 1] - first):
            if chance[first + context] == 0:
                continue
            on_1 = chance[first + context] * min(1.0, max(0.0, 0.5 + tables.preference[first + context] / softness / 2))
            on_0 = chance[first + context] - on_1
            for place in range(buckets.edges.start[step], buckets.edges.start[step + 1]):
                cut[buckets.edges.item[place]] += on_0 if context >> buckets.edges.bit[place] & 1 else on_1
            for place in range(buckets.children.start[step], buckets.children.start[step + 1]):
                child = buckets.children.item[place]
                entry = buckets.table[child] + child_context(buckets, child, context)
                chance[entry] += on_0
                chance[entry + 1] += on_1
    return cut


@kernel
def complete(buckets: Buckets, tables: Tables, side: Ints, context: Ints) -> None:
    """Give each eliminated vertex the side that it prefers, given the core's, and note each step's context."""
    scopes = buckets.scopes
    for step in range(len(buckets.vertex) - 1, -1, -1):
        context[step] = 0
        for place in range(scopes.start[step], scopes.start[step + 1]):
            context[step] |= np.int64(side[scopes.item[place]]) << (place - scopes.start[step])
        side[buckets.vertex[step]] = tables.preference[buckets.table[step] + context[step]] > 0
