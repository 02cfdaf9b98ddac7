"""`auto` from a cold start: proofs, bounds and threads."""

from collections.abc import Iterator

from benchmarks.bench import OPEN, UP_TO_50, Bench, reference, suite
from benchmarks.figures import Figure, all_of, at_least_percent, at_most, gap, proved_within, proves


def auto_proved(bench: Bench) -> Iterator[Figure]:
    records = []
    for what, names, target in (
        ("the 96 cells of up to 50 vertices", UP_TO_50, 1),
        ("`100_150` and `100_500`", ["100_150", "100_500"], 10),
        ("`100_3000`", ["100_3000"], 120),
        ("`300_500`", ["300_500"], 5),
    ):
        group = bench.run(suite(names), "auto", 120, alone=True)
        records += group
        yield at_most(f"slowest proof: {what}", target, max(record.t_tot for record in group), "s")
    yield all_of("cells proved at the reference value", [proves(record, reference(record)) for record in records])
    yield at_most("all of them together", 60, sum(record.t_tot for record in records), "s")


def auto_against_highs(bench: Bench) -> Iterator[Figure]:
    """HiGHS is stopped at 10 s, so the ratio is a lower limit."""
    pairs = zip(*(bench.run(suite(UP_TO_50), solver, 10) for solver in ("highs", "auto")), strict=True)
    ratios = [slow.t_tot / fast.t_tot for slow, fast in pairs if slow.status != "optimal" and fast.status == "optimal"]
    what = f"speed over `highs` on the {len(ratios)} cells of up to 50 vertices where it needs over 10 s"
    yield Figure(what, "≥ 100 times", f"over {min(ratios):.0f} times", min(ratios) >= 100)


def auto_open(bench: Bench) -> Iterator[Figure]:
    records, searched = (bench.run(suite(OPEN), solver, 10) for solver in ("auto", "search"))
    excess = [100 * float(record.bound / reference(record, "bound") - 1) for record in records]
    yield at_most("88 open cells in 10 s: worst bound over the reference bound", 0.1, max(excess), "%")
    yield Figure("their mean bound over the reference bound", "", f"{sum(excess) / len(excess):.2f} %")
    shares = [float(record.value / alone.value) for record, alone in zip(records, searched, strict=True)]
    yield at_least_percent("their lowest value as a share of `search` alone", 99.9, min(shares))
    sparse = [gap(record) for record in records if record.instance in ("500_1k", "1k_1.5k")]
    yield at_most("the widest gap of the 16 cells of `500_1k` and `1k_1.5k`, already in 10 s", 2, max(sparse), "%")


def auto_biqmac(bench: Bench) -> Iterator[Figure]:
    published = bench.published("biqmac")
    records = bench.run(list(published), "auto", 600, [1], alone=True)
    for record, optimum in zip(records, published.values(), strict=True):
        yield proved_within(record, 10 if record.n <= 100 else 600, optimum)


def auto_threads(bench: Bench) -> Iterator[Figure]:
    one, two = (
        sum(record.t_tot for record in bench.run(suite(["100_3000"]), "auto", 120, threads=threads, alone=True))
        for threads in (1, 2)
    )
    yield Figure("`--threads 2` on `100_3000`, all k", "≥ 1.7 times", f"{one / two:.2f} times", one / two >= 1.7)


SECTIONS = (auto_proved, auto_against_highs, auto_open, auto_biqmac, auto_threads)
