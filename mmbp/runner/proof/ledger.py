"""All that is known of one proof, kept up to date from a run's updates and saved as a certificate."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from mmbp.engine.proof.updates import Bounded, Grown, OpenLeaf, Planted, Task, Update
from mmbp.formats.saving import check_output
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance
from mmbp.problem.partition import Partition, evaluate, pack, unpack
from mmbp.runner.isolation.messages import one_line
from mmbp.runner.proof import certificate
from mmbp.runner.proof.leaves import Cover, Leaves
from mmbp.runner.run import Run

_FIRST_SAVE_SECONDS, _SAVE_SECONDS = 1, 30


class Ledger:
    """A run may plant several trees, one after the other. A certificate holds the one with the best bound.

    Attributes:
        instance: The instance, cut to its k.
        seconds: The work of earlier runs that the file held.
        saved_as: The file's name, if the last attempt to save went well.
        failure: Or else why it failed.
    """

    def __init__(self, instance: Instance, checksum: str, file: Path | None) -> None:
        self.instance, self.file, self._checksum = instance, file, checksum
        self.seconds = 0.0
        self.saved_as: str | None = None
        self.failure: str | None = None
        self._answer: Partition | None = None
        self._unread: tuple[int, str] | None = None  # a better score, and its answer as it is packed
        self._root = Cover()
        self._trees: list[Leaves] = []
        self._uncounted, self._next_save = 0.0, float(_FIRST_SAVE_SECONDS)

    def load(self) -> None:
        """Take in the file, unless it is missing or empty. Raises InputError if it cannot serve."""
        if not self.file:
            return
        check_output(self.file)
        if self.file.exists() and not self.file.is_file():
            raise InputError(f"cannot keep a certificate in {self.file}: it is no ordinary file")
        if self.file.exists() and self.file.stat().st_size:
            self._answer, _, self._root, tree, self.seconds = certificate.read(self.file, self.instance, self._checksum)
            self._trees = [tree] if tree else []

    def close(self) -> None:
        for tree in self._trees:
            tree.closed.close()

    @property
    def answer(self) -> Partition | None:
        if self._unread:
            self._answer, self._unread = self._evaluated(self._unread[1]), None
        return self._answer

    @property
    def score(self) -> float:
        """That of the best answer."""
        if self._unread:
            return self._unread[0]
        return self.instance.problem.sense * self._answer.value if self._answer else -math.inf

    @property
    def bound(self) -> int | None:
        """As a score."""
        bound = max(self.score, min([self._root.bound, *(tree.bound for tree in self._trees)]))
        return None if math.isinf(bound) else int(bound)

    @property
    def tree(self) -> str | None:
        """The kind of the latest."""
        return self._trees[-1].kind if self._trees else None

    def add_answer(self, value: int, side: str) -> None:
        if (score := self.instance.problem.sense * value) > self.score:
            self._unread = score, side

    def offer(self, side: str) -> None:
        """An answer whose value is not known yet."""
        self.add_answer(self._evaluated(side).value, side)

    def _evaluated(self, side: str) -> Partition:
        return evaluate(self.instance, unpack(side, self.instance.n, self.instance.problem.parts))

    def add(self, update: Update) -> None:
        match update:
            case Bounded() if update.bound < self._root.bound:
                self._root = Cover(update.bound, update.leaf)
            case Planted():
                self._trees.append(Leaves(update.tree, self.file and self.file.resolve().parent))
                self._trees[-1].add_open([()], Cover())
            case Grown():
                next(tree for tree in reversed(self._trees) if tree.kind == update.tree).grow(update)

    def open_leaves(self) -> list[OpenLeaf]:
        """Those of the latest tree, the highest bound first."""
        if not self._trees or self.bound == self.score:
            return []
        tree, root = self._trees[-1], self._root
        tree.close_up_to(int(self.score))
        leaves = [
            OpenLeaf(path, int(min(cover.bound, root.bound)), cover.leaf or root.leaf)
            for path, cover in tree.open.values()
        ]
        return sorted(leaves, key=lambda leaf: (-leaf.bound, len(leaf.path)))

    def carrying_on(self, run: Run, task: Task, leaves: Sequence[OpenLeaf] | None = None) -> Run:
        """The run with this task, which starts from the best answer and from these open leaves, or all."""
        parts = self.instance.problem.parts
        if run.start:
            self.offer(run.start)
        leaves = self.open_leaves() if leaves is None else leaves
        task = task._replace(tree=self.tree if leaves else None, leaves=tuple(leaves), bound=self.bound)
        if task.role != "share":
            self._uncounted, self._next_save = self.seconds - task.spent, task.spent + _FIRST_SAVE_SECONDS
        return replace(run, proof=task, start=pack(self.answer.part_of, parts) if self.answer else None)

    def save_if_due(self, elapsed: float) -> None:
        """Soon at first, and then ever more rarely."""
        if elapsed >= self._next_save:
            self.save(elapsed)
            self._next_save = elapsed + min(elapsed, _SAVE_SECONDS)

    def save(self, elapsed: float) -> None:
        """`elapsed` is the time of the run. A failure leaves the last file, and the proof goes on."""
        if not (self.file and (answer := self.answer)) or (bound := self.bound) is None:
            return
        for tree in self._trees:
            tree.close_up_to(int(self.score))
        root = self._root
        best = min(reversed(self._trees), key=lambda tree: min(tree.bound, self._root.bound), default=None)
        if root.bound <= self.score:
            best = None
        elif best and best.bound < root.bound:
            root = Cover()
        try:
            contents = certificate.Contents(answer, bound, root, best, self._uncounted + elapsed)
            certificate.write(self.file, self.instance, self._checksum, contents)
            self.saved_as, self.failure = self.file.name, None
        except InputError as error:
            self.saved_as, self.failure = None, one_line(str(error))
