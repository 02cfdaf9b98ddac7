"""Runs each kit's kernels once on a toy, so that they are compiled before any clock starts.

A kit imports its modules itself, so that a run waits for no other's.
"""

import math
from dataclasses import replace

import numpy as np

from mmbp.engine.context import Context
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.engine.proof.context import ProofContext
from mmbp.engine.proof.updates import Task
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.statistics import describe
from mmbp.problem.definition import Problem
from mmbp.problem.instance import Instance, numbered_criteria


def enumeration() -> None:
    from mmbp.engine.enumeration.total import enumerate_all

    enumerate_all(_toy())
    enumerate_all(_toy(heaviest=2**40))  # for wide integers


def search() -> None:
    from mmbp.engine.search.evolution import Evolution
    from mmbp.engine.search.graph import build_graph, pair_up

    board = _toy()
    statistics = describe(board.form)
    Evolution(board, statistics).run(sweeps=100)
    pair_up(build_graph(board.form, statistics.common), statistics.mix, np.random.default_rng(0))


def dense() -> None:
    from mmbp.engine.tree.dense import dense_tree

    board = _toy()
    dense_tree(describe(board.form), board, 1000).run(math.inf)


def shrinking() -> None:
    from mmbp.engine.elimination.shrunk import Elimination, Shrunk, fringe_of

    board = _toy(sparse=True)
    shrunk = Shrunk.of_any_sizes(board.form, describe(board.form), fringe_of(board.form))
    elimination = Elimination(shrunk, board)
    elimination.on_core(shrunk.first_mix)
    elimination.best_side(np.zeros(shrunk.core.n, np.bool_))


def narrow() -> None:
    from mmbp.engine.elimination.order import find_order
    from mmbp.engine.elimination.programmes import AllowedSizes, AnySizes
    from mmbp.engine.elimination.shrunk import Shrunk
    from mmbp.engine.elimination.sizes import lay_out_sizes
    from mmbp.engine.tree.narrow import Node, settle_mix

    board = _toy(sparse=True)
    form = board.form
    shrunk = Shrunk.of_any_sizes(form, describe(form), find_order(form.n, form.edges, widest=form.n, entries=10**6))
    for programme in (AnySizes(shrunk, board), AllowedSizes(shrunk, lay_out_sizes(form, shrunk.buckets), board)):
        settle_mix(programme, board, Node(shrunk.first_mix, ()), 2)
        programme.offer_within(0.0, 1)


def wide() -> None:
    from mmbp.engine.elimination.root import Root
    from mmbp.engine.elimination.shrunk import Shrunk
    from mmbp.engine.tree.wide import wide_tree

    board = _toy()
    root = Root(Shrunk.whole(board.form, describe(board.form)), board)
    root.improve(math.inf, triangles=True)
    wide_tree(root.shrunk, board, root).run(math.inf)


def cycles() -> None:
    from mmbp.engine.bounds.cycles.linear import LinearBound

    board = _toy(sparse=True)
    LinearBound(describe(board.form), board).improve(math.inf)


def parts_enumeration() -> None:
    from mmbp.engine.parts.enumeration import enumerate_all

    enumerate_all(_toy_in_parts())


def parts_search() -> None:
    from mmbp.engine.parts.search.annealer import Annealer
    from mmbp.engine.parts.search.fringe import Fringe

    form, rng = _toy_in_parts().form, np.random.default_rng(0)
    fringe = Fringe(form)
    fringe.completed(form.any_answer(rng))
    Annealer(form, fringe.offsets, describe(form.in_two_parts()), rng).rehearse()


def parts_bounds() -> None:
    from mmbp.engine.parts.dolls import Dolls
    from mmbp.engine.parts.semidefinite import SemidefiniteBound
    from mmbp.engine.parts.tables import Tables

    board = _toy_in_parts()
    root = SemidefiniteBound(board, describe(board.form.in_two_parts()))
    root.improve(0)
    Tables.within(board.form, 10**6)
    Dolls(board, root.shares).run(math.inf)


def _toy(*, sparse: bool = False, heaviest: int = 1000) -> Scoreboard:
    toy = _toy_graph(sparse=sparse, heaviest=heaviest)
    board = Scoreboard(toy, _context(toy))
    board.offer_plain_bound()
    return board


def _toy_in_parts() -> PartsBoard:
    toy = replace(_toy_graph(sparse=False, heaviest=1000), problem=Problem(parts=3, minimise=True))
    return PartsBoard(toy, _context(toy))


def _context(toy: Instance) -> Context:
    """One with a proof, which takes the same kernels and one more."""
    return ProofContext(toy, Task(), lambda update: None, time_limit=math.inf)


def _toy_graph(*, sparse: bool, heaviest: int) -> Instance:
    """Twelve vertices with all pairs as edges, or every third, and two weights an edge."""
    n = 12
    edges = np.column_stack(np.triu_indices(n, 1))[:: 3 if sparse else 1].astype(np.int32)
    return Instance(
        name="toy",
        n=n,
        edges=edges,
        weights=np.random.default_rng(0).integers(heaviest, size=(len(edges), 2)),
        decimals=0,
        labels=range(n),
        criteria=numbered_criteria(2),
    )
