"""The Gurobi back end."""

from typing import cast

import gurobipy
import numpy as np
from gurobipy import GRB

from mmbp.engine.context import Context, LicenceLimitError
from mmbp.problem.arrays import Floats
from mmbp.problem.instance import Instance
from mmbp.solvers.milp.driver import Link, drive, probe_size
from mmbp.solvers.milp.program import Program


def solve(instance: Instance, context: Context, /, *, formulation: str = "paper") -> None:
    """Solve the formulation with Gurobi."""
    try:
        with gurobipy.Model() as probe:
            probe.Params.OutputFlag, probe.Params.Threads = 0, 1
            probe.addMVar(probe_size(instance))
            probe.optimize()
        drive(_optimise, instance, context, formulation)
    except gurobipy.GurobiError as error:
        if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
            raise LicenceLimitError("the model is larger than this Gurobi licence allows") from error
        if error.errno == GRB.Error.OUT_OF_MEMORY:
            raise MemoryError from error
        raise


def _optimise(program: Program, link: Link) -> None:
    with gurobipy.Model() as model:
        x = _load(model, program)[: link.x_count]
        link.context.model_built()
        model.Params.MIPGap = model.Params.MIPGapAbs = 0
        model.Params.IntFeasTol = model.Params.FeasibilityTol = link.tolerance
        model.Params.Seed = link.seed
        model.Params.Threads = link.threads
        model.Params.TimeLimit = link.context.time_left()

        def on_progress(_: gurobipy.Model, where: int) -> None:
            if where == GRB.Callback.MIPSOL:
                link.offer(model.cbGetSolution(x))
            elif where == GRB.Callback.MIP:
                link.offer_bound(model.cbGet(GRB.Callback.MIP_OBJBND))
            if link.should_stop():
                model.terminate()

        model.optimize(on_progress)

        if model.Status not in (GRB.OPTIMAL, GRB.TIME_LIMIT, GRB.INTERRUPTED):
            raise RuntimeError(f"Gurobi ended with the status {model.Status}")
        if model.SolCount:
            link.offer(x.X)
        link.offer_bound(getattr(model, "ObjBound", np.inf), final=True)


def _load(model: gurobipy.Model, program: Program) -> gurobipy.MVar:
    kinds = np.where(program.integer, GRB.INTEGER, GRB.CONTINUOUS)
    columns = model.addMVar(len(kinds), lb=program.lower, ub=program.upper, obj=program.objective, vtype=kinds)
    model.addMConstr(cast(Floats, program.matrix), columns, np.array(program.senses), program.right)
    model.ModelSense = GRB.MAXIMIZE
    if program.start is not None:
        columns.setAttr("Start", program.start)
    model.update()
    return columns
