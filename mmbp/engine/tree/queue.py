"""Branch and bound: the open nodes, the threads that work on them, and the bound that they leave."""

import heapq
import itertools
import math
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, Protocol, TypeVar

from mmbp.engine.bounds.relaxation import Relaxation, whole_bound
from mmbp.engine.scoreboard import Scoreboard

Node = TypeVar("Node")

_BYTES_KEPT = 200_000_000  # in all open nodes
_BOUND_PAUSE = 0.02  # of the time so far


class Explorer(Protocol[Node]):
    """One thread's way to work on a node. Bounds are in the unit of the tree's relaxation."""

    def explore(self, node: Node, bound: float, *, briefly: bool) -> tuple[list[Node], float]:
        """Returns nodes that hold every better answer of `node` that was not offered, and a bound on them."""

    def bytes_of(self, node: Node) -> int:
        """About the memory that a node holds."""


class Tree(Generic[Node]):
    """A search that can be paused. Best bound first while memory allows, and depth first beyond that."""

    def __init__(
        self, relaxation: Relaxation, board: Scoreboard, explorers: Sequence[Explorer[Node]], root: Node, bound: float
    ) -> None:
        self._relaxation, self._board, self._explorers = relaxation, board, explorers
        self._ages = itertools.count(0, -1)
        self._heap = [(-bound, next(self._ages), root)]
        self._stack: list[tuple[float, int, Node]] = []
        self._busy: list[float] = []  # the bounds of the nodes being worked on
        self._changed = threading.Condition()
        self._deadline = self._next_report = 0.0

    def run(self, seconds: float) -> None:
        """Work for about so many seconds. When no node is left, the bound meets the value."""
        self._deadline = self._board.elapsed() + seconds
        with ThreadPoolExecutor(len(self._explorers)) as threads:
            list(threads.map(self._work, self._explorers))
        self._report()

    def _stop(self) -> bool:
        return self._board.should_stop() or self._board.elapsed() >= self._deadline

    def _work(self, explorer: Explorer[Node]) -> None:
        try:
            while taken := self._take():
                inherited, node = taken
                children: list[Node] = []
                bound = inherited
                if inherited >= target(self._relaxation, self._board):
                    # Briefly at first, so that every thread soon has work and the top of the tree has bounds.
                    briefly = len(self._heap) < 4 * len(self._explorers)
                    children, bound = explorer.explore(node, inherited, briefly=briefly)
                self._give_back(explorer, inherited, children, min(inherited, bound))
        finally:
            self._deadline = 0.0  # if one thread fails, the others stop too

    def _take(self) -> tuple[float, Node] | None:
        with self._changed:
            while not self._stop() and (self._stack or self._heap or self._busy):
                if self._stack or self._heap:
                    negated, _, node = self._stack.pop() if self._stack else heapq.heappop(self._heap)
                    self._busy.append(-negated)
                    return -negated, node
                self._changed.wait(0.05)
            return None

    def _give_back(self, explorer: Explorer[Node], inherited: float, children: list[Node], bound: float) -> None:
        with self._changed:
            self._busy.remove(inherited)
            for child in children:
                entry = (-bound, next(self._ages), child)
                if len(self._heap) * explorer.bytes_of(child) < self._board.memory_share(_BYTES_KEPT):
                    heapq.heappush(self._heap, entry)
                else:
                    self._stack.append(entry)
            self._changed.notify_all()
            if self._board.elapsed() >= self._next_report:
                self._report()

    def _report(self) -> None:
        """Every answer is in an open node, or was shown to be no better than the best one."""
        self._next_report = self._board.elapsed() * (1 + _BOUND_PAUSE)
        waiting = [-entry[0] for entry in self._heap[:1] + self._stack]
        highest = max(waiting + self._busy, default=-math.inf)
        if highest == -math.inf:
            self._board.offer_bound(self._board.value)
        elif highest < math.inf:
            self._board.offer_bound(max(self._board.value, whole_bound(self._relaxation, highest)))


def target(relaxation: Relaxation, board: Scoreboard) -> float:
    """The least that a better answer is worth, in the relaxation's unit."""
    return (board.value + relaxation.granule) / relaxation.unit
