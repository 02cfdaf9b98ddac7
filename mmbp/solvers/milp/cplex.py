"""The CPLEX back end."""

import cplex
import numpy as np
from cplex.callbacks import MIPInfoCallback
from cplex.exceptions import CplexSolverError, error_codes

from mmbp.engine.context import Context, LicenceLimitError
from mmbp.problem.instance import Instance
from mmbp.solvers.milp.driver import Link, drive, probe_size
from mmbp.solvers.milp.program import Program

_SENSES = {"<": "L", "=": "E", ">": "G"}


def solve(instance: Instance, context: Context, /, *, formulation: str = "paper") -> None:
    """Solve the formulation with CPLEX."""
    try:
        with cplex.Cplex() as probe:
            probe.set_results_stream(None)
            probe.parameters.threads.set(1)
            probe.variables.add(lb=[0.0] * probe_size(instance))
            probe.solve()
        drive(_optimise, instance, context, formulation)
    except CplexSolverError as error:
        if error.args[2] == error_codes.CPXERR_RESTRICTED_VERSION:
            raise LicenceLimitError("the model is larger than this CPLEX licence allows") from error
        if error.args[2] == error_codes.CPXERR_NO_MEMORY:
            raise MemoryError from error
        raise


class _Progress(MIPInfoCallback):  # type: ignore[misc]
    """The one kind of callback that neither changes the search nor reports late."""

    link: Link
    objective: float | None = None

    def __call__(self) -> None:
        if self.has_incumbent() and self.get_incumbent_objective_value() != self.objective:
            self.objective = self.get_incumbent_objective_value()
            self.link.offer(self.get_incumbent_values(0, self.link.x_count - 1))
        self.link.offer_bound(self.get_best_objective_value())
        if self.link.should_stop():
            self.abort()


def _optimise(program: Program, link: Link) -> None:
    with cplex.Cplex() as problem:
        _load(problem, program)
        link.context.model_built()
        parameters, solution = problem.parameters, problem.solution
        parameters.mip.tolerances.mipgap.set(0)
        parameters.mip.tolerances.absmipgap.set(0)
        parameters.mip.tolerances.integrality.set(link.tolerance)
        parameters.simplex.tolerances.feasibility.set(link.tolerance)
        parameters.randomseed.set(link.seed)
        parameters.threads.set(link.threads)
        parameters.timelimit.set(min(link.context.time_left(), parameters.timelimit.max()))
        problem.register_callback(_Progress).link = link
        problem.solve()

        if solution.is_primal_feasible():
            link.offer(solution.get_values(0, link.x_count - 1))
        status, code = solution.status, solution.get_status()
        if code == status.MIP_optimal:  # the best bound is stale when a second presolve ends the search
            link.offer_bound(solution.get_objective_value(), final=True)
        elif code in (
            status.optimal_tolerance,
            status.MIP_time_limit_feasible,
            status.MIP_time_limit_infeasible,
            status.MIP_abort_feasible,
            status.MIP_abort_infeasible,
        ):
            link.offer_bound(solution.MIP.get_best_objective(), final=True)
        else:
            raise RuntimeError(f"CPLEX ended with the status {solution.get_status_string()!r}")


def _load(problem: cplex.Cplex, program: Program) -> None:
    problem.objective.set_sense(problem.objective.sense.maximize)
    problem.variables.add(
        obj=program.objective.tolist(),
        lb=program.lower.tolist(),
        ub=program.upper.tolist(),
        types="".join(np.where(program.integer, "I", "C")),
    )
    problem.linear_constraints.add(
        lin_expr=list(program.rows()),
        senses=[_SENSES[sense] for sense in program.senses],
        rhs=program.right.tolist(),
    )
    if program.start is not None:
        start = [list(range(len(program.start))), program.start.tolist()]
        problem.MIP_starts.add(start, problem.MIP_starts.effort_level.auto)
