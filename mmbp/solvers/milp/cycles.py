"""`formulation=cycles`: the paper's model with odd-cycle inequalities, one vertex fixed and a warm start."""

from itertools import pairwise

import pyomo.environ as pyo

from mmbp.problem.instance import Instance
from mmbp.solvers.bounds.pool import Pool
from mmbp.solvers.context import Context
from mmbp.solvers.methods import Methods


def find_cycles(instance: Instance, context: Context) -> Pool:
    """Search for a start, then separate inequalities until the linear bound stalls."""
    methods = Methods(instance, context)
    methods.deepen_search()
    return methods.bound_by_cycles(linear=True)


def add_cycles(model: pyo.ConcreteModel, pool: Pool) -> None:
    edges, signs = pool.matrix.indices.tolist(), pool.matrix.data.tolist()
    model.cycles = pyo.ConstraintList()
    for (first, last), right in zip(pairwise(pool.matrix.indptr), pool.right.tolist(), strict=True):
        model.cycles.add(pyo.quicksum(signs[at] * model.y[edges[at]] for at in range(first, last)) <= right)
    model.y.domain = pyo.UnitInterval  # whole x make the best y whole
    model.x[0].fix(1)
