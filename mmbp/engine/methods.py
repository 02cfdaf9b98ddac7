"""The search, the root bound and the tree of one run, each built on first use and then resumed."""

import copy
import math
from functools import cached_property

from mmbp.engine.bounds.cycles import Cycles
from mmbp.engine.bounds.relaxation import Relaxation, build_relaxation
from mmbp.engine.bounds.root import Root
from mmbp.engine.rehearsal import toy_board
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.search.evolution import Evolution
from mmbp.engine.search.opening import offer_opening
from mmbp.engine.statistics import Statistics, describe
from mmbp.engine.tree.queue import Tree

HANDOVER = 200_000  # decoder nodes that cost about as much as two nodes of the tree
LARGEST_TREE = 500
_SMALL = 128
_VERY_SPARSE = 2.2  # edges a vertex, up to which the vectors add nothing to the cycles
_LARGEST_MATRIX = 5_000
_ORDER_CUBED_A_SECOND = 5e9  # a cautious rate for a certificate, with its failed factorisations
_BOUND_SHARE = 0.12  # of the time left, for each stage of the root bound


class Methods:
    """Offers a first bound when it is made, so that a run always has one."""

    def __init__(self, board: Scoreboard, handover: int = HANDOVER) -> None:
        self._form, self._board, self._handover = board.form, board, handover
        form = board.form
        offer_opening(board)
        board.offer_plain_bound()
        self.very_sparse = form.m <= _VERY_SPARSE * form.n
        affordable = form.n**3 / _ORDER_CUBED_A_SECOND < 3 * _BOUND_SHARE * board.time_left()
        self._matrix_fits = form.n <= LARGEST_TREE or (form.n <= _LARGEST_MATRIX and affordable)

    @cached_property
    def statistics(self) -> Statistics:
        return describe(self._form)

    @cached_property
    def search(self) -> Evolution:
        return Evolution(self._board, self.statistics)

    @cached_property
    def relaxation(self) -> Relaxation:
        return build_relaxation(self._form, self.statistics)

    @cached_property
    def root(self) -> Root:
        return Root(self.relaxation, self.statistics, self._board, semidefinite=True)

    @cached_property
    def linear_root(self) -> Root:
        return Root(self.relaxation, self.statistics, self._board, semidefinite=False)

    @cached_property
    def tree(self) -> Tree:
        start = copy.deepcopy(self.root.ascent.node)
        return Tree(self.relaxation, self._board, start, self.root.bound, self._handover)

    def gap(self) -> float:
        """The gap in spreads of a vertex's gain, which tells how hard a proof is at any scale."""
        return (self._board.bound - self._board.value) / self.statistics.spread

    def start_search(self) -> None:
        """A short search, which on most graphs small enough to prove already finds the optimum."""
        if self._form.n <= _SMALL:
            self.search.sample(max(2, self._form.n // 12), 8 * self._form.n)
        else:
            self.search.run(seconds=0.05 * self._board.time_left(), sweeps=30_000)

    def deepen_search(self) -> None:
        """A longer search, for a MILP solver, which finds little itself and cannot be paused."""
        self.search.run(seconds=0.25 * self._board.time_left(), sweeps=4 * min(self._form.n, 300) ** 2)

    def bound_by_vectors(self) -> None:
        """The plain semidefinite bound, where a matrix of that order fits the memory and the time."""
        if self._matrix_fits and not self._board.should_stop():
            self.root.improve(_BOUND_SHARE * self._board.time_left(), cycles=False)

    def bound_by_cycles(self, *, linear: bool = False) -> Cycles:
        """Price odd cycles into the semidefinite bound, or into the linear one where that serves better."""
        linear = linear or self.very_sparse or not self._matrix_fits
        root = self.linear_root if linear else self.root
        root.improve((2 if linear else 1) * _BOUND_SHARE * self._board.time_left(), cycles=True)
        return root.ascent.cycles

    def branch(self, seconds: float) -> None:
        """Work on the tree. The search gets a turn now and then, since a better answer shrinks it."""
        board = self._board
        deadline = board.elapsed() + seconds
        while not board.should_stop() and (left := deadline - board.elapsed()) > 0:
            turn = min(left, max(board.elapsed(), 1.0))
            self.tree.run(turn)
            self.search.run(seconds=turn / (16 if self._form.n <= 200 else 2))


def rehearse_search() -> None:
    Methods(toy_board()).search.run(sweeps=100)


def rehearse_tree() -> None:
    for sparse in (False, True):
        methods = Methods(toy_board(sparse=sparse))
        methods.bound_by_vectors()
    methods.tree.run(math.inf)


def rehearse_cycles() -> None:
    for sparse in (False, True):
        Methods(toy_board(sparse=sparse)).bound_by_cycles()
