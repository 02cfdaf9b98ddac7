"""What a run leaves behind: the only source of reports."""

import hashlib
from decimal import Decimal
from typing import NamedTuple

import msgspec

from mmbp.problem.definition import BISECTION, Problem

NEWEST_FORMAT = 2
FAILURES = ("error", "memory_limit", "licence_limit")


def format_for(problem: Problem) -> int:
    """A reader of format 1 takes every record for a plain bisection's, so it must be made to refuse the others."""
    return 1 if problem == BISECTION else 2


class Identity(NamedTuple):
    """What makes two runs the same run."""

    checksum: str
    k: int
    solver: str
    seed: int
    threads: int
    time_limit: float
    memory_limit: int | None
    problem: Problem = BISECTION

    @property
    def digest(self) -> str:
        """Twelve hexadecimal digits that are the same on every machine."""
        fields = self[:-1] if self.problem == BISECTION else self  # shards and logs of format 1 keep their digests
        return hashlib.sha256(msgspec.json.encode(fields)).hexdigest()[:12]


class Step(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """The best value and bound at `t` seconds."""

    t: float
    value: Decimal | None
    bound: Decimal | None


class Record(msgspec.Struct, frozen=True, kw_only=True):
    """The outcome of one solver on one cell, with one seed and one set of limits.

    Times are seconds and memory is bytes. `solver` is the canonical spec, with the settings that differ from
    their defaults. `side` is the text of `partition.pack`. `source` is the instance's file relative to the results
    folder, and `read_options` the arguments it was read with. `code_checksum` marks the content of an own
    solver's file, and `log` is the solver's output, relative to the results folder, as `certificate` is. A run
    that carried on from its certificate at `resumed_at` seconds counts those in all its times.
    """

    format: int = 1
    instance: str
    checksum: str
    n: int
    m: int
    k: int
    problem: Problem = BISECTION
    solver: str
    settings: dict[str, str] = {}
    code_checksum: str | None = None
    seed: int
    threads: int
    time_limit: float
    memory_limit: int | None = None
    status: str
    message: str | None = None
    log: str | None = None
    certificate: str | None = None
    resumed_at: float | None = None
    value: Decimal | None = None
    bound: Decimal | None = None
    t: float | None = None
    t_tot: float
    t_build: float | None = None
    peak_memory: int | None = None
    side: str | None = None
    history: list[Step] = []
    source: str | None = None
    read_options: dict[str, str] = {}
    versions: dict[str, str]
    processor: str
    cores: int

    @property
    def identity(self) -> Identity:
        return Identity(*(getattr(self, name) for name in Identity._fields))
