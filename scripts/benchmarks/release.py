"""The plain bisection, beside the last release."""

import sys
from collections.abc import Iterator, Sequence

from benchmarks.bench import PROVED, Bench
from benchmarks.figures import NOISE, Figure, all_of, cell, is_no_slower
from mmbp.runner.record import Record
from mmbp.suite.sizes import PAPER_KS


def release_auto(bench: Bench) -> Iterator[Figure]:
    pairs = _beside_the_release(bench, PROVED, "auto", PAPER_KS)
    if not pairs:
        return
    outcomes = [is_no_slower(new, old) for new, old in pairs]
    yield all_of(f"cells that `auto` proves no slower than the release, within {NOISE}", outcomes)
    new_total, old_total = (sum(record.t_tot for record in records) for records in zip(*pairs, strict=True))
    yield _no_slower("all of them together", new_total, old_total)
    for (new, old), met in zip(pairs, outcomes, strict=True):
        if not met:
            yield _no_slower(cell(new), new.t_tot, old.t_tot)._replace(met=False)


def release_methods(bench: Bench) -> Iterator[Figure]:
    """Each does a fixed amount of work."""
    for solver, names in (("enum", ["030_400"]), ("search:sweeps=20000", ["1k_10k", "1k_100k"])):
        for new, old in _beside_the_release(bench, names, solver, [1, 20]):
            yield _no_slower(f"`{solver}` on {cell(new)}", new.t_tot, old.t_tot)


def _beside_the_release(
    bench: Bench, names: Sequence[str], solver: str, ks: Sequence[int]
) -> list[tuple[Record, Record]]:
    """The two take turns graph by graph, so that a slow spell of the machine meets both."""
    if bench.release is None:
        print("no --release checkout, so it is left out", file=sys.stderr)
        return []
    pairs: list[tuple[Record, Record]] = []
    for file in bench.chosen_suite(names):
        new, old = (bench.run([file], solver, 120, bench.ks or ks, alone=True, released=flag) for flag in (False, True))
        pairs += zip(new, old, strict=True)
    return pairs


def _no_slower(what: str, seconds: float, released: float) -> Figure:
    return Figure(what, f"≤ {released:.3g} s (the release)", f"{seconds:.3g} s", seconds <= released)


SECTIONS = (release_auto, release_methods)
