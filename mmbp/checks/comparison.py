"""What changed between a baseline and new runs, and whether that should fail a build."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from mmbp.report.results import Results, grouped
from mmbp.report.table import INSTANCE, Column, K, Row, Table, exact
from mmbp.runner.measures import is_proof, trusted_bound
from mmbp.runner.record import FAILURES, Record

# A proof that took more than this share of its limit may miss the limit on a slower day.
_NEAR_LIMIT = 0.5
# Shorter times are mostly noise, so a slowdown is measured from at least this many seconds.
_SHORTEST_TIME = 0.1
_ENDED_BY_ITSELF = ("optimal", "finished")
# The same run; the same under other limits; the same on another graph of that name.
_LIKENESSES: list[Callable[[Record], Hashable]] = [
    lambda run: run.identity,
    lambda run: (run.checksum, run.k, run.solver, run.seed),
    lambda run: (run.instance, run.k, run.solver, run.seed),
]
_COLUMNS = [
    INSTANCE,
    K,
    Column("solver", is_text=True),
    Column("seed"),
    *(Column(name, is_text=True) for name in ("change", "baseline", "new", "verdict")),
]


class Change(NamedTuple):
    what: str
    fails: bool
    before: str | None
    after: str | None


@dataclass(frozen=True)
class Gate:
    """`tolerance` is a share of the baseline's value, and `max_slowdown` a factor."""

    tolerance: Decimal = Decimal(0)
    max_slowdown: float | None = None

    def changes(self, old: Record | None, new: Record | None) -> Iterator[Change]:
        if old is None or new is None or (new.status == "interrupted" != old.status):
            statuses = (run.status if run else None for run in (old, new))
            if old is None and new is not None and new.status != "error":
                yield Change("new run", False, *statuses)
            else:
                yield Change("missing run" if old else "new error", True, *statuses)
            return
        if old.checksum != new.checksum:
            yield Change("different graph", True, old.checksum[:8], new.checksum[:8])
        if old.status != new.status:
            yield Change(*_status_change(old, new), old.status, new.status)
        yield from self._value_changes(old, new)
        if self.max_slowdown is not None and old.status in _ENDED_BY_ITSELF:
            allowed = self.max_slowdown * max(old.t_tot, _SHORTEST_TIME)
            if new.t_tot > allowed:
                yield Change("slower", True, f"{old.t_tot:.3f} s", f"{new.t_tot:.3f} s")

    def _value_changes(self, old: Record, new: Record) -> Iterator[Change]:
        values = exact(old.value), exact(new.value)
        if is_proof(old) and is_proof(new) and old.value != new.value:
            yield Change("changed optimum", True, *values)
        elif _exceeds(new.value, trusted_bound(old)):
            what = "changed optimum" if is_proof(old) else "value above the baseline's bound"
            yield Change(what, True, exact(old.bound), exact(new.value))
        elif _exceeds(old.value, trusted_bound(new)):
            yield Change("bound below the baseline's value", True, exact(old.value), exact(new.bound))
        elif _found_late(old, new):
            yield Change("worse value, near the limit", False, *values)
        elif old.value is not None and (new.value is None or new.value < old.value):
            fails = new.value is None or old.value - new.value > self.tolerance * abs(old.value)
            yield Change("worse value" if fails else "worse value, within tolerance", fails, *values)
        elif old.value != new.value:
            yield Change("better value", False, *values)


def compare(baseline: list[Record], new: list[Record], gate: Gate) -> tuple[Table, bool]:
    """The table of changes, failures first, and whether the new runs pass."""
    pairs = _pairs(Results(baseline).runs, Results(new).runs)
    failures: list[Row] = []
    others: list[Row] = []
    for run, before, after in pairs:
        for change in gate.changes(before, after):
            row: Row = [run.instance, str(run.k), run.solver, str(run.seed), change.what]
            row += [change.before, change.after, "FAIL" if change.fails else "ok"]
            (failures if change.fails else others).append(row)
    verdict = (
        f"{'FAILED' if failures else 'Passed'}. Runs compared: {len(pairs)}; "
        f"regressions: {len(failures)}; other changes: {len(others)}."
    )
    blocks = [block for block in (failures, others) if block]
    return Table("changes", "Changes against the baseline", _COLUMNS, blocks, [verdict]), not failures


def _pairs(baseline: list[Record], new: list[Record]) -> list[tuple[Record, Record | None, Record | None]]:
    """Each run with its old and its new version, which the strictest likeness that finds a partner pairs."""
    partners: dict[int, Record] = {}
    for likeness in _LIKENESSES:
        waiting = grouped(new, likeness)
        for position, old in enumerate(baseline):
            if position not in partners and (matches := waiting.get(likeness(old))):
                partners[position] = matches.pop(0)
        new = [run for runs in waiting.values() for run in runs]
    pairs = ((old, old, partners.get(position)) for position, old in enumerate(baseline))
    return [*pairs, *((run, None, run) for run in new)]


def _status_change(old: Record, new: Record) -> tuple[str, bool]:
    if new.status == "error" or (new.status in FAILURES and old.status not in FAILURES):
        return "new error", True
    if not is_proof(old):
        return "new proof" if is_proof(new) else "other status", False
    if new.status == "time_limit" and old.t_tot > _NEAR_LIMIT * max(old.time_limit, new.time_limit):
        return "lost proof, near the limit", False
    return "lost proof", True


def _found_late(old: Record, new: Record) -> bool:
    """Whether the new run was stopped short of an optimum that the baseline met only near its limit."""
    late = is_proof(old) and (old.t or 0) > _NEAR_LIMIT * max(old.time_limit, new.time_limit)
    return late and new.status == "time_limit" and _exceeds(old.value, new.value)


def _exceeds(value: Decimal | None, bound: Decimal | None) -> bool:
    return value is not None and bound is not None and value > bound
