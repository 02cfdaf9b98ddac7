"""The context of a run that is asked for a proof."""

import time
from collections.abc import Callable
from typing import Any

from mmbp.engine.context import Context
from mmbp.engine.proof.updates import Task, Update
from mmbp.problem.instance import Instance


class ProofContext(Context):
    """Every bound that is offered to it must have been justified by an update."""

    def __init__(self, instance: Instance, task: Task, on_update: Callable[[Update], None], **limits: Any) -> None:
        super().__init__(instance, **limits)
        self.task, self._on_update = task, on_update
        self._start -= task.spent
        self._deadline -= task.spent

    def tell(self, update: Update) -> None:
        with self._lock:  # so a leaf never overtakes the answer against which it was closed
            self._on_update(update)

    def hand_over(self) -> None:
        """End the run, for others to go on with its tree."""
        self._deadline = time.perf_counter()
