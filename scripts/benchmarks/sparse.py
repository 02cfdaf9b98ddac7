"""`auto` on other people's sparse graphs: real networks, the Biq Mac library and the G-set."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import mmbp
from benchmarks.bench import BISECTION, CUT, Bench
from benchmarks.figures import Figure, at_least_percent, cell, gap_at_most, proved_within

_NETWORKS = ("networks/*", "ca-netscience.wel")
_BIQMAC_SECONDS = {"t2g20_5555": 5, "t3g7_6666": 5, "ising2.5-300_5555": 5, "be120.3.5.mc": 5, "bqp250-3.mc": 30}
_RECORD_VALUES = {"G70": 9595, "G55": 10297, "G81": 14054}
_RECORD_SECONDS = {"G70": 30, "G55": 60, "G81": 120}


def sparse_networks(bench: Bench) -> Iterator[Figure]:
    for file, problem, optimum in bench.related(_NETWORKS, [CUT, BISECTION]):
        (record,) = bench.run([file], "auto", 60, [1], problem=problem, alone=True)
        yield proved_within(record, 2 if problem == CUT else 10, optimum)


def sparse_weighted(bench: Bench) -> Iterator[Figure]:
    """The networks with five weights an edge, drawn as the suite's are."""
    for file, problem, _ in bench.related(_NETWORKS, [CUT, BISECTION]):
        network = mmbp.read(file)
        weighted = replace(mmbp.generate(network.n, network.m, dimension=5), name=network.name, edges=network.edges)
        (record,) = bench.run([bench.save(weighted)], "auto", 60, [5], problem=problem, alone=True)
        yield proved_within(record, 60) if network.n <= 600 else gap_at_most(record, 0.3)


def sparse_biqmac(bench: Bench) -> Iterator[Figure]:
    for file, problem, optimum in bench.related(_BIQMAC_SECONDS, [CUT]):
        (record,) = bench.run([file], "auto", 60, [1], problem=problem, alone=True)
        yield proved_within(record, _BIQMAC_SECONDS[file.name], optimum)


def sparse_records(bench: Bench) -> Iterator[Figure]:
    for file, problem in _gset(bench, *_RECORD_VALUES):
        (record,) = bench.run([file], "auto", _RECORD_SECONDS[file.name], [1], problem=problem)
        what, target = f"{cell(record)}: `auto` in {record.time_limit:g} s", _RECORD_VALUES[file.name]
        yield Figure(what, f"≥ {target}", str(record.value), record.value >= target)


def sparse_against_search(bench: Bench) -> Iterator[Figure]:
    """The runs of `auto` are those of `sparse_records`."""
    for file, problem in _gset(bench, *_RECORD_VALUES):
        seconds = _RECORD_SECONDS[file.name]
        [record], [alone] = (bench.run([file], solver, seconds, [1], problem=problem) for solver in ("auto", "search"))
        what = f"{cell(record)}: {record.value} as a share of the {alone.value} of `search` alone"
        yield at_least_percent(what, 99.95, float(record.value / alone.value))


def sparse_bounds(bench: Bench) -> Iterator[Figure]:
    for file, problem in _gset(bench, "G70", "G81"):
        (record,) = bench.run([file], "auto", 120, [1], problem=problem)
        yield gap_at_most(record, 0.6)


def _gset(bench: Bench, *names: str) -> list[tuple[Path, str]]:
    return [(row.file, problem) for row in bench.related(names, [CUT]) for problem in (CUT, BISECTION)]


SECTIONS = (sparse_networks, sparse_weighted, sparse_biqmac, sparse_records, sparse_against_search, sparse_bounds)
