"""What changed between a baseline and new runs, and whether that should fail a build."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from mmbp.display.words import Words
from mmbp.report.naming import problem_labels
from mmbp.report.results import grouped, ordered, problem_rank
from mmbp.report.table import INSTANCE, Column, K, Row, Table, exact
from mmbp.runner.measures import beats, is_proof, trusted_bound
from mmbp.runner.record import FAILURES, Record

# A proof that took more than this share of its limit may miss the limit on a slower day.
_NEAR_LIMIT = 0.5
# Shorter times are mostly noise, so a slowdown is measured from at least this many seconds.
_SHORTEST_TIME = 0.1
_ENDED_BY_ITSELF = ("optimal", "finished")
# Within one problem: the same run; the same under other limits; the same on another graph of that name.
_LIKENESSES: list[Callable[[Record], Hashable]] = [
    lambda run: run.identity,
    lambda run: (run.checksum, run.k, run.solver, run.seed),
    lambda run: (run.instance, run.k, run.solver, run.seed),
]
_TITLE = "Changes against the baseline"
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
        yield from self._speed_changes(old, new)

    def _speed_changes(self, old: Record, new: Record) -> Iterator[Change]:
        if self.max_slowdown is None or old.status not in _ENDED_BY_ITSELF:
            return
        times = [f"{run.t_tot:.3f} s{', resumed' if run.resumed_at else ''}" for run in (old, new)]
        if old.resumed_at or new.resumed_at:  # a resumed run does part of its work twice
            yield Change("speed not judged", False, *times)
        elif new.t_tot > self.max_slowdown * max(old.t_tot, _SHORTEST_TIME):
            yield Change("slower", True, *times)

    def _value_changes(self, old: Record, new: Record) -> Iterator[Change]:
        values, sense, words = (exact(old.value), exact(new.value)), old.problem.sense, Words(old.problem)
        if is_proof(old) and is_proof(new) and old.value != new.value:
            yield Change("changed optimum", True, *values)
        elif beats(new.value, trusted_bound(old), sense):
            what = "changed optimum" if is_proof(old) else f"value {words.better_side} the baseline's bound"
            yield Change(what, True, exact(old.bound), exact(new.value))
        elif beats(old.value, trusted_bound(new), sense):
            yield Change(f"bound {words.worse_side} the baseline's value", True, exact(old.value), exact(new.bound))
        elif _found_late(old, new):
            yield Change("worse value, near the limit", False, *values)
        elif old.value is not None and (new.value is None or beats(old.value, new.value, sense)):
            fails = new.value is None or abs(old.value - new.value) > self.tolerance * abs(old.value)
            yield Change("worse value" if fails else "worse value, within tolerance", fails, *values)
        elif old.value != new.value:
            yield Change("better value", False, *values)


class _Outcome(NamedTuple):
    """What changed for one problem."""

    compared: int
    failures: list[Row]
    others: list[Row]


def compare(baseline: list[Record], new: list[Record], gate: Gate) -> tuple[list[Table], bool]:
    """A table for each problem with changes, failures first and the verdict last, and whether the new runs pass."""
    before, after = (grouped(ordered(runs), lambda run: run.problem) for runs in (baseline, new))
    labels = problem_labels(sorted({*before, *after}, key=problem_rank))
    outcomes = {
        label: _outcome(before.get(problem, []), after.get(problem, []), gate) for problem, label in labels.items()
    }
    tables = [
        Table("changes", _TITLE, _COLUMNS, [block for block in (failures, others) if block], problem=label)
        for label, (_, failures, others) in sorted(outcomes.items(), key=lambda item: not item[1].failures)
        if failures or others
    ]
    regressions = sum(len(outcome.failures) for outcome in outcomes.values())
    verdict = (
        f"{'FAILED' if regressions else 'Passed'}. "
        f"Runs compared: {sum(outcome.compared for outcome in outcomes.values())}; regressions: {regressions}; "
        f"other changes: {sum(len(outcome.others) for outcome in outcomes.values())}."
    )
    last = tables.pop() if tables else Table("changes", _TITLE, _COLUMNS, [])
    return [*tables, replace(last, notes=[verdict])], not regressions


def _outcome(baseline: list[Record], new: list[Record], gate: Gate) -> _Outcome:
    pairs = _pairs(baseline, new)
    outcome = _Outcome(len(pairs), [], [])
    for run, before, after in pairs:
        for change in gate.changes(before, after):
            row: Row = [run.instance, str(run.k), run.solver, str(run.seed), change.what]
            row += [change.before, change.after, "FAIL" if change.fails else "ok"]
            (outcome.failures if change.fails else outcome.others).append(row)
    return outcome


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
    return late and new.status == "time_limit" and beats(old.value, new.value, old.problem.sense)
