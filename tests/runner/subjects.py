"""Own solvers that behave well or badly in one way each. Most offer the same bisection first."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np


def alternate(instance, context):
    context.offer(np.arange(instance.n) % 2)


def random_half(instance, context):
    context.offer(np.random.permutation(instance.n) % 2)


def nap(instance, context, *, seconds=0.2):
    alternate(instance, context)
    time.sleep(seconds)


def late(instance, context):
    time.sleep(context.time_left() + 0.1)
    alternate(instance, context)


def hang(instance, context):
    """Deaf to signals, holding the interpreter's lock, with a child in its group and one outside it."""
    alternate(instance, context)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    for escape in (False, True):
        subprocess.Popen(["sleep", "60"], start_new_session=escape)
    print("about to hang")
    _announce()
    ctypes.PyDLL(None).sleep(60)


def wait_for_release(instance, context):
    """At k = 2, waits until there is a file called `release`."""
    alternate(instance, context)
    if instance.dimension == 2:
        _announce()
        while not Path(os.environ["MMBP_TEST_FOLDER"], "release").exists():
            time.sleep(0.02)


def fail_until_release(instance, context):
    alternate(instance, context)
    Path(os.environ["MMBP_TEST_FOLDER"], "release").read_text()


def segfault(instance, context):
    alternate(instance, context)
    context.offer_bound(context.best.value)
    os.kill(os.getpid(), signal.SIGSEGV)


def leave(instance, context):
    alternate(instance, context)
    sys.exit(0)


def unbalanced(instance, context):
    alternate(instance, context)
    context.offer(np.arange(instance.n) < 1)


def false_bound(instance, context):
    context.offer_bound(1)
    alternate(instance, context)


def hide_false_bound(instance, context):
    try:
        false_bound(instance, context)
    except ValueError:
        return


def inflate(instance, context):
    instance.weights[:] *= 2
    alternate(instance, context)


def idle(instance, context):
    pass


def hog(instance, context):
    alternate(instance, context)
    held = []
    for _ in range(100):
        held.append(np.ones(2**20))
        time.sleep(0.01)


def chatter(instance, context):
    alternate(instance, context)
    for bound in range(10**9 + 30_000, 10**9, -1):
        print("a line of a long log", bound)
        context.offer_bound(bound)


def tell(instance, context, *, count=1, rate=0.5, fast=False, word="a", anything=None):
    raise RuntimeError(repr((count, rate, fast, word, anything, os.environ["OPENBLAS_NUM_THREADS"])))


def _announce():
    if folder := os.environ.get("MMBP_TEST_FOLDER"):
        Path(folder, f"started-{os.getpid()}").touch()


def ascending(instance, context):
    """Offers each way to set the first vertices apart, and then bounds that tighten from below."""
    for size in range(1, instance.n):
        context.offer(np.arange(instance.n) >= size)
    for bound in (1, 3, 2):
        context.offer_bound(bound)


ascending.takes = ["cut", "minimise"]
