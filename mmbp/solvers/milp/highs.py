"""The HiGHS back end."""

import highspy
import numpy as np

from mmbp.engine.context import Context
from mmbp.problem.instance import Instance
from mmbp.solvers.milp.driver import Link, drive
from mmbp.solvers.milp.program import Program

_Status = highspy.HighsModelStatus


def solve(instance: Instance, context: Context, /, *, formulation: str = "paper") -> None:
    """Solve the formulation with HiGHS."""
    drive(optimise, instance, context, formulation)


def set_options(highs: highspy.Highs, **options: object) -> None:
    """Set options, which HiGHS would skip in silence if misspelt or out of range."""
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refused the option {name} = {value}")


def optimise(program: Program, link: Link) -> None:
    """Load the program, solve it, and pass on what HiGHS finds."""
    highs = _load(program)
    link.context.model_built()
    highspy.Highs.resetGlobalScheduler(True)  # or the first thread count in a process is the only one to work
    set_options(
        highs,
        mip_rel_gap=0.0,
        mip_abs_gap=0.0,
        mip_feasibility_tolerance=link.tolerance,
        random_seed=link.seed,
        threads=link.threads,
        time_limit=link.context.time_left(),
    )

    if link.searched:  # the search's answer leaves these nothing to find
        set_options(highs, mip_heuristic_effort=0.0, mip_heuristic_run_rins=False, mip_heuristic_run_rens=False)

    def on_progress(event: highspy.HighsCallbackEvent) -> None:
        link.offer_bound(event.data_out.mip_dual_bound)
        event.interrupt(link.should_stop())

    highs.cbMipImprovingSolution.subscribe(lambda event: link.offer(event.data_out.mip_solution))
    highs.cbMipInterrupt.subscribe(on_progress)
    highs.run()

    status = highs.getModelStatus()
    if status == _Status.kMemoryLimit:
        raise MemoryError
    if status not in (_Status.kOptimal, _Status.kTimeLimit, _Status.kInterrupt):
        raise RuntimeError(f"HiGHS ended with the status {highs.modelStatusToString(status)!r}")
    if highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
        link.offer(highs.getSolution().col_value)
    link.offer_bound(highs.getInfo().mip_dual_bound, final=True)


def _load(program: Program) -> highspy.Highs:
    highs = highspy.Highs()
    matrix, senses = program.matrix, np.array(program.senses)
    columns = np.arange(matrix.shape[1], dtype=np.int32)
    highs.addVars(len(columns), program.lower, program.upper)
    highs.changeColsIntegrality(len(columns), columns, program.integer.astype(np.uint8))
    highs.changeColsCost(len(columns), columns, program.objective)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    lower = np.where(senses == "<", -np.inf, program.right)
    upper = np.where(senses == ">", np.inf, program.right)
    highs.addRows(len(senses), lower, upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
    if program.start is not None:
        highs.setSolution(len(columns), columns, program.start)
    return highs
