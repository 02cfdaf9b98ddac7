"""A proof by HiGHS, on the model for several parts with the inequalities of cycles and cliques."""

import pyomo.environ as pyo

from mmbp.engine.parts.inequalities import Inequality
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.solvers.milp.driver import drive_model
from mmbp.solvers.milp.highs import optimise


def prove_by_milp(board: PartsBoard, inequalities: list[Inequality], seconds: float) -> None:
    """Start from the best answer, and pass on answers and bounds for at most so many seconds."""
    instance, context = board.excursion(seconds)

    def amend(model: pyo.ConcreteModel) -> None:
        model.valid = pyo.ConstraintList()
        for added, subtracted, most in inequalities:
            model.valid.add(sum(model.y[edge] for edge in added) - sum(model.y[edge] for edge in subtracted) <= most)

    drive_model(optimise, instance, context, amend)
