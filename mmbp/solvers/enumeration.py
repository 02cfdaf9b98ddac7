"""`enum`: the paper's total enumeration."""

from mmbp.engine.context import Context
from mmbp.engine.enumeration.total import enumerate_all
from mmbp.engine.parts import enumeration as parts_enumeration
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.instance import Instance


def solve(instance: Instance, context: Context, /) -> None:
    """Visit every answer, then offer the best value as the bound."""
    if instance.problem.parts == 2:
        enumerate_all(Scoreboard(instance, context))
    else:
        parts_enumeration.enumerate_all(PartsBoard(instance, context))
