"""Branch and bound: the open nodes, the threads that work on them, and the bound that they leave."""

import heapq
import itertools
import math
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, NamedTuple, Protocol, TypeVar

from mmbp.engine.bounds.relaxation import Relaxation, whole_bound
from mmbp.engine.proof.scribe import Written
from mmbp.engine.proof.updates import Grown, Leaf, OpenLeaf, Path, Planted, packed, unpacked
from mmbp.engine.scoreboard import Scoreboard

Node = TypeVar("Node")

_BYTES_KEPT = 200_000_000  # in all open nodes
_BOUND_PAUSE = 0.02  # of the time so far
_OPENING_SECONDS = 1.0  # before a tree is shared out, which is enough to finish the easy ones


class Account(NamedTuple):
    """For a proof: the leaves that were closed under a node, the paths of its children, and the leaf of its bound."""

    closed: list[Leaf]
    open: list[Path]
    above: Written | None = None

    @classmethod
    def of(cls, written: Written, children: list[Path]) -> "Account":
        """For one node, which is closed if it has no children."""
        return cls([], children, written) if children else cls([written.leaf], [])


class Explored(NamedTuple, Generic[Node]):
    """Nodes that hold every better answer of a node that was not offered, and a bound on them."""

    children: list[Node]
    bound: float
    account: Account | None = None


class Explorer(Protocol[Node]):
    """One thread's way to work on a node. Bounds are in the unit of the tree's relaxation."""

    def explore(self, node: Node, bound: float, path: Path, *, briefly: bool) -> Explored[Node]:
        """There is an account if the run is asked for a proof. Otherwise it may be left out."""

    def restore(self, path: Path, above: Leaf) -> Node:
        """The node of an earlier run's open leaf, with the multipliers of the leaf that bounds it as a start."""

    def bytes_of(self, node: Node) -> int:
        """About the memory that a node holds."""


class _Entry(NamedTuple, Generic[Node]):
    negated_bound: float
    age: int
    path: Path
    node: Node | OpenLeaf


class Tree(Generic[Node]):
    """A search that can be paused. Best bound first while memory allows, and depth first beyond that.

    It starts from the open leaves of the run's task if they are of its `kind`, and otherwise from its root.
    """

    def __init__(
        self,
        kind: str,
        relaxation: Relaxation,
        board: Scoreboard,
        explorers: Sequence[Explorer[Node]],
        root: Node | None,
        bound: float = math.inf,
    ) -> None:
        self._kind, self._relaxation, self._board, self._explorers = kind, relaxation, board, explorers
        self._ages = itertools.count(0, -1)
        self._heap: list[_Entry[Node]] = []
        self._stack: list[_Entry[Node]] = []
        self._busy: list[float] = []  # the bounds of the nodes being worked on
        self._changed = threading.Condition()
        self._deadline = self._next_report = 0.0
        self.depth_first = False
        if board.proof and board.proof.task.tree == kind:
            for leaf in board.proof.task.leaves:
                known = math.nextafter(board.of_score(leaf.bound) / relaxation.unit, math.inf)
                heapq.heappush(self._heap, _Entry(-known, next(self._ages), leaf.path, leaf))
            return
        assert root is not None
        self._heap.append(_Entry(-bound, next(self._ages), (), root))
        if board.proof:
            board.proof.tell(Planted(kind))

    def run(self, seconds: float) -> None:
        """Work for about so many seconds. When no node is left, the bound meets the value."""
        hands_over = self._board.proof if seconds == math.inf and self._board.role == "opening" else None
        self._deadline = self._board.elapsed() + (_OPENING_SECONDS if hands_over else seconds)
        with ThreadPoolExecutor(len(self._explorers)) as threads:
            list(threads.map(self._work, self._explorers))
        self._report()
        if hands_over:
            hands_over.hand_over()

    def _stop(self) -> bool:
        return self._board.should_stop() or self._board.elapsed() >= self._deadline

    def _work(self, explorer: Explorer[Node]) -> None:
        try:
            while entry := self._take():
                explored: Explored[Node] = Explored([], -entry.negated_bound)
                if explored.bound >= target(self._relaxation, self._board):
                    explored = self._explore(explorer, entry)
                self._give_back(explorer, entry, explored)
        finally:
            self._deadline = 0.0  # if one thread fails, the others stop too

    def _explore(self, explorer: Explorer[Node], entry: _Entry[Node]) -> Explored[Node]:
        inherited, path, node, started = -entry.negated_bound, entry.path, entry.node, self._board.elapsed()
        node = explorer.restore(path, unpacked(node.above)) if isinstance(node, OpenLeaf) else node
        # Briefly at first, so that every thread soon has work and the top of the tree has bounds.
        briefly = len(self._heap) < 4 * len(self._explorers) and not self.depth_first
        children, bound, account = explorer.explore(node, inherited, path, briefly=briefly)
        if self._board.proof and account:
            if account.closed:
                account.closed[0]["seconds"] = round(self._board.elapsed() - started, 4)
            update = Grown(self._kind, path, packed(account.closed), len(account.closed), account.open)
            bound = bound + account.above.tolerance if account.above else inherited
            if account.above and bound < inherited:
                update.above = packed([account.above.leaf])
                update.bound = self._board.score(whole_bound(self._relaxation, bound))
            self._board.proof.tell(update)
        return Explored(children, min(inherited, bound), account)

    def _take(self) -> _Entry[Node] | None:
        with self._changed:
            while not self._stop() and (self._stack or self._heap or self._busy):
                if self._stack or self._heap:
                    entry = self._stack.pop() if self._stack else heapq.heappop(self._heap)
                    self._busy.append(-entry.negated_bound)
                    return entry
                self._changed.wait(0.05)
            return None

    def _give_back(self, explorer: Explorer[Node], parent: _Entry[Node], explored: Explored[Node]) -> None:
        children, bound, account = explored
        with self._changed:
            self._busy.remove(-parent.negated_bound)
            for child, path in zip(
                children, account.open if account and self._board.proof else [()] * len(children), strict=True
            ):
                entry = _Entry(-bound, next(self._ages), path, child)
                has_room = len(self._heap) * explorer.bytes_of(child) < self._board.memory_share(_BYTES_KEPT)
                if has_room and not self.depth_first:
                    heapq.heappush(self._heap, entry)
                else:
                    self._stack.append(entry)
            self._changed.notify_all()
            if self._board.elapsed() >= self._next_report:
                self._report()

    def _report(self) -> None:
        """Every answer is in an open node, or was shown to be no better than the best one."""
        if self._board.role == "share":  # other runs hold the rest of the tree
            return
        self._next_report = self._board.elapsed() * (1 + _BOUND_PAUSE)
        waiting = [-entry.negated_bound for entry in self._heap[:1] + self._stack]
        highest = max(waiting + self._busy, default=-math.inf)
        if highest == -math.inf:
            self._board.offer_tree_bound(self._board.value)
        elif highest < math.inf:
            self._board.offer_tree_bound(max(self._board.value, whole_bound(self._relaxation, highest)))


def target(relaxation: Relaxation, board: Scoreboard) -> float:
    """The least that a better answer is worth, in the relaxation's unit."""
    return (board.value + relaxation.granule) / relaxation.unit
