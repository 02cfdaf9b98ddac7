"""The commands, the paper's two methods, the readers and the store."""

import statistics
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec

from benchmarks.bench import MMBP, Bench, suite, timed
from benchmarks.figures import Figure, at_most
from mmbp.runner.store import RECORDS_FILE, encode, load_records

_READ = """
import resource, sys, time
from mmbp import read
start = time.perf_counter()
read(sys.argv[1])
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20)
"""


def commands(bench: Bench) -> Iterator[Figure]:
    yield at_most("`mmbp --help`, median of 9", 0.3, statistics.median(timed(MMBP, "--help") for _ in range(9)), "s")
    with TemporaryDirectory() as folder:
        yield at_most("generating the 27 graphs", 15, timed(MMBP, "generate", "--out", folder), "s")


def paper_methods(bench: Bench) -> Iterator[Figure]:
    (enumerated,) = bench.run(suite(["030_400"]), "enum", 60, [20], alone=True)
    yield at_most("`enum` on `030_400`, k = 20", 2, enumerated.t_tot, "s")
    (built,) = bench.run(suite(["1k_350k"]), "highs", 60, [20], alone=True)
    yield at_most("`1k_350k`, k = 20, built and handed to HiGHS", 60, built.t_build or float("inf"), "s")
    yield at_most("the peak memory of that run, HiGHS's work included", 4, built.peak_memory / 2**30, "GB")
    yield at_most("its end after the time limit", 2, built.t_tot - built.time_limit, "s")


def store(bench: Bench) -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        run = (MMBP, "run", *suite(["010_015"]), "--solver", "enum", "--results", folder, "--seeds")
        seconds = timed(*run, "1-10")
        records = load_records(folder)
        overhead = (seconds - sum(record.t_tot for record in records)) / len(records)
        yield at_most("overhead a run over 80 runs, start-up included", 0.3, overhead, "s")
        copies = (msgspec.structs.replace(one, seed=one.seed + 10 * copy) for copy in range(250) for one in records)
        Path(folder, RECORDS_FILE).write_bytes(b"".join(map(encode, copies)))
        yield at_most("resuming 20,000 records", 10, timed(*run, "1-2500"), "s")
        yield at_most("reporting 20,000 records", 10, timed(MMBP, "report", folder), "s")


def reading(bench: Bench) -> Iterator[Figure]:
    def read(file: Path) -> list[float]:
        return list(map(float, subprocess.check_output([sys.executable, "-c", _READ, file]).split()))

    seconds, memory = read(*suite(["1k_350k"]))
    yield at_most("reading `1k_350k`", 2, seconds, "s")
    with TemporaryDirectory() as folder:
        timed(MMBP, "generate", "--vertices", 100_000, "--edges", 3_500_000, "--out", folder)
        more_seconds, more_memory = read(*Path(folder).glob("*.txt"))
    growth = f"{more_seconds / seconds:.1f} times the time, {more_memory / memory:.1f} times the memory"
    yield Figure("reading ten times as many edges", "about 10 times each", f"{growth} ({more_memory:.1f} GB)")


SECTIONS = (commands, paper_methods, store, reading)
