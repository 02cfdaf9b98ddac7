"""A real Dask scheduler and workers on the loopback interface."""

import json
import subprocess

from tests.runner.bench import eventually

QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster:
    def __init__(self, bench):
        self._bench = bench
        self._home = bench.folder / "cluster"
        self._home.mkdir()
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", "address.json")
        self.address = eventually(self._read_address)

    def add_worker(self):
        return self._start("worker", self.address, "--nthreads", "1", "--no-nanny", "--local-directory", ".")

    def _start(self, role, *flags):
        return self._bench.python("-m", f"distributed.cli.dask_{role}", *flags, *LOOPBACK, cwd=self._home, **QUIET)

    def _read_address(self):
        try:
            return json.loads((self._home / "address.json").read_text())["address"]
        except (OSError, ValueError):
            return None
