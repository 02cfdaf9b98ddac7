"""`search` against reference values, published records and a peer."""

import statistics
from collections.abc import Iterator
from itertools import count
from pathlib import Path

import mmbp
from benchmarks.bench import OPEN, UP_TO_100, Bench, reference, suite
from benchmarks.figures import Figure, all_of, at_least_percent, at_most
from mmbp.runner.record import Record
from mmbp.runner.single import run_once

_PEER_SECONDS = 2


def search_proved(bench: Bench) -> Iterator[Figure]:
    for what, names, limit in (("up to 100 vertices", UP_TO_100, 1), ("`300_500`", ["300_500"], 10)):
        records = bench.run(suite(names), "search", limit)
        slowest = max(record.t for record in records)
        outcomes = [record.value == reference(record) for record in records]
        yield all_of(f"optima found in {limit} s, {what} (the last after {slowest:.2f} s)", outcomes)


def search_open(bench: Bench) -> Iterator[Figure]:
    records = bench.run(suite(OPEN), "search", 10)
    shares = [float(record.value / reference(record)) for record in records]
    yield at_least_percent("88 open cells in 10 s: mean share of the reference value", 100, statistics.mean(shares))
    yield at_least_percent("their lowest share", 99.9, min(shares))
    first = max(_time_to(record, 0.99 * float(record.value)) for record in records)
    yield at_most("their longest wait for 99 % of the final value", 0.2, first, "s")


def search_longer(bench: Bench) -> Iterator[Figure]:
    files = suite(["1k_100k", "1k_350k"])
    for short, long in zip(*(bench.run(files, "search", limit, [2, 20]) for limit in (10, 120)), strict=True):
        what = f"`{long.instance}`, k = {long.k}: value in 120 s"
        yield Figure(what, f"≥ {short.value} (10 s)", str(long.value), long.value >= short.value)


def search_gset(bench: Bench) -> Iterator[Figure]:
    published = bench.published("gset")
    shares = []
    for record, best in zip(bench.run(list(published), "search", 30, [1]), published.values(), strict=True):
        shares.append(float(record.value / best))
        yield Figure(f"{record.instance} in 30 s", f"≥ 99.7 % of {best}", str(record.value), shares[-1] >= 0.997)
    if shares:
        yield at_least_percent("G-set: mean share of the best known", 99.9, statistics.mean(shares))


def search_peer(bench: Bench) -> Iterator[Figure]:
    """The peer anneals once for each doubling of its sweeps, and is charged only the one run that counts."""
    public = [file for file in bench.published("gset") if file.name in ("G1", "G22", "G55", "G81")]
    for file in (*suite(["1k_1.5k", "1k_100k"]), *public):
        peer = _peer_runs(file)
        seconds, peer_value = peer[-1][0], max(value for _, value in peer)
        ours = run_once(mmbp.read(file), k=1, solver="search", time_limit=seconds)
        common = min(peer_value, float(ours.value))
        ratio = min(spent for spent, value in peer if value >= common) / _time_to(ours, common)
        measured = f"{ours.value} against {peer_value:.10g}; the peer takes {ratio:.3g} times as long to the lower"
        yield Figure(f"`{ours.instance}`, k = 1, {seconds:.1f} s, beside dwave-samplers", "reported", measured)


def search_scale(bench: Bench) -> Iterator[Figure]:
    for n, m in ((10_000, 350_000), (100_000, 3_500_000)):
        graph = mmbp.generate(n, m)
        few, many = (run_once(graph, k=20, solver=f"search:sweeps={sweeps}", time_limit=600) for sweeps in (20, 200))
        pace = (many.t_tot - few.t_tot) / 180 / (20 * m) * 1e9
        memory = many.peak_memory / 2**30
        measured = f"{pace:.2f} ns a sweep and weight, {memory:.2f} GB"
        yield Figure(f"{n:,} vertices, {m:,} edges, k = 20", "linear, < 4 GB", measured, memory < 4)


def _time_to(record: Record, value: float) -> float:
    """From the stored history, which is thinned, so this can only be late."""
    return min(step.t for step in record.history if step.value is not None and float(step.value) >= value)


def _peer_runs(file: Path) -> list[tuple[float, float]]:
    """Seconds of sampling and the cut, with no balance, of ever longer anneals."""
    import dimod
    from dwave.samplers import SimulatedAnnealingSampler

    instance = mmbp.read(file)
    weights = instance.weights[:, 0].astype(float)
    model = dimod.BQM.from_numpy_vectors([0.0] * instance.n, (*instance.edges.T, weights), 0, "SPIN")
    runs = []
    for power in count(4):
        samples = SimulatedAnnealingSampler().sample(model, num_reads=1, num_sweeps=2**power, seed=power)
        cut = round((weights.sum() - samples.first.energy) / 2) / 10**instance.decimals
        runs.append((samples.info["timing"]["sampling_ns"] / 1e9, cut))
        if runs[-1][0] > _PEER_SECONDS:
            break
    return runs


SECTIONS = (search_proved, search_open, search_longer, search_gset, search_peer, search_scale)
