"""A toy on which kernels are run once, so that they are compiled before any clock starts."""

import math

import numpy as np

from mmbp.engine.context import Context
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.instance import Instance, numbered_criteria


def toy_board(*, sparse: bool = False, heaviest: int = 1000) -> Scoreboard:
    """Twelve vertices with all pairs as edges, or half of them, and two weights an edge."""
    n = 12
    edges = np.column_stack(np.triu_indices(n, 1))[:: 2 if sparse else 1].astype(np.int32)
    toy = Instance(
        name="toy",
        n=n,
        edges=edges,
        weights=np.random.default_rng(0).integers(heaviest, size=(len(edges), 2)),
        decimals=0,
        labels=range(n),
        criteria=numbered_criteria(2),
    )
    board = Scoreboard(toy, Context(toy, time_limit=math.inf))
    board.offer_plain_bound()
    return board
