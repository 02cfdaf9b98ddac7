"""`formulation=cycles`: the paper's model with odd-cycle inequalities, one vertex fixed and a warm start."""

from itertools import pairwise

import pyomo.environ as pyo

from mmbp.engine.bounds.cycles import Cycles
from mmbp.engine.context import Context
from mmbp.engine.methods import Methods
from mmbp.problem.instance import Instance


def find_cycles(instance: Instance, context: Context) -> Cycles:
    """Search for a start, then separate inequalities until the linear bound stalls."""
    methods = Methods(instance, context)
    methods.deepen_search()
    return methods.bound_by_cycles(linear=True)


def add_cycles(model: pyo.ConcreteModel, cycles: Cycles) -> None:
    edges, signs = cycles.matrix.indices.tolist(), cycles.matrix.data.tolist()
    model.cycles = pyo.ConstraintList()
    for (first, last), right in zip(pairwise(cycles.matrix.indptr), cycles.right.tolist(), strict=True):
        model.cycles.add(pyo.quicksum(signs[at] * model.y[edges[at]] for at in range(first, last)) <= right)
    model.y.domain = pyo.UnitInterval  # whole x make the best y whole
    model.x[0].fix(1)
