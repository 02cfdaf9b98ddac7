"""A figure is a row of the benchmark: what was measured, beside its target."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from mmbp.problem.definition import BISECTION
from mmbp.runner.measures import own_gap
from mmbp.runner.record import Record

_NOISE_SHARE, _NOISE_SECONDS = 0.1, 0.02
NOISE = f"{100 * _NOISE_SHARE:g} % + {_NOISE_SECONDS:g} s"


class Figure(NamedTuple):
    what: str
    target: str
    measured: str
    met: bool | None = None


def at_most(what: str, limit: float, measured: float, unit: str) -> Figure:
    return Figure(what, f"≤ {limit:g} {unit}", f"{measured:.3g} {unit}", measured <= limit)


def at_least_percent(what: str, limit: float, share: float) -> Figure:
    return Figure(what, f"≥ {limit:g} %", f"{100 * share:.3f} %", 100 * share >= limit)


def all_of(what: str, outcomes: Sequence[bool]) -> Figure:
    return Figure(what, f"all {len(outcomes)}", str(sum(outcomes)), all(outcomes))


def proved_within(record: Record, seconds: float, optimum: int | None = None) -> Figure:
    """A proof counts only at the published optimum, where there is one."""
    what = f"{cell(record)}: proved" + ("" if optimum is None else f" at {optimum}")
    is_right = record.status == "optimal" and optimum in (None, record.value)
    return Figure(what, f"≤ {seconds:g} s", outcome(record), is_right and record.t_tot <= seconds)


def gap_at_most(record: Record, percent: float) -> Figure:
    figure = at_most(f"{cell(record)}: gap in {record.time_limit:g} s", percent, gap(record), "%")
    return figure._replace(measured=f"{figure.measured} ({record.value} to {record.bound})")


def cell(record: Record) -> str:
    """The graph and k, and the problem unless it is the plain bisection."""
    words = [f"`{record.instance}`", f"k = {record.k}"]
    return ", ".join(words if record.problem == BISECTION else [*words, record.problem.describe()])


def outcome(record: Record) -> str:
    if record.status == "optimal":
        return f"{record.value} in {record.t_tot:.3g} s"
    return f"open after {record.t_tot:.0f} s, at {record.value} with a gap of {gap(record):.3g} %"


def proves(record: Record, optimum: Decimal) -> bool:
    return record.status == "optimal" and record.value == optimum


def proof_time(record: Record) -> float:
    return record.t_tot if record.status == "optimal" else math.inf


def is_no_slower(record: Record, other: Record) -> bool:
    """Whether `record` is a proof that took no longer than `other`, as far as one run of each can tell."""
    return proof_time(record) <= (1 + _NOISE_SHARE) * other.t_tot + _NOISE_SECONDS


def gap(record: Record) -> float:
    """In per cent, and infinite with no bound."""
    share = own_gap(record)
    return math.inf if share is None else 100 * share
