"""Branch and bound: the open nodes, the threads that work on them, and the bound that they leave."""

import heapq
import itertools
import math
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from mmbp.engine.bounds.relaxation import Node, Relaxation, whole_bound
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.tree.branching import Worker, explore, make_worker

_NUMBERS_KEPT = 20_000_000  # in the vectors of all open nodes
_BOUND_PAUSE = 0.02  # of the time so far


class Tree:
    """A search that can be paused. Best bound first while memory allows, and depth first beyond that."""

    def __init__(self, relaxation: Relaxation, board: Scoreboard, root: Node, bound: float, handover: int) -> None:
        self._n, self._relaxation, self._board = board.form.n, relaxation, board
        exact = np.ascontiguousarray(board.form.weights.T)
        self._workers = [make_worker(relaxation, exact, board.form.offsets, handover) for _ in range(board.threads)]
        self._ages = itertools.count(0, -1)
        self._heap = [(-bound, next(self._ages), root)]
        self._stack: list[tuple[float, int, Node]] = []
        self._busy: list[float] = []  # the bounds of the nodes being worked on
        self._room = _NUMBERS_KEPT // (root.vectors.size + 500)
        self._nodes_a_call = int(np.clip(3e7 / relaxation.n**3, 1, 32))
        self._changed = threading.Condition()
        self._deadline = self._next_report = 0.0

    def run(self, seconds: float) -> None:
        """Work for so many seconds at most. When no node is left, the bound meets the value."""
        self._deadline = self._board.elapsed() + seconds
        with ThreadPoolExecutor(len(self._workers)) as threads:
            try:
                list(threads.map(self._work, self._workers))
            finally:
                self._deadline = 0.0  # if one thread fails, the others stop too
        self._report()

    def _stop(self) -> bool:
        return self._board.should_stop() or self._board.elapsed() >= self._deadline

    def _work(self, worker: Worker) -> None:
        while taken := self._take():
            inherited, node = taken
            worker.best[0] = before = self._board.value
            # Single nodes at first, so that every thread soon has work and the top of the tree has bounds.
            nodes = 1 if len(self._heap) < 4 * len(self._workers) else self._nodes_a_call
            children, bound = explore(self._relaxation, worker, node, nodes)
            if worker.best[0] > before:
                self._board.offer(worker.best_sign[: self._n] > 0)
            self._give_back(inherited, children, min(inherited, bound))

    def _take(self) -> tuple[float, Node] | None:
        with self._changed:
            while not self._stop() and (self._stack or self._heap or self._busy):
                if self._stack or self._heap:
                    negated, _, node = self._stack.pop() if self._stack else heapq.heappop(self._heap)
                    self._busy.append(-negated)
                    return -negated, node
                self._changed.wait(0.05)
            return None

    def _give_back(self, inherited: float, children: list[Node], bound: float) -> None:
        with self._changed:
            self._busy.remove(inherited)
            for child in children:
                entry = (-bound, next(self._ages), child)
                if len(self._heap) < self._room:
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
