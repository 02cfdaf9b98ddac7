"""A folder in which real `mmbp` processes are started, watched and cleared away."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from mmbp.formats.native import encode
from mmbp.runner.store import load_records
from mmbp.suite.generator import generate

SUBJECTS = Path(__file__).with_name("subjects.py")
GRAPH = generate(10, 25)


def subject(name):
    return f"{SUBJECTS}:{name}"


def alternate_value(k):
    """What the bisection that most subjects offer is worth."""
    return GRAPH.to_decimal(GRAPH.cut_sums(np.arange(GRAPH.n) % 2 == 0)[:k].min())


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return outcome


class Bench:
    def __init__(self, folder):
        self.folder = folder
        self.file = folder / "out" / "records.jsonl"
        self._started = []
        (folder / "g.txt").write_bytes(encode(GRAPH))

    def python(self, *arguments, **options):
        options = {"cwd": self.folder, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        environment = os.environ | {"MMBP_TEST_FOLDER": str(self.folder)} | options.pop("env", {})
        self._started.append(subprocess.Popen([sys.executable, *arguments], env=environment, text=True, **options))
        return self._started[-1]

    def start(self, name, *flags, paths=("g.txt",), results="out", **options):
        """Start a campaign of one subject."""
        solver = ["--solver", subject(name)] if name else []
        return self.python("-m", "mmbp", "run", *paths, *solver, "--results", results, *flags, **options)

    def run(self, *arguments, **options):
        return self.finish(self.start(*arguments, **options))

    def finish(self, process):
        output, errors = process.communicate(timeout=240)
        return subprocess.CompletedProcess(process.args, process.returncode, output, errors)

    def records(self, results="out"):
        return load_records(self.folder / results)

    def lines(self):
        return self.file.read_text().splitlines() if self.file.exists() else []

    def solvers_started(self):
        return [int(path.name.removeprefix("started-")) for path in self.folder.glob("started-*")]

    def release(self):
        (self.folder / "release").touch()

    def processes(self):
        """Every live process that descends from one started here, orphans included."""
        return [
            process
            for process in psutil.process_iter(["environ"])
            if (process.info["environ"] or {}).get("MMBP_TEST_FOLDER") == str(self.folder)
        ]

    def close(self):
        for process in self.processes():
            with suppress(psutil.NoSuchProcess):
                process.kill()
        for process in self._started:
            with process:
                process.wait()
