"""What is known about this machine."""

import math
import os
import platform
import re
import subprocess
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from mmbp.problem.errors import InputError


def check_platform() -> None:
    """Refuse a system on which no run can be forked, and no results folder locked."""
    try:
        import fcntl  # noqa: F401
        from os import fork  # noqa: F401
    except ImportError:
        raise InputError("solving needs fork and fcntl, which this system lacks; on Windows, use WSL") from None


@cache
def processor() -> str:
    """The processor's model, or failing that its architecture."""
    with suppress(OSError, subprocess.CalledProcessError):
        if sys.platform == "darwin":
            return subprocess.check_output(["sysctl", "-n", "machdep.cpu.brand_string"], text=True).strip()
        if match := re.search(r"^model name\s*:(.+)", Path("/proc/cpuinfo").read_text(), re.MULTILINE):
            return " ".join(match[1].split())
    return platform.machine()


def cores() -> int:
    """The logical cores of the machine."""
    return os.cpu_count() or 1


def usable_cores() -> int:
    """The cores left to this process by its affinity and its container's quota."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else cores()
    with suppress(OSError, ValueError):
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        count = min(count, math.ceil(int(quota) / int(period)))
    return count
