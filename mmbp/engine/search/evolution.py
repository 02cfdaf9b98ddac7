"""Rounds of growing size, each of which anneals a population and recombines it until it stops improving."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Generic, Protocol, TypeVar

import numpy as np

from mmbp.engine.scoreboard import Scoreboard, Scores
from mmbp.engine.search.annealer import Annealer, Member
from mmbp.engine.search.shape import USUAL, Shape, rivals_for
from mmbp.engine.statistics import Statistics
from mmbp.problem.arrays import Side

_FIRST_ROUND = 5  # sweeps
_GROWTH = 3
_CHAMPIONS = 10  # the best members of earlier rounds that are kept
_ROUNDS_A_FINAL = 4  # of the largest size, after which their champions form a population
_LAST_RACE = 10_000  # sweeps of a round, from which on only the best shape is used; tuned on grids and meshes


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

    def __init__(
        self,
        board: Scores,
        annealer: Maker[Made],
        rng: np.random.Generator,
        n: int,
        breadth: float,
        rivals: Sequence[Shape] = (),
        usual: Shape = USUAL,
    ) -> None:
        """`breadth` is the size of a population in a round of n sweeps. `rivals` race against rounds of that shape."""
        self._shapes = [usual._replace(breadth=breadth / math.sqrt(n)), *rivals]
        self._board, self._annealer, self._rng = board, annealer, rng
        self._champions: list[Made] = []
        self._round = float(_FIRST_ROUND)
        self._full_rounds = 0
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
                self._evolve(self._shapes[0], max(0.9 * left, _FIRST_ROUND), threads)
            else:
                self._race(threads)
                self._round = min(_GROWTH * self._round, self._shapes[0].largest_round)
            self._sweeps_a_second = max(self._spent - spent, 1) / (board.elapsed() - started)

    def sample(self, count: int, sweeps: int) -> None:
        """Plain anneals, for graphs so small that recombining would cost more than proving."""
        list(self._make([partial(self._annealer.fresh, sweeps)] * count))

    def _stop(self) -> bool:
        return self._board.should_stop() or self._board.elapsed() >= self._deadline

    def _exhausted(self) -> bool:
        return self._stop() or self._spent >= self._last_sweep

    def _first_anneal(self, shape: Shape) -> Callable[..., Made]:
        return self._annealer.fresh

    def _race(self, threads: int) -> None:
        """A round of each shape, after which the best one is first."""
        reached = {shape: self._evolve(shape, self._round, threads) for shape in self._shapes}
        self._shapes.sort(key=reached.__getitem__, reverse=True)
        if self._round > _LAST_RACE:
            del self._shapes[1:]

    def _evolve(self, shape: Shape, budget: float, threads: int) -> float:
        """Returns the best value that the round reached."""
        size, length, child_length = shape.divide(budget, threads)
        population = list(self._make([partial(self._first_anneal(shape), length)] * size))
        if self._adopted:
            for child in self._make([partial(self._annealer.child, [self._adopted], length)]):
                self._adopted = _better(child, self._adopted)
                population.append(self._adopted)
        if child_length:
            population = self._breed(population, child_length, shape)
        self._champions = sorted(self._champions + sorted(population, key=_rank)[:1], key=_rank)[:_CHAMPIONS]
        if budget >= shape.largest_round:
            self._full_rounds += 1
            if self._full_rounds % _ROUNDS_A_FINAL == 0:  # on a copy, so that the champions stay different
                self._breed(self._champions, child_length, shape._replace(patience=2 * shape.patience))
        elif child_length and len(self._champions) > 1 and not self._stop():
            for child in self._make([partial(self._annealer.child, self._champions, child_length)]):
                self._champions[0] = _better(child, self._champions[0])
        return max((member.value for member in population), default=-math.inf)

    def _breed(self, population: list[Made], sweeps: int, shape: Shape) -> list[Made]:
        """Give each member a child, which takes its place unless it is worse, until nothing better comes."""
        quiet = 0
        while quiet < shape.patience and not self._exhausted():
            record = max(member.value for member in population)
            children = self._make([self._mating(member, population, sweeps, shape) for member in population])
            population = [_better(child, member) for child, member in zip(children, population, strict=False)]
            quiet = 0 if any(member.value > record for member in population) else quiet + 1
        return population

    def _mating(self, member: Made, population: list[Made], sweeps: int, shape: Shape) -> _Task[Made]:
        others = [other for other in population if other is not member]
        chosen = self._rng.permutation(len(others))[: self._rng.integers(1, shape.parents)]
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

    def __init__(self, board: Scoreboard, statistics: Statistics, usual: Shape = USUAL) -> None:
        rng = np.random.default_rng(board.seed)
        annealer = Annealer(board.form, statistics, rng)
        # The denser the graph, the fewer and larger its clusters, and the less a wide population gives.
        breadth = float(np.clip(8 * math.sqrt(board.form.n / board.form.m), 1, 4))
        super().__init__(board, annealer, rng, board.form.n, breadth, rivals_for(board.form, annealer.depth), usual)
        self._mended, self._layered, self._offer_side = annealer.mended, annealer.layered, board.offer
        if board.start is not None:
            self.adopt(board.start)

    def adopt(self, side: Side) -> None:
        """Improve on an answer from elsewhere: its best descendant takes a place in every round.

        Sizes that are not allowed are mended first.
        """
        if member := self._mended(side, self._rng, self._board.should_stop):
            self._adopt(member)

    def _first_anneal(self, shape: Shape) -> Callable[..., Member]:
        return self._layered if shape.layered else self._annealer.fresh

    def _offer(self, member: Member) -> None:
        self._offer_side(member.spin > 0)


def _rank(member: Valued) -> int:
    return -member.value


def _better(child: Made, parent: Made) -> Made:
    return child if child.value >= parent.value else parent
