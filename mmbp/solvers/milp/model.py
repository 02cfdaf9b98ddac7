"""The paper's model (1)-(7), and how it changes for the related problems."""

from itertools import pairwise

import numpy as np
import pyomo.environ as pyo
from numpy.typing import ArrayLike
from pyomo.core.expr import LinearExpression, MonomialTermExpression

from mmbp.problem.arrays import Floats, Ints, PartOf
from mmbp.problem.instance import Instance
from mmbp.problem.partition import Partition

_ORDERED_VERTICES = 100  # the rows that order the parts grow with the square of this


def build_model(instance: Instance, unit: int) -> pyo.ConcreteModel:
    """The model with the weights divided by `unit`. Vertices, edges, parts and coordinates count from 0.

    x places the vertices, y[e] tells whether edge e counts, and U is the value. The paper assumes a plain
    bisection, an even order and no negative weight; the model departs from it only where an instance does.
    """
    problem = instance.problem
    negative = np.flatnonzero((instance.weights < 0).any(axis=1)).tolist()

    model = pyo.ConcreteModel(name="mmbp")
    V, E, K = range(instance.n), range(instance.m), range(instance.dimension)
    places = (V,) if problem.parts == 2 else (V, range(problem.parts))
    model.x = pyo.Var(*places, domain=pyo.Binary)  # (6)
    y = model.y = pyo.Var(E, domain=pyo.Binary)  # (6)
    U = model.U = pyo.Var(domain=pyo.Reals if negative else pyo.NonNegativeReals)  # (7)

    def total(coordinate: int) -> object:
        return _weighted_sum(instance.weights[:, coordinate], unit, y)

    # y needs a restraint only on the side to which the objective pushes it, and a negative weight pushes back.
    if problem.minimise:
        model.value = pyo.Objective(expr=U, sense=pyo.minimize)
        model.largest = pyo.Constraint(K, rule=lambda _, c: total(c) - U <= 0)
        held_down, held_up = negative, list(E)
    else:
        model.value = pyo.Objective(expr=U, sense=pyo.maximize)  # (1)
        model.smallest = pyo.Constraint(K, rule=lambda _, c: total(c) - U >= 0)  # (2)
        held_down, held_up = list(E), negative
    (_add_two_parts if problem.parts == 2 else _add_many_parts)(model, instance, held_down, held_up)
    return model


def _add_two_parts(model: pyo.ConcreteModel, instance: Instance, held_down: list[int], held_up: list[int]) -> None:
    """x[i] is 1 where vertex i is in part 0."""
    problem, x, y, (i, j) = instance.problem, model.x, model.y, instance.edges.T.tolist()

    model.one_inside = pyo.Constraint(held_down, rule=lambda _, e: x[i[e]] + x[j[e]] - y[e] >= 0)  # (3)
    if not problem.covers:
        model.one_outside = pyo.Constraint(held_down, rule=lambda _, e: x[i[e]] + x[j[e]] + y[e] <= 2)  # (4)
    # Where any size will do, the row still keeps a vertex without edges in the model.
    model.balance = pyo.Constraint(expr=_within(pyo.quicksum(x.values()), *problem.size_ranges(instance.n)[0]))  # (5)

    if problem.covers:
        model.counted = pyo.Constraint(held_up, (0, 1), rule=lambda _, e, end: y[e] - x[(i, j)[end][e]] >= 0)
    else:
        model.counted = pyo.Constraint(held_up, (1, -1), rule=lambda _, e, sign: y[e] - sign * (x[i[e]] - x[j[e]]) >= 0)
    pins = dict(problem.pins)
    model.pinned = pyo.Constraint(list(pins), rule=lambda _, v: x[v] == int(pins[v] == 0))


def _add_many_parts(model: pyo.ConcreteModel, instance: Instance, held_down: list[int], held_up: list[int]) -> None:
    """x[v, p] is 1 where vertex v is in part p."""
    problem, x, y, (i, j) = instance.problem, model.x, model.y, instance.edges.T.tolist()
    V, P, sizes = range(instance.n), range(problem.parts), problem.size_ranges(instance.n)

    model.one_part = pyo.Constraint(V, rule=lambda _, v: pyo.quicksum(x[v, p] for p in P) == 1)
    model.balance = pyo.Constraint(P, rule=lambda _, p: _within(pyo.quicksum(x[v, p] for v in V), *sizes[p]))
    model.one_outside = pyo.Constraint(held_down, P, rule=lambda _, e, p: x[i[e], p] + x[j[e], p] + y[e] <= 2)
    model.counted = pyo.Constraint(held_up, P, rule=lambda _, e, p: y[e] - x[i[e], p] + x[j[e], p] >= 0)
    model.pinned = pyo.Constraint(list(problem.pins), rule=lambda _, v, p: x[v, p] == 1)

    # Of two interchangeable parts, the later may hold a vertex only if the earlier holds one before it.
    # A Partition numbers its parts in the same way, so each is a feasible start.
    neighbours = [pair for group in problem.interchangeable_parts(instance.n) for pair in pairwise(group)]
    model.in_order = pyo.Constraint(
        V[:_ORDERED_VERTICES],
        neighbours,
        rule=lambda _, v, earlier, later: x[v, later] - pyo.quicksum(x[u, earlier] for u in range(v)) <= 0,
    )


def _within(size: object, least: int, most: int) -> object:
    return size == least if least == most else (least, size, most)


def _weighted_sum(weights: Ints, unit: int, y: pyo.Var) -> LinearExpression:
    # Spelt out, since Pyomo's operators are several times slower on millions of terms.
    terms = zip((weights / float(unit)).tolist(), y.values(), strict=True)
    return LinearExpression([MonomialTermExpression(term) for term in terms])


def count_x(instance: Instance) -> int:
    """How many variables place the vertices."""
    return instance.n if instance.problem.parts == 2 else instance.n * instance.problem.parts


def least_size(instance: Instance) -> int:
    """A number of rows or of columns that the model is sure to reach."""
    rows_an_edge = 1 if instance.problem.covers else instance.problem.parts
    return max(rows_an_edge * instance.m + instance.dimension + 1, count_x(instance) + instance.m + 1)


def to_columns(instance: Instance, answer: Partition, unit: int) -> Floats:
    """The values of x, y and U for an answer."""
    parts, (tails, heads) = instance.problem.parts, answer.part_of[instance.edges].T
    x = answer.side if parts == 2 else (answer.part_of[:, None] == np.arange(parts)).ravel()
    y = (tails == 0) | (heads == 0) if instance.problem.covers else tails != heads
    return np.concatenate([x, y, [answer.value / unit]])


def from_columns(instance: Instance, columns: ArrayLike) -> PartOf:
    """The answer that the values of x stand for. Any further columns are ignored."""
    x = np.asarray(columns)[: count_x(instance)]
    part_of: PartOf = (x < 0.5 if len(x) == instance.n else x.reshape(instance.n, -1).argmax(axis=1)).astype(np.uint8)
    return part_of
