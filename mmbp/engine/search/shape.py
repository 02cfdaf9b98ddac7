"""How a round of the evolution divides its sweeps among members and their children. Tuned on the G-set."""

import math
from typing import NamedTuple

from mmbp.engine.form import Form

_LARGEST_POPULATION = 96
_LONG = 3  # times the binary logarithm of the order: a depth that no random graph reaches


class Shape(NamedTuple):
    """A round of b sweeps has `breadth` times the root of b members, whose first anneals take `share` of b."""

    breadth: float = 0.0
    share: float = 0.5
    child_share: float = 0.1  # of a first anneal
    patience: int = 3  # generations without a better member
    parents: int = 10  # of a child, at most
    largest_round: float = math.inf  # in sweeps: where many rounds of this size beat a larger one
    layered: bool = False  # whether the first anneals start from coarse graphs

    def divide(self, sweeps: float, threads: int) -> tuple[int, int, int]:
        """The number of members, the sweeps of each, and those of a child: 0 if there are to be no children."""
        wanted = min(_LARGEST_POPULATION, max(1, round(self.breadth * math.sqrt(sweeps))))
        size = -(-wanted // threads) * threads
        if wanted == 1:
            return size, max(1, round(sweeps / size)), 0
        length = max(1, round(self.share * sweeps / size))
        return size, length, max(1, int(self.child_share * length))


USUAL = Shape()
# A larger population on the core of a random graph sinks into the widest valley, which is seldom the deepest.
ON_CORE = Shape(child_share=1 / 5, parents=4, largest_round=50_000)
# The regions of a grid settle apart, so many short anneals hold the best of each. A mesh needs its overall shape.
_LAYERED = Shape(0.1, share=0.12, child_share=1 / 5, patience=5, parents=6, largest_round=50_000, layered=True)


def rivals_for(form: Form, depth: int) -> list[Shape]:
    """The shapes that may beat the usual one on this graph. `depth` is about the graph's diameter."""
    is_long, holds_together = depth > _LONG * math.log2(form.n), form.weights[:, 0].sum() < 0
    return [_LAYERED] if is_long or holds_together else []
