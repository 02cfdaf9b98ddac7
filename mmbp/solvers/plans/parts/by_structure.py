"""A short search, then each bound and each proof that suits the graph, and the search for the time that is left."""

import math

import numpy as np

from mmbp.engine.bounds.mix import reweigh
from mmbp.engine.bounds.relaxation import build_relaxation, first_mix
from mmbp.engine.parts.dolls import Dolls
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.engine.parts.search.evolution import PartsEvolution
from mmbp.engine.parts.semidefinite import SemidefiniteBound
from mmbp.engine.parts.tables import BYTES_AN_ENTRY, Tables
from mmbp.engine.statistics import Statistics, describe
from mmbp.problem.arrays import Floats
from mmbp.solvers import parts_policy, policy

_STRUCTURE_BYTES = 2**30
_MIX_STEPS = 30


def solve_by_structure(board: PartsBoard, *, may_enumerate: bool = True) -> None:
    """For a proof, the only bounds are the semidefinite one and those that a checker confirms by trying all answers."""
    form, statistics = board.form, describe(board.form.in_two_parts())
    search, shares = PartsEvolution(board, statistics), statistics.mix
    spare_bytes = board.memory_share(_STRUCTURE_BYTES)
    search.run(seconds=0.1 * board.time_left(), sweeps=min(30_000, 30 * form.n))
    if may_enumerate and not board.should_stop():
        work = min(parts_policy.most_table_work(form, board.time_left()), spare_bytes // BYTES_AN_ENTRY)
        if tables := Tables.within(form, work):
            _bound_by_tables(tables, board, statistics, search)
    if not board.should_stop() and policy.matrix_fits(form.n, board.time_left(), spare_bytes):
        root = SemidefiniteBound(board, statistics)
        root.improve(policy.BOUND_SHARE * board.time_left())
        shares = root.shares
    if may_enumerate and not board.should_stop() and (share := parts_policy.dolls_share(form)):
        _take_turns(board, search, shares, math.inf if share == 1 else share * board.time_left())
    if not (board.proof or board.should_stop()) and parts_policy.linear_bound_fits(form, board.time_left()):
        _bound_by_inequalities(board, search, shares)
    search.run()


def _bound_by_tables(tables: Tables, board: PartsBoard, statistics: Statistics, search: PartsEvolution) -> None:
    """With one weight and any sizes this is the proof."""
    form, mix = board.form, first_mix(statistics)
    relaxation = build_relaxation(form.in_two_parts(), statistics)
    deadline = board.elapsed() + min(policy.BOUND_SHARE * board.time_left(), 1)
    for _ in range(_MIX_STEPS if form.dimension > 1 else 1):
        if (solved := tables.solve(mix.shares, board.should_stop)) is None:
            return
        bound, part_of = solved
        search.adopt(part_of)
        board.offer_bound(bound)
        reweigh(relaxation, mix, 1.0 * np.not_equal(*part_of[form.edges].T))
        if board.elapsed() > deadline:
            return


def _bound_by_inequalities(board: PartsBoard, search: PartsEvolution, shares: Floats) -> None:
    """The linear bound, and then the MILP. Each is imported when it is needed, since its libraries are slow to load."""
    from mmbp.engine.parts.linear import LinearBound

    linear = LinearBound(board, shares)
    linear.improve(policy.BOUND_SHARE * board.time_left())
    if parts_policy.suits_milp(board.form):
        search.run(seconds=0.1 * board.time_left(), sweeps=300 * board.form.n)  # a MILP cannot be paused
        if not board.should_stop():
            from mmbp.solvers.plans.parts.milp import prove_by_milp

            prove_by_milp(board, linear.inequalities, parts_policy.MILP_SHARE * board.time_left())


def _take_turns(board: PartsBoard, search: PartsEvolution, shares: Floats, seconds: float) -> None:
    """A better answer shrinks the tree, so the search gets a turn now and then."""
    dolls, deadline = Dolls(board, shares), board.elapsed() + seconds
    while not board.should_stop() and (left := deadline - board.elapsed()) > 0:
        turn = min(left, max(board.elapsed() / 2, 0.3))
        dolls.run(turn)
        search.run(seconds=turn / 4)
