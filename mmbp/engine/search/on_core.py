"""The search on the core of a sparse graph with one weight, where every move brings the fringe along at its best."""

import numpy as np

from mmbp.engine.context import Context, Event
from mmbp.engine.elimination.shrunk import Elimination, Shrunk
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.search.evolution import Evolution
from mmbp.engine.search.shape import ON_CORE
from mmbp.engine.statistics import describe
from mmbp.problem.definition import Problem
from mmbp.problem.instance import Instance, numbered_criteria


def search_on_core(shrunk: Shrunk, board: Scoreboard, whole: Evolution) -> Evolution | None:
    """A search for the core's best cut, if it has edges. `whole` adopts each better one, and mends its sizes."""
    elimination, core = Elimination(shrunk, board), shrunk.core
    weights = elimination.on_core(shrunk.first_mix).weights * shrunk.relaxation.unit
    if not weights.any():  # any sides of the core lead to the best cut
        whole.adopt(elimination.best_side(np.zeros(core.n, np.bool_)))
        return None
    # Eliminating leaves whole numbers or halves. Only huge weights are rounded, and a search can bear that.
    factor = min(2.0, 2.0**60 / (np.abs(weights).sum() + 1))
    graph = Instance(
        name="core",
        n=core.n,
        edges=np.column_stack([core.tails, core.heads]).astype(np.int32),
        weights=np.rint(factor * weights).astype(np.int64)[:, None],
        decimals=0,
        labels=range(core.n),
        criteria=numbered_criteria(1),
        problem=Problem(name="cut"),
    )

    def pass_on(event: Event) -> None:
        if event.best and event.kind == "answer":
            whole.adopt(elimination.best_side(event.best.side))

    context = Context(graph, time_limit=board.time_left(), seed=board.seed, threads=board.threads, listener=pass_on)
    core_board = Scoreboard(graph, context)
    core_board.should_stop = board.should_stop  # a proof ends this search too
    return Evolution(core_board, describe(core_board.form), ON_CORE) if core_board.form.m else None
