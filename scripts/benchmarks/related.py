"""The related problems: cuts, covers, given sizes and minima."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array

import mmbp
from benchmarks.bench import CUT, MINIMUM, UP_TO_50, Bench
from benchmarks.figures import NOISE, Figure, at_most, cell, is_no_slower, outcome, proof_time, proved_within
from mmbp.runner.record import Record
from mmbp.suite.sizes import PAPER_KS, SIZES

_LEAD_OVER_HIGHS, _SLOW_SECONDS = 50, 10
_PROBLEMS = {
    "as cuts": CUT,
    "as covers of a quarter": "--problem cover --choose {quarter}",
    "at sizes 1:3": "--sizes {quarter},{rest}",
    "minimised": MINIMUM,
}


def related_cuts(bench: Bench) -> Iterator[Figure]:
    for file, problem, optimum in bench.related(["g05_100.0", "w09_100.1", "pm1s_100.3"], [CUT]):
        (record,) = bench.run([file], "auto", 60, [1], problem=problem, alone=True)
        yield proved_within(record, 5, optimum)


def related_isolated(bench: Bench) -> Iterator[Figure]:
    """24 isolated vertices let the other vertices of a half be 12 more than before."""
    public = [file for file in bench.published("biqmac") if file.name == "g05_100.5" and bench.wants(file.name)]
    cases = [(file, [1]) for file in public]
    cases += [(file, bench.ks or [1, 5]) for file in bench.chosen_suite(["050_300", "100_500"])]
    for file, ks in cases:
        graph = mmbp.read(file)
        padded = bench.save(replace(graph, name=f"{graph.name}+24", n=graph.n + 24, labels=range(graph.n + 24)))
        loose_runs = bench.run([file], "auto", 60, ks, problem=f"--imbalance {100 * 24 / graph.n:g}", alone=True)
        for record, loose in zip(bench.run([padded], "auto", 60, ks, alone=True), loose_runs, strict=True):
            target = f"{outcome(loose)} ({loose.problem.describe()}), within {NOISE}"
            met = is_no_slower(record, loose) and record.value == loose.value
            yield Figure(f"{cell(record)}: proved with 24 isolated vertices", target, outcome(record), met)


def related_suite(bench: Bench) -> Iterator[Figure]:
    for title, flags in _PROBLEMS.items():
        if records := [record for *_, record in _small_cells(bench, flags)]:
            slowest = max(records, key=proof_time)
            what = f"slowest proof of {len(records)} cells of up to 50 vertices {title}"
            yield at_most(f"{what} (`{slowest.instance}`, k = {slowest.k})", 2, proof_time(slowest), "s")


def related_against_highs(bench: Bench) -> Iterator[Figure]:
    """HiGHS is stopped once it is slow and the target is met, so the ratio is a lower limit."""
    for title, flags in _PROBLEMS.items():
        ratios = []
        for file, problem, fast in _small_cells(bench, flags):
            limit = max(_SLOW_SECONDS, math.ceil(_LEAD_OVER_HIGHS * fast.t_tot) + 1)
            (slow,) = bench.run([file], "highs", limit, [fast.k], problem=problem, alone=True)
            if proof_time(slow) > _SLOW_SECONDS:
                ratios.append(slow.t_tot / proof_time(fast))
        if ratios:
            what = f"speed over `highs` on the {len(ratios)} cells {title} where it needs over {_SLOW_SECONDS} s"
            least = min(ratios)
            yield Figure(what, f"≥ {_LEAD_OVER_HIGHS} times", f"over {least:.0f} times", least >= _LEAD_OVER_HIGHS)


def related_gset(bench: Bench) -> Iterator[Figure]:
    rows = bench.related(["gset/*"], [CUT])
    for record, row in zip(bench.run([row.file for row in rows], "search", 30, [1], problem=CUT), rows, strict=True):
        met = 1000 * record.value >= 999 * row.value
        yield Figure(f"{cell(record)}: `search` in 30 s", f"≥ 99.9 % of {row.value}", str(record.value), met)


def related_meshes(bench: Bench) -> Iterator[Figure]:
    for file, problem, best in bench.related(["meshes/*"], [MINIMUM]):
        (record,) = bench.run([file], "search", 30, [1], problem=problem, alone=True)
        measured = f"{record.value}, found after {record.t:.3g} s"
        yield Figure(f"{cell(record)}: `search` in 30 s", f"≤ {best}", measured, record.value <= best)
        yield _metis(mmbp.read(file), record.time_limit)


def _small_cells(bench: Bench, flags: str) -> Iterator[tuple[Path, str, Record]]:
    """Each cell's file, the problem at that order, and the run of `auto`."""
    for file in bench.chosen_suite(UP_TO_50):
        n = SIZES[file.stem].n
        problem = flags.format(quarter=n // 4, rest=n - n // 4)
        for record in bench.run([file], "auto", 10, bench.ks or PAPER_KS, problem=problem, alone=True):
            yield file, problem, record


def _metis(mesh: mmbp.Instance, seconds: float) -> Figure:
    """METIS at its tightest balance, with one seed after another for as long as `search` had."""
    import pymetis

    arcs = np.vstack([mesh.edges, mesh.edges[:, ::-1]])
    matrix = csr_array((np.ones(len(arcs)), arcs.T), shape=(mesh.n, mesh.n))
    adjacency = pymetis.CSRAdjacency(matrix.indptr, matrix.indices)
    bisections, spent = [], 0.0
    for seed in count(1):
        start = time.perf_counter()
        _, parts = pymetis.part_graph(2, adjacency, options=pymetis.Options(seed=seed, ufactor=1))
        spent += time.perf_counter() - start
        side = np.asarray(parts, np.bool_)
        if abs(2 * side.sum() - mesh.n) <= 1:
            bisections.append(int(mesh.cut_sums(side)[0]))
        if spent >= seconds:
            break
    what = f"METIS on `{mesh.name}`: the best of {seed} seeds, at {1000 * spent / seed:.2g} ms each"
    return Figure(what, "reported", f"{min(bisections, default='none')}, of {len(bisections)} that are bisections")


SECTIONS = (related_cuts, related_isolated, related_suite, related_against_highs, related_gset, related_meshes)
