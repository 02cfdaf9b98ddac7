"""What the sections share: the cells, their reference values, and runs through the command line."""

import csv
import math
import os
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fnmatch import fnmatch
from functools import cache
from pathlib import Path
from typing import NamedTuple

import mmbp
from mmbp.formats.native import encode
from mmbp.runner.record import Record
from mmbp.runner.store import load_records
from mmbp.suite.files import write_suite
from mmbp.suite.sizes import PAPER_KS, SIZES

ROOT = Path(__file__).parents[2]
MMBP = str(Path(sys.executable).with_name("mmbp"))

with (ROOT / "tests" / "data" / "reference_values.csv").open() as file:
    _ROWS = {(row["instance"], int(row["k"])): row for row in csv.DictReader(file)}

UP_TO_50 = [name for name, size in SIZES.items() if size.n <= 50]
UP_TO_100 = [name for name, size in SIZES.items() if size.n <= 100]
OPEN = [name for name in SIZES if _ROWS[name, 1]["value"] != _ROWS[name, 1]["bound"]]
PROVED = [name for name in SIZES if name not in OPEN]

# A problem is named by its flags, as in related.csv.
BISECTION, CUT, MINIMUM = "", "--problem cut", "--minimise"


def reference(record: Record, column: str = "value") -> Decimal:
    return Decimal(_ROWS[record.instance, record.k][column])


def suite(names: Iterable[str]) -> list[Path]:
    return write_suite(ROOT / "instances", list(names))


def timed(*command: object, variables: Mapping[str, str] = {}) -> float:
    """The wall time of a whole command, with these added to its environment."""
    start = time.perf_counter()
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL, env={**os.environ, **variables})
    return time.perf_counter() - start


class Published(NamedTuple):
    """A row of related.csv."""

    file: Path
    problem: str
    value: int


@dataclass(frozen=True)
class Bench:
    """The options of scripts/benchmark.py."""

    results: Path
    public: Path | None
    release: Path | None
    jobs: int
    graphs: Sequence[str]
    ks: Sequence[int] | None
    longest: float | None

    def run(
        self,
        files: Sequence[Path],
        solver: str,
        time_limit: float,
        ks: Sequence[int] = PAPER_KS,
        *,
        problem: str = BISECTION,
        threads: int = 1,
        alone: bool = False,
        released: bool = False,
        certified: bool = False,
    ) -> list[Record]:
        """A record for each cell. Runs whose duration is the figure take place `alone`."""
        if not files:
            return []
        time_limit = self.shortened(time_limit)
        folder = self.folder(problem, "release" if released else "certified" if certified else "")
        flags = ["--solver", solver, "--time-limit", time_limit, "-k", ",".join(map(str, ks)), "--threads", threads]
        flags += [*problem.split(), "--jobs", 1 if alone else self.jobs, "--results", folder]
        flags += ["--certificates"] * certified
        timed(MMBP, "run", *files, *flags, variables={"PYTHONPATH": str(self.release)} if released else {})
        found = {
            (record.checksum, record.k): record
            for record in load_records(folder)
            if (record.solver, record.time_limit, record.threads, record.seed) == (solver, time_limit, threads, 1)
        }
        return [found[_checksum(file), k] for file in files for k in ks]

    def folder(self, problem: str, kind: str) -> Path:
        return self.results / kind / "-".join(problem.replace("--", "").split())

    def shortened(self, seconds: float) -> float:
        return min(seconds, self.longest or math.inf)

    def wants(self, graph: str) -> bool:
        return not self.graphs or any(fnmatch(graph, pattern) for pattern in self.graphs)

    def chosen_suite(self, names: Iterable[str]) -> list[Path]:
        return [file for name in names if self.wants(name) for file in suite([name])]

    def save(self, instance: mmbp.Instance) -> Path:
        """Keep a derived graph beside the records that name it."""
        file = self.results / "graphs" / f"{instance.name}.txt"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(encode(instance))
        return file

    def published(self, collection: str) -> dict[Path, int]:
        """The graphs of a public collection with their published bisections."""
        rows = self._public_rows("values.csv")
        return {file: int(row["max_bisection"]) for file, row in rows if file.parent.name == collection}

    def related(self, patterns: Iterable[str], problems: Sequence[str]) -> list[Published]:
        """The chosen rows of related.csv for these problems and files, such as "gset/*"."""
        rows = [Published(file, row["flags"], int(row["value"])) for file, row in self._public_rows("related.csv")]
        chosen = [row for row in rows if row.problem in problems and self.wants(row.file.name)]
        return [row for pattern in patterns for row in chosen if row.file.match(pattern)]

    def _public_rows(self, table: str) -> list[tuple[Path, dict[str, str]]]:
        if self.public is None:
            print(f"no --public folder, so the graphs of {table} are left out", file=sys.stderr)
            return []
        with (self.public / table).open() as file:
            return [(self.public / row["file"], row) for row in csv.DictReader(file)]


@cache
def _checksum(file: Path) -> str:
    return mmbp.read(file, note=lambda remark: None).checksum
