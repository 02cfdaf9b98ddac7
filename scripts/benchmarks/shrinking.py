"""How the elimination of vertices grows with the graph."""

import math
import resource
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from typing import NamedTuple

import mmbp
from benchmarks.bench import Bench
from benchmarks.figures import Figure
from mmbp.problem.definition import Problem

_ORDERS = (100_000, 1_000_000)


class _Shrinking(NamedTuple):
    seconds: float
    gigabytes: float
    core: int


def shrinking(bench: Bench) -> Iterator[Figure]:
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:  # for a peak memory each
        small, large = pool.map(_shrink_warm, _ORDERS)
    for n, run in zip(_ORDERS, (small, large), strict=True):
        measured = f"{run.seconds:.3g} s, {run.gigabytes:.2f} GB, {run.core:,} vertices left"
        yield Figure(f"shrinking {n:,} vertices with 1.5 times as many edges", "reported", measured)
    slower, larger = large.seconds / small.seconds, large.gigabytes / small.gigabytes
    growth = f"{slower:.1f} times the time, {larger:.1f} times the memory"
    yield Figure("shrinking ten times as many edges", "at most about 10 times each", growth)


def _shrink_warm(n: int) -> _Shrinking:
    _shrink(1000)  # loads or compiles the kernels
    return _shrink(n)


def _shrink(n: int) -> _Shrinking:
    """Find the order, lay out the tables and fill them once. The memory is the whole process's."""
    from mmbp.engine.elimination.shrunk import Elimination, Shrunk, fringe_of
    from mmbp.engine.scoreboard import Scoreboard
    from mmbp.engine.statistics import describe

    graph = replace(mmbp.generate(n, 3 * n // 2, dimension=1), problem=Problem(name="cut"))
    board = Scoreboard(graph, mmbp.Context(graph, time_limit=math.inf))
    start = time.perf_counter()
    shrunk = Shrunk.of_any_sizes(board.form, describe(board.form), fringe_of(board.form))
    Elimination(shrunk, board).on_core(shrunk.first_mix)
    seconds = time.perf_counter() - start
    return _Shrinking(seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20, shrunk.core.n)


SECTIONS = (shrinking,)
