"""How long a user waits for an answer, with start-up and compilation included."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from benchmarks.bench import MMBP, ROOT, Bench, suite
from benchmarks.figures import Figure, at_most

_STANDS = ROOT / "examples" / "stands.csv"
_PAUSE_SECONDS = 120
_MARK = "MMBP_BENCHMARK"
_SOLVE_AFTER_A_PAUSE = """
import sys, time, mmbp
graphs = [mmbp.read(file) for file in sys.argv[2:]]
for graph in graphs:
    mmbp.solve(graph)
time.sleep(float(sys.argv[1]))
for graph in graphs:
    start = time.perf_counter()
    result = mmbp.solve(graph)
    print(time.perf_counter() - start - result.t_tot)
"""


def waiting_tiny(bench: Bench) -> Iterator[Figure]:
    for file in (_STANDS, *suite(["020_150"])):
        with TemporaryDirectory() as cache:
            yield at_most(f"`mmbp solve {file.name}`, with an empty cache", 2, _solve(file, cache)[0], "s")
            yield at_most("again, median of 5", 1, _median_solve(file, cache), "s")


def waiting_compiled(bench: Bench) -> Iterator[Figure]:
    (file,) = suite(["050_1000"])
    with TemporaryDirectory() as cache:
        seconds, lines = _solve(file, cache)
        yield at_most(f"`mmbp solve {file.name}`, with an empty cache", 30, seconds, "s")
        yield Figure("lines of progress meanwhile", "some", str(lines), lines > 0)
        yield at_most("again, median of 5", 2, _median_solve(file, cache), "s")


def waiting_sparse(bench: Bench) -> Iterator[Figure]:
    """A large sparse graph needs the most kernels."""
    (file,) = suite(["1k_1.5k"])
    with TemporaryDirectory() as cache:
        first, later = (_solve(file, cache, "--time-limit", "1")[0] for _ in range(2))
    what = f"`mmbp solve {file.name} --time-limit 1`, with an empty cache and again"
    yield Figure(what, "reported", f"{first:.3g} s and {later:.3g} s")


def waiting_python(bench: Bench) -> Iterator[Figure]:
    files, pause, mark = [_STANDS, *suite(["050_1000"])], bench.shortened(_PAUSE_SECONDS), str(os.getpid())
    command = [sys.executable, "-c", _SOLVE_AFTER_A_PAUSE, str(pause), *files]
    overheads = subprocess.check_output(command, env=os.environ | {_MARK: mark}).split()
    for file, overhead in zip(files, overheads, strict=True):
        yield at_most(f"overhead of `mmbp.solve` on `{file.name}`, after {pause:g} s", 0.3, float(overhead), "s")
    left = sum((process.info["environ"] or {}).get(_MARK) == mark for process in psutil.process_iter(["environ"]))
    yield Figure("processes left once Python has ended", "none", str(left), left == 0)


def _solve(file: Path, cache: str, *flags: str) -> tuple[float, int]:
    """The seconds of the command, and how many of its notes tell of a compilation."""
    start, environment = time.perf_counter(), os.environ | {"NUMBA_CACHE_DIR": cache}
    done = subprocess.run([MMBP, "solve", file, *flags], check=True, capture_output=True, text=True, env=environment)
    return time.perf_counter() - start, sum("compil" in line for line in done.stderr.splitlines())


def _median_solve(file: Path, cache: str) -> float:
    return statistics.median(_solve(file, cache)[0] for _ in range(5))


SECTIONS = (waiting_tiny, waiting_compiled, waiting_sparse, waiting_python)
