"""Certificates: what they cost to write and to check, and one proof on several workers."""

import gzip
import json
import math
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.bench import BISECTION, MMBP, OPEN, PROVED, Bench, reference, suite
from benchmarks.figures import Figure, all_of, at_most, proves
from mmbp.runner.record import Record
from mmbp.suite.sizes import PAPER_KS

_SPREAD_CELL, _SPREAD_SECONDS = ("500_1k", 15), 3600
_SPLIT_SECONDS = 1.7  # a share that only splits, with its start


class _Check(NamedTuple):
    holds: bool
    seconds: float
    gigabytes: float
    megabytes_of_file: float


def certificates_proved(bench: Bench) -> Iterator[Figure]:
    """Plain and certified runs take turns graph by graph, so that a slow spell of the machine meets both."""
    plain, certified, checks = [], [], {}
    for file in bench.chosen_suite(PROVED):
        plain += bench.run([file], "auto", 120, bench.ks or PAPER_KS, alone=True)
        certified += (records := bench.run([file], "auto", 120, bench.ks or PAPER_KS, alone=True, certified=True))
        checks[file.stem] = [_check(bench, file, record) for record in records]
    every = [check for group in checks.values() for check in group]
    outcomes = [
        proves(record, reference(record)) and check.holds for record, check in zip(certified, every, strict=True)
    ]
    yield all_of("cells proved at the reference value, with a certificate that holds", outcomes)
    with_them, without = (sum(record.t_tot for record in records) for records in (certified, plain))
    figure = at_most("time with certificates over the plain time", 2, with_them / without, "times")
    yield figure._replace(measured=f"{figure.measured} ({with_them:.3g} s and {without:.3g} s)")
    yield at_most("checking them all, a command each", 900, sum(check.seconds for check in every), "s")
    yield at_most("the most memory of a check", 2, max(check.gigabytes for check in every), "GB")
    yield Figure("their size", "reported", f"{sum(check.megabytes_of_file for check in every):.3g} MB")
    for name, group in checks.items():
        if (size := sum(check.megabytes_of_file for check in group)) > 0.1:
            yield Figure(f"of that `{name}`", "", f"{size:.3g} MB, checked in {sum(c.seconds for c in group):.3g} s")


def certificates_open(bench: Bench) -> Iterator[Figure]:
    """A run with a certificate states the bound that this shows, so the solver's own is that of a plain run."""
    excess, checks = [], []
    for file in bench.chosen_suite(OPEN):
        plain, certified = (
            bench.run([file], "auto", 10, bench.ks or PAPER_KS, certified=flag) for flag in (False, True)
        )
        excess += [100 * float(ours.bound / own.bound - 1) for ours, own in zip(certified, plain, strict=True)]
        checks += [_check(bench, file, record) for record in certified]
    yield all_of("open cells in 10 s, with a certificate that holds", [check.holds for check in checks])
    yield at_most("the most that a certified bound passes that of a plain run", 0.05, max(excess), "%")
    yield Figure("its mean excess", "", f"{sum(excess) / len(excess):.3g} %")
    yield at_most("the longest check", 30, max(check.seconds for check in checks), "s")
    yield Figure("the largest certificate", "", f"{max(check.megabytes_of_file for check in checks):.3g} MB")


def certificates_cluster(bench: Bench) -> Iterator[Figure]:
    (file,), k = suite([_SPREAD_CELL[0]]), bench.ks[0] if bench.ks else _SPREAD_CELL[1]
    bench.results.mkdir(parents=True, exist_ok=True)
    certificate, seconds = bench.results / "cluster.jsonl.gz", []
    for workers in (1, 2):
        certificate.unlink(missing_ok=True)
        with _cluster(workers) as address:
            flags = ["-k", k, "--time-limit", bench.shortened(_SPREAD_SECONDS), "--certificate", certificate]
            command = [MMBP, "solve", file, *flags, "--scheduler", address, "--json"]
            done = subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True)
        result, opening = json.loads(done.stdout), float(re.findall(r"after (\S+) s the cluster", done.stderr)[0])
        seconds.append(result["t_tot"] if result["status"] == "optimal" else float("inf"))
    one, two = seconds
    measured = f"{one / two:.2f} times ({one:.3g} s and {two:.3g} s)"
    yield Figure(f"two workers over one on `{file.stem}`, k = {k}", "≥ 1.7 times", measured, one / two >= 1.7)
    yield from _estimates(certificate, one, opening)


def _estimates(certificate: Path, alone: float, opening: float) -> Iterator[Figure]:
    """By Brent's rule, p workers need at most the work over p, plus the longest chain of steps that must wait.

    A chain is the way down to a leaf, a level taking as long as the mean leaf, in shares that only split.
    """
    with gzip.open(certificate) as stream:
        leaves = [(len(line["path"]), line.get("seconds", 0)) for line in map(json.loads, stream) if "path" in line]
    mean = sum(seconds for _, seconds in leaves) / len(leaves)
    chain = max(
        math.ceil((depth * mean + seconds) / (_SPLIT_SECONDS / 2)) * _SPLIT_SECONDS for depth, seconds in leaves
    )
    what = f"its {len(leaves)} leaves, down to depth {max(leaves)[0]}"
    yield Figure(
        what, "", f"{mean:.3g} s each; {opening:.3g} s before the cluster, and a longest chain of {chain:.3g} s"
    )
    for workers in (16, 64, 256):
        speed_up = alone / (opening + (alone - opening) / workers + chain)
        yield Figure(f"estimate for {workers} workers", "", f"{speed_up:.1f} times")


@contextmanager
def _cluster(workers: int) -> Iterator[str]:
    """A scheduler and workers of one thread each, on the loopback interface."""
    with TemporaryDirectory() as folder, ExitStack() as stack:

        def start(role: str, *flags: str) -> None:
            shared = ["--scheduler-file", "address.json", "--host", "127.0.0.1", "--no-dashboard"]
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *shared, *flags]
            process = stack.enter_context(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))
            stack.callback(process.terminate)

        start("scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0")
        for _ in range(workers):
            start("worker", "--nthreads", "1", "--no-nanny", "--dashboard-address", "127.0.0.1:0")
        time.sleep(8)  # for all to have joined
        yield json.loads(Path(folder, "address.json").read_text())["address"]


def _check(bench: Bench, file: Path, record: Record) -> _Check:
    certificate = bench.folder(BISECTION, "certified") / str(record.certificate)
    command: Sequence[str | Path] = [MMBP, "check", file, certificate, "--json"]
    started, one_core = time.perf_counter(), os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=one_core) as process:
        assert process.stdout
        shown = json.loads(process.stdout.read() or "{}", parse_float=str)
        usage = os.wait4(process.pid, 0)[2]
    holds = str(shown.get("bound")) == str(record.bound)
    return _Check(holds, time.perf_counter() - started, usage.ru_maxrss / 2**20, certificate.stat().st_size / 1e6)


SECTIONS = (certificates_proved, certificates_open, certificates_cluster)
