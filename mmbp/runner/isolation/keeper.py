"""The process that stands over one run."""

import os
import pickle
import selectors
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

import psutil

from mmbp.engine.context import Solver
from mmbp.runner.isolation.child import call_solver
from mmbp.runner.isolation.lifetime import adopt_orphans, die_with_writer, kill_group
from mmbp.runner.isolation.messages import Exited, Started, send

_POLL_SECONDS = 0.02
_CENSUS_SECONDS = 0.5  # listing descendants reads the whole process table
_MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024


def fork(work: Callable[[], None]) -> int:
    """Call `work` in a new process that leads its own group, and return its id."""
    if (pid := os.fork()) == 0:
        _work_and_exit(work)
    with suppress(OSError):  # either side may come first
        os.setpgid(pid, pid)
    return pid


def _work_and_exit(work: Callable[[], None]) -> NoReturn:
    try:
        os.setpgid(0, 0)
        work()
        os._exit(0)
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)


def keep(solver: Solver, link: int, events: int, log: int) -> None:
    """Read a run from the socket `link`, start it, and end it when the runner shuts the socket."""
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    adopt_orphans()
    for stream in (1, 2):
        os.dup2(log, stream)
    with os.fdopen(link, "rb", closefd=False) as request:
        run, instance, surroundings = pickle.load(request)
    if surroundings:
        surroundings.enter()
    lifeline, held_end = os.pipe()

    def solve() -> None:
        os.close(held_end)
        os.close(link)
        die_with_writer(lifeline)
        call_solver(solver, run, instance, events)

    child = fork(solve)
    try:
        send(link, Started(os.getpid(), child))
        peak = _watch(psutil.Process(child), link, run.memory_limit)
    finally:
        kill_group(child)
        _, status, usage = os.wait4(child, 0)
        _kill_descendants()
    send(link, Exited(os.waitstatus_to_exitcode(status), max(peak, usage.ru_maxrss * _MAXRSS_UNIT)))


def _watch(child: psutil.Process, link: int, memory_limit: int | None) -> int:
    """Wait for a reason to end the run. Returns the most memory that its processes were seen to hold."""
    hang_up = selectors.PollSelector()
    hang_up.register(link, selectors.EVENT_READ)
    peak, family, counted = 0, [child], time.monotonic()
    while not hang_up.select(_POLL_SECONDS) and _is_alive(child):
        if time.monotonic() > counted + _CENSUS_SECONDS:
            family, counted = psutil.Process().children(recursive=True), time.monotonic()
        peak = max(peak, sum(map(_resident, family)))
        if memory_limit and peak > memory_limit:
            break
    return peak


def _is_alive(process: psutil.Process) -> bool:
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False


def _resident(process: psutil.Process) -> int:
    try:
        return process.memory_info().rss
    except psutil.Error:
        return 0


def _kill_descendants() -> None:
    """Catch those that left the run's process group."""
    descendants = psutil.Process().children(recursive=True)
    for process in descendants:
        with suppress(psutil.Error):
            process.kill()
    psutil.wait_procs(descendants, timeout=0.2)
