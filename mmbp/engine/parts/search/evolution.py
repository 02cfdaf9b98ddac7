"""The rounds of the search for more than two parts."""

import numpy as np

from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.engine.parts.search.annealer import Annealer, Member
from mmbp.engine.parts.search.fringe import Fringe
from mmbp.engine.search.evolution import Rounds
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import PartOf

# Breadths of the population. With no clusters to recombine, a few long anneals beat many short ones, except on a graph
# of few vertices. Tuned on G22, G55 and the suite.
_WIDE, _NARROW, _FEW_VERTICES = 3.0, 0.3, 10


class PartsEvolution(Rounds[Member]):
    """Its members are answers of the core."""

    def __init__(self, board: PartsBoard, statistics: Statistics) -> None:
        rng, self._fringe = np.random.default_rng(board.seed), Fringe(board.form)
        annealer = Annealer(self._fringe.core, self._fringe.offsets, statistics, rng)
        breadth = _WIDE if annealer.is_clustered else max(_NARROW, _WIDE * min(1, _FEW_VERTICES / board.form.n))
        super().__init__(board, annealer, rng, board.form.n, breadth)
        self._member, self._offer_answer = annealer.member, board.offer
        if board.start is not None:
            self.adopt(board.start)

    def adopt(self, part_of: PartOf) -> None:
        """Improve on an answer from elsewhere. Sizes that are not allowed are mended first."""
        self._adopt(self._member(self._fringe.core.mended(part_of, self._rng)))

    def _offer(self, member: Member) -> None:
        self._offer_answer(self._fringe.completed(member.part_of))
