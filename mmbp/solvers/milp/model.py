"""The paper's model (1)-(7)."""

import numpy as np
import pyomo.environ as pyo
from pyomo.core.expr import LinearExpression, MonomialTermExpression

from mmbp.problem.arrays import Ints
from mmbp.problem.instance import Instance


def build_model(instance: Instance, unit: int) -> pyo.ConcreteModel:
    """The model with the weights divided by `unit`. Vertices, edges and coordinates count from 0.

    x[i] tells the half of vertex i, y[e] whether edge e is cut, and U is the smallest sum. The paper assumes
    an even order and no negative weight; the model departs from it only where an instance does.
    """
    n, ends = instance.n, instance.edges.tolist()
    negative = np.flatnonzero((instance.weights < 0).any(axis=1)).tolist()

    model = pyo.ConcreteModel(name="mmbp")
    V, E, K = range(n), range(instance.m), range(instance.dimension)
    x = model.x = pyo.Var(V, domain=pyo.Binary)  # (6)
    y = model.y = pyo.Var(E, domain=pyo.Binary)  # (6)
    U = model.U = pyo.Var(domain=pyo.Reals if negative else pyo.NonNegativeReals)  # (7)

    def in_half(e: int) -> object:
        i, j = ends[e]
        return x[i] + x[j]

    def apart(e: int, sign: int) -> object:
        i, j = ends[e]
        return sign * (x[i] - x[j])

    def cut_weight(coordinate: int) -> object:
        return _weighted_sum(instance.weights[:, coordinate], unit, y)

    model.value = pyo.Objective(expr=U, sense=pyo.maximize)  # (1)
    model.smallest = pyo.Constraint(K, rule=lambda _, c: cut_weight(c) - U >= 0)  # (2)
    model.one_inside = pyo.Constraint(E, rule=lambda _, e: in_half(e) - y[e] >= 0)  # (3)
    model.one_outside = pyo.Constraint(E, rule=lambda _, e: in_half(e) + y[e] <= 2)  # (4)
    size = pyo.quicksum(x.values())
    model.balance = pyo.Constraint(expr=(n // 2, size, n // 2 + 1) if n % 2 else size == n // 2)  # (5)

    # (3) and (4) only keep y down, which is no restraint on an edge that costs.
    model.counted = pyo.Constraint(negative, (1, -1), rule=lambda _, e, sign: y[e] - apart(e, sign) >= 0)
    return model


def _weighted_sum(weights: Ints, unit: int, y: pyo.Var) -> LinearExpression:
    # Spelt out, since Pyomo's operators are several times slower on millions of terms.
    terms = zip((weights / float(unit)).tolist(), y.values(), strict=True)
    return LinearExpression([MonomialTermExpression(term) for term in terms])
