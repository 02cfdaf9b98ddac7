"""The SCIP back end."""

import pyscipopt
from pyscipopt.scip import Expr, ExprCons, Term

from mmbp.engine.context import Context
from mmbp.problem.instance import Instance
from mmbp.solvers.milp.driver import Link, drive
from mmbp.solvers.milp.program import Program

_Event = pyscipopt.SCIP_EVENTTYPE


def solve(instance: Instance, context: Context, /, *, formulation: str = "paper") -> None:
    """Solve the formulation with SCIP."""
    drive(_optimise, instance, context, formulation)


def _optimise(program: Program, link: Link) -> None:
    scip, columns = _load(program)
    link.context.model_built()
    scip.setParams(
        {
            "limits/gap": 0.0,
            "limits/absgap": 0.0,
            "limits/time": min(link.context.time_left(), scip.infinity()),
            "numerics/feastol": link.tolerance,
            "randomization/randomseedshift": link.seed,
            "lp/threads": 1,  # its LP solver is serial, as its search is
            "misc/catchctrlc": False,
        }
    )

    def offer_best() -> None:
        solution = scip.getBestSol()
        link.offer([scip.getSolVal(solution, column) for column in columns[: link.x_count]])

    def on_event(_: pyscipopt.Model, event: pyscipopt.scip.Event) -> None:
        if event.getType() == _Event.BESTSOLFOUND:
            offer_best()
        else:
            link.offer_bound(scip.getDualbound())
        if link.should_stop() and scip.getStage() == pyscipopt.SCIP_STAGE.SOLVING:
            scip.interruptSolve()

    scip.attachEventHandlerCallback(on_event, [_Event.BESTSOLFOUND, _Event.LPSOLVED, _Event.NODESOLVED])
    scip.optimizeNogil()

    if scip.getStatus() not in ("optimal", "timelimit", "userinterrupt"):
        raise RuntimeError(f"SCIP ended with the status {scip.getStatus()!r}")
    if scip.getNSols():
        offer_best()
    link.offer_bound(scip.getDualbound(), final=True)


def _load(program: Program) -> tuple[pyscipopt.Model, list[pyscipopt.Variable]]:
    scip = pyscipopt.Model()
    columns = [
        scip.addVar(vtype="B" if integer else "C", lb=lower, ub=upper, obj=cost)
        for integer, lower, upper, cost in zip(
            program.integer, program.lower, program.upper, program.objective, strict=True
        )
    ]
    scip.setMaximize()
    terms = [Term(column) for column in columns]
    for (indices, values), sense, right in zip(program.rows(), program.senses, program.right, strict=True):
        row = Expr({terms[index]: value for index, value in zip(indices, values, strict=True)})
        scip.addCons(ExprCons(row, lhs=None if sense == "<" else right, rhs=None if sense == ">" else right))
    if program.start is not None:
        start = scip.createSol()
        for column, value in zip(columns, program.start, strict=True):
            scip.setSolVal(start, column, value)
        scip.addSol(start)
    return scip, columns
