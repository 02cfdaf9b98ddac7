"""One run as it is asked for."""

import math
from dataclasses import dataclass
from numbers import Integral

from mmbp.engine.proof.updates import Task
from mmbp.problem.definition import BISECTION, Problem
from mmbp.problem.errors import InputError
from mmbp.problem.limits import MAX_DIMENSION
from mmbp.runner.record import Identity
from mmbp.solvers import registry
from mmbp.solvers.spec import Spec

MAX_SEED = 2**31 - 1
MAX_THREADS = 1024


@dataclass(frozen=True, kw_only=True)
class Run:
    """One solver on one cell, with one seed and one set of limits, in seconds and bytes.

    `start` is an answer to improve on, as `partition.pack` writes it, and `proof` asks for what a certificate needs.
    Neither is part of a run's identity.
    """

    checksum: str
    k: int
    spec: Spec
    seed: int
    threads: int
    time_limit: float
    memory_limit: int | None
    problem: Problem = BISECTION
    start: str | None = None
    proof: Task | None = None

    def __post_init__(self) -> None:
        if not 0 < self.time_limit < math.inf:
            raise InputError(f"the time limit must be a positive number of seconds, not {self.time_limit}")
        object.__setattr__(self, "time_limit", float(self.time_limit))
        self._check_whole("k", 1, MAX_DIMENSION)
        self._check_whole("seed", 0, MAX_SEED)
        self._check_whole("threads", 1, MAX_THREADS)
        if self.memory_limit is not None:
            self._check_whole("memory_limit", 1, 2**63)
        registry.check_takes(self.spec, self.problem.features)
        if self.proof:
            registry.check_certifies(self.spec)

    def _check_whole(self, name: str, least: int, most: int) -> None:
        number = getattr(self, name)
        if not isinstance(number, Integral) or not least <= int(number) <= most:
            raise InputError(f"{name} must be a whole number from {least} to {most}, not {number}")
        object.__setattr__(self, name, int(number))  # a NumPy integer cannot be written as JSON

    @property
    def identity(self) -> Identity:
        limits = self.time_limit, self.memory_limit
        return Identity(self.checksum, self.k, str(self.spec), self.seed, self.threads, *limits, self.problem)
