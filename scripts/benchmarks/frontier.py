"""`auto` on the suite's sparse graphs, at and beyond the largest that it can prove."""

import math
from collections.abc import Iterator

from benchmarks.bench import Bench
from benchmarks.figures import Figure, gap_at_most, proof_time, proved_within
from mmbp.suite.sizes import PAPER_KS

_SECONDS_AT_ONE_WEIGHT = {"500_1k": 300, "1k_1.5k": 1800}
_PAPERS_SECONDS = 7200
_GAP_SECONDS = 30


def frontier_proofs(bench: Bench) -> Iterator[Figure]:
    """At k = 1, unless others are chosen: each of those gets the paper's two hours."""
    for file in bench.chosen_suite(_SECONDS_AT_ONE_WEIGHT):
        for k in bench.ks or [1]:
            seconds = _SECONDS_AT_ONE_WEIGHT[file.stem] if k == 1 else _PAPERS_SECONDS
            (record,) = bench.run([file], "auto", seconds, [k], alone=True)
            yield proved_within(record, seconds)


def frontier_gaps(bench: Bench) -> Iterator[Figure]:
    for file in bench.chosen_suite(_SECONDS_AT_ONE_WEIGHT):
        yield from (
            gap_at_most(record, 0.7) for record in bench.run([file], "auto", _GAP_SECONDS, bench.ks or PAPER_KS)
        )


def frontier_beyond(bench: Bench) -> Iterator[Figure]:
    """Graphs with too many edges for a proof."""
    percents = {"300_2k": 3.2, "500_3k": 4.3}
    for file in bench.chosen_suite(percents):
        for record in bench.run([file], "auto", _GAP_SECONDS / 2, bench.ks or PAPER_KS):
            yield gap_at_most(record, percents[file.stem])


def frontier_threads(bench: Bench) -> Iterator[Figure]:
    """Smaller graphs spend most of their second at the root, which one thread bounds."""
    for file in bench.chosen_suite(["500_1k"]):
        ks = bench.ks or [1, 4]
        one, two = (
            sum(map(proof_time, bench.run([file], "auto", 300, ks, threads=threads, alone=True))) for threads in (1, 2)
        )
        what = f"`--threads 2` on `{file.stem}`, k = {', '.join(map(str, ks))}"
        if math.isinf(one + two):
            yield Figure(what, "≥ 1.7 times", "not all were proved", False)
        else:
            yield Figure(what, "≥ 1.7 times", f"{one / two:.2f} times ({one:.3g} s to {two:.3g} s)", one >= 1.7 * two)


SECTIONS = (frontier_proofs, frontier_gaps, frontier_beyond, frontier_threads)
