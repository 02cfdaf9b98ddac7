"""Which edges count, and the colours that say so."""

from mmbp.display.canvas import colour
from mmbp.problem.arrays import Ints, Side
from mmbp.problem.definition import Problem

COUNTED, BOTTLENECK, PINNED, PLAIN = colour(0), colour(1), colour(2), "#a6a6a6"


def counts(problem: Problem, one_end: Ints, other_end: Ints) -> Side:
    """Whether an edge enters the sums, given the parts of its ends."""
    counted: Side = (one_end == 0) | (other_end == 0) if problem.covers else one_end != other_end
    return counted
