"""More than two parts."""

import time
from collections.abc import Iterator, Sequence
from itertools import count, product
from statistics import fmean

import numpy as np
from scipy.sparse import csr_array

import mmbp
from benchmarks.bench import CUT, MINIMUM, Bench
from benchmarks.figures import Figure, at_least_percent, at_most, cell, gap, outcome, proved_within
from mmbp.runner.record import Record
from mmbp.suite.sizes import SIZES

_CUTS = [f"{CUT} --parts {parts}" for parts in (3, 4)]
_KS = (1, 5, 20)


def parts_gset(bench: Bench) -> Iterator[Figure]:
    shares = []
    for file, problem, best in bench.related(["gset/*"], _CUTS):
        (record,) = bench.run([file], "search", 30, [1], problem=problem)
        shares.append(float(record.value) / best)
        yield Figure(f"{cell(record)}: `search` in 30 s", f"≥ 99.9 % of {best}", str(record.value), shares[-1] >= 0.999)
    if shares:
        yield at_least_percent(f"mean share of these {len(shares)} records", 99.97, fmean(shares))


def parts_proofs(bench: Bench) -> Iterator[Figure]:
    for file, problem, optimum in bench.related(["parts/*"], _CUTS):
        (record,) = bench.run([file], "auto", 60, [1], problem=problem, alone=True)
        yield proved_within(record, 10, optimum)


def parts_small(bench: Bench) -> Iterator[Figure]:
    """`highs` gets the time that the target allows."""
    for name, parts in product(SIZES, (3, 4)):
        if seconds := _seconds_to_prove(name, parts):
            for record, peer in _beside_highs(bench, name, parts, seconds, seconds, alone=True):
                figure = proved_within(record, seconds)
                yield figure._replace(measured=f"{figure.measured}; `highs`: {outcome(peer)}")


def parts_large(bench: Bench) -> Iterator[Figure]:
    for name, parts in product(SIZES, (3, 4)):
        if not _seconds_to_prove(name, parts):
            for record, peer in _beside_highs(bench, name, parts, 10, 60, alone=False):
                target = "`highs` found nothing" if peer.value is None else f"≥ {peer.value} (`highs` in 60 s)"
                met = peer.value is None or record.value >= peer.value
                yield Figure(f"{cell(record)}: `auto` in 10 s", target, f"{record.value}, gap {gap(record):.2f} %", met)


def parts_meshes(bench: Bench) -> Iterator[Figure]:
    """`search` is asked for the sizes of the best answer of METIS, which are not always equal."""
    for (file, _, _), parts in product(bench.related(["meshes/*"], [MINIMUM]), (4, 8)):
        cut, sizes, seeds = _metis(mmbp.read(file), parts, bench.shortened(30))
        (record,) = bench.run([file], "search", 30, [1], problem=f"{MINIMUM} --sizes {','.join(map(str, sizes))}")
        target = f"≤ {cut} (METIS, the best of {seeds} seeds)"
        yield Figure(f"{cell(record)}: `search` in 30 s", target, str(record.value), record.value <= cut)


def parts_scale(bench: Bench) -> Iterator[Figure]:
    file = bench.save(mmbp.generate(100_000, 1_000_000, dimension=5))
    for solver in ("search", "auto"):
        (record,) = bench.run([file], solver, 30, [5], problem="--parts 8", alone=True)
        figure = at_most(f"{cell(record)}: memory of `{solver}`", 4, record.peak_memory / 2**30, "GB")
        yield figure._replace(measured=f"{figure.measured}, value {record.value}")


def _seconds_to_prove(name: str, parts: int) -> int | None:
    n = SIZES[name].n
    return 5 if n <= 20 else 120 if (n, parts) == (30, 3) else None


def _beside_highs(
    bench: Bench, name: str, parts: int, seconds: float, highs_seconds: float, *, alone: bool
) -> Iterator[tuple[Record, Record]]:
    files, ks, problem = bench.chosen_suite([name]), bench.ks or _KS, f"--parts {parts}"
    ours = bench.run(files, "auto", seconds, ks, problem=problem, alone=alone)
    return zip(ours, bench.run(files, "highs", highs_seconds, ks, problem=problem, alone=alone), strict=True)


def _metis(mesh: mmbp.Instance, parts: int, seconds: float) -> tuple[int, Sequence[int], int]:
    """The best cut of METIS at its tightest balance, by both its methods, with its sizes and the seeds tried."""
    import pymetis

    arcs = np.vstack([mesh.edges, mesh.edges[:, ::-1]])
    matrix = csr_array((np.ones(len(arcs)), arcs.T), shape=(mesh.n, mesh.n))
    adjacency = pymetis.CSRAdjacency(matrix.indptr, matrix.indices)
    answers, deadline = [], time.perf_counter() + seconds
    for seed in count(1):
        options = pymetis.Options(seed=seed, ufactor=1)
        part_of = np.asarray(pymetis.part_graph(parts, adjacency, recursive=seed % 2 == 1, options=options)[1])
        answers.append((int(mesh.sums(part_of)[0]), np.bincount(part_of, minlength=parts).tolist()))
        if time.perf_counter() >= deadline:
            break
    return *min(answers), seed


SECTIONS = (parts_gset, parts_proofs, parts_small, parts_large, parts_meshes, parts_scale)
