"""Rounds of growing size, each of which anneals a population and recombines it until it stops improving."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Generic, Protocol, TypeVar

import numpy as np

from mmbp.engine.scoreboard import Scoreboard, Scores
from mmbp.engine.search.annealer import Annealer, Member
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Side

_FIRST_ROUND = 5  # sweeps
_GROWTH = 3
_LARGEST_POPULATION = 96
_MOST_PARENTS = 10
_PATIENCE = 3  # generations without a better member


class Valued(Protocol):
    """A member of a population, with the sweeps it cost."""

    @property
    def value(self) -> int: ...

    @property
    def cost(self) -> float: ...


Made = TypeVar("Made", bound=Valued)
_Task = Callable[[np.random.Generator, Callable[[], bool]], Made]


class Maker(Protocol[Made]):
    """The two ways to make a member. Threads share it."""

    def fresh(self, sweeps: int, rng: np.random.Generator, stop: Callable[[], bool]) -> Made: ...

    def child(self, parents: list[Made], sweeps: int, rng: np.random.Generator, stop: Callable[[], bool]) -> Made: ...


class Rounds(ABC, Generic[Made]):
    """A search that can be paused: each call of `run` goes on where the last one stopped."""

    def __init__(self, board: Scores, annealer: Maker[Made], rng: np.random.Generator, n: int, breadth: float) -> None:
        """`breadth` is the size of a population in a round of n sweeps."""
        self._n, self._breadth = n, breadth
        self._board, self._annealer, self._rng = board, annealer, rng
        self._champions: list[Made] = []
        self._round = float(_FIRST_ROUND)
        self._spent = 0.0
        self._last_sweep = math.inf
        self._deadline = math.inf
        self._sweeps_a_second = math.inf
        self._adopted: Made | None = None

    @abstractmethod
    def _offer(self, member: Made) -> None: ...

    def _adopt(self, member: Made) -> None:
        self._adopted = _better(member, self._adopted or member)
        self._offer(member)

    @property
    def has_adopted_the_best(self) -> bool:
        return self._adopted is not None and self._adopted.value == self._board.value

    def run(self, *, seconds: float | None = None, sweeps: int | None = None) -> None:
        """Search for so many seconds or sweeps, and never past the time limit.

        Given `sweeps` alone, the clock and the number of threads have no say in the result.
        """
        board = self._board
        self._deadline = board.elapsed() + min(board.time_left(), math.inf if seconds is None else seconds)
        self._last_sweep = math.inf if sweeps is None else self._spent + sweeps
        threads = board.threads if sweeps is None else 1
        while not self._exhausted():
            started, spent = board.elapsed(), self._spent
            left = self._last_sweep - spent
            if seconds is not None or sweeps is None:
                left = min(left, (self._deadline - started) * self._sweeps_a_second)
            if left < 2 * self._round:  # no room for a larger round after this one, so it takes it all
                self._evolve(max(0.9 * left, _FIRST_ROUND), threads)
            else:
                self._evolve(self._round, threads)
                self._round *= _GROWTH
            self._sweeps_a_second = max(self._spent - spent, 1) / (board.elapsed() - started)

    def sample(self, count: int, sweeps: int) -> None:
        """Plain anneals, for graphs so small that recombining would cost more than proving."""
        list(self._make([partial(self._annealer.fresh, sweeps)] * count))

    def _stop(self) -> bool:
        return self._board.should_stop() or self._board.elapsed() >= self._deadline

    def _exhausted(self) -> bool:
        return self._stop() or self._spent >= self._last_sweep

    def _evolve(self, budget: float, threads: int) -> None:
        # Large graphs gain more from long anneals, small ones from many.
        size = min(_LARGEST_POPULATION, max(1, round(self._breadth * math.sqrt(budget / self._n))))
        share = 1.0 if size == 1 else 0.5  # the rest goes to the children
        size = -(-size // threads) * threads
        length = max(1, round(share * budget / size))
        population = list(self._make([partial(self._annealer.fresh, length)] * size))
        child_length = max(1, length // 10)
        if self._adopted:
            for child in self._make([partial(self._annealer.child, [self._adopted], length)]):
                self._adopted = _better(child, self._adopted)
                population.append(self._adopted)
        quiet = 0
        while share < 1 and quiet < _PATIENCE and not self._exhausted():
            record = max(member.value for member in population)
            children = self._make([self._mating(member, population, child_length) for member in population])
            population = [_better(child, member) for child, member in zip(children, population, strict=False)]
            quiet = 0 if any(member.value > record for member in population) else quiet + 1
        self._champions = sorted(self._champions + sorted(population, key=_rank)[:1], key=_rank)[:_MOST_PARENTS]
        if share < 1 and len(self._champions) > 1 and not self._stop():
            for child in self._make([partial(self._annealer.child, self._champions, child_length)]):
                self._champions[0] = _better(child, self._champions[0])

    def _mating(self, member: Made, population: list[Made], sweeps: int) -> _Task[Made]:
        others = [other for other in population if other is not member]
        chosen = self._rng.permutation(len(others))[: self._rng.integers(1, _MOST_PARENTS)]
        return partial(self._annealer.child, [member, *(others[index] for index in chosen)], sweeps)

    def _make(self, tasks: list[_Task[Made]]) -> Iterator[Made]:
        """Run the tasks, and offer what they make in their order, so that ties do not depend on timing."""

        def attempt(task: _Task[Made], rng: np.random.Generator) -> Made | None:
            return None if self._stop() else task(rng, self._stop)

        board = self._board
        with ThreadPoolExecutor(board.threads) as threads:
            generators = self._rng.spawn(len(tasks))
            members = threads.map(attempt, tasks, generators) if board.threads > 1 else map(attempt, tasks, generators)
            for member in filter(None, members):
                self._spent += member.cost
                if member.value > board.value:
                    self._offer(member)
                yield member


class Evolution(Rounds[Member]):
    """The rounds for two parts."""

    def __init__(self, board: Scoreboard, statistics: Statistics) -> None:
        rng = np.random.default_rng(board.seed)
        annealer = Annealer(board.form, statistics, rng)
        # The denser the graph, the fewer and larger its clusters, and the less a wide population gives.
        breadth = float(np.clip(8 * math.sqrt(board.form.n / board.form.m), 1, 4))
        super().__init__(board, annealer, rng, board.form.n, breadth)
        self._mended, self._offer_side = annealer.mended, board.offer
        if board.start is not None:
            self.adopt(board.start)

    def adopt(self, side: Side) -> None:
        """Improve on an answer from elsewhere: its best descendant takes a place in every round.

        Sizes that are not allowed are mended first.
        """
        if member := self._mended(side, self._rng, self._board.should_stop):
            self._adopt(member)

    def _offer(self, member: Member) -> None:
        self._offer_side(member.spin > 0)


def _rank(member: Valued) -> int:
    return -member.value


def _better(child: Made, parent: Made) -> Made:
    return child if child.value >= parent.value else parent
