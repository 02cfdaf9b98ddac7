"""Ratios and means that stay defined for zero and negative values."""

import math
from collections.abc import Iterable
from decimal import Decimal
from statistics import fmean

from mmbp.runner.record import Record

TIME_SHIFT = 1.0
TIME_RESOLUTION = 0.001


def relative(difference: Decimal, base: Decimal) -> float:
    """`difference` as a share of the size of `base`. Any difference from a base of zero is infinite."""
    if not difference:
        return 0.0
    return float(difference / abs(base)) if base else math.copysign(math.inf, difference)


def gap(value: Decimal | None, bound: Decimal | None, sense: int) -> float | None:
    """How much better than `value` the optimum may be, as a share of it. `sense` is the problem's."""
    return None if value is None or bound is None else relative(sense * (bound - value), value)


def own_gap(run: Record) -> float | None:
    """The gap between a run's value and its own bound."""
    return gap(run.value, trusted_bound(run), run.problem.sense)


def beats(value: Decimal | None, other: Decimal | None, sense: int) -> bool:
    """Whether `value` is better than another value or a bound. False if either is unknown."""
    return value is not None and other is not None and sense * value > sense * other


def capped_mean(shares: Iterable[float | None]) -> float:
    """The mean, where an unknown share and any share above 1 count as 1."""
    return fmean(1.0 if share is None else min(share, 1.0) for share in shares)


def shifted_geometric_mean(times: Iterable[float]) -> float:
    """A mean that neither the longest nor the shortest times dominate."""
    return math.exp(fmean(math.log(time + TIME_SHIFT) for time in times)) - TIME_SHIFT


def is_proof(run: Record) -> bool:
    return run.status == "optimal"


def trusted_bound(run: Record) -> Decimal | None:
    """The run's bound, unless it ended in an error, whose cause may be that very bound."""
    return None if run.status == "error" else run.bound


def charged_time(run: Record) -> float:
    """The time to a proof. A run without one counts at its limit, so that giving up early does not pay."""
    return run.t_tot if is_proof(run) else run.time_limit
