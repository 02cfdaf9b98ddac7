"""What the sections share: the cells, their reference values, and runs through the command line."""

import csv
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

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


class Figure(NamedTuple):
    what: str
    target: str
    measured: str
    met: bool | None = None


def at_most(what: str, limit: float, measured: float, unit: str) -> Figure:
    return Figure(what, f"≤ {limit:g} {unit}", f"{measured:.3g} {unit}", measured <= limit)


def at_least_percent(what: str, limit: float, share: float) -> Figure:
    return Figure(what, f"≥ {limit:g} %", f"{100 * share:.3f} %", 100 * share >= limit)


def all_of(what: str, outcomes: Sequence[bool]) -> Figure:
    return Figure(what, f"all {len(outcomes)}", str(sum(outcomes)), all(outcomes))


def reference(record: Record, column: str = "value") -> Decimal:
    return Decimal(_ROWS[record.instance, record.k][column])


def suite(names: Iterable[str]) -> list[Path]:
    return write_suite(ROOT / "instances", list(names))


def timed(*command: object) -> float:
    """The wall time of a whole command."""
    start = time.perf_counter()
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


@dataclass(frozen=True)
class Bench:
    results: Path
    public: Path | None
    jobs: int

    def run(
        self,
        files: Sequence[Path],
        solver: str,
        time_limit: float,
        ks: Sequence[int] = PAPER_KS,
        *,
        threads: int = 1,
        alone: bool = False,
    ) -> list[Record]:
        """A record for each cell. Runs whose duration is the figure take place `alone`."""
        if not files:
            return []
        flags = ["--solver", solver, "--time-limit", time_limit, "-k", ",".join(map(str, ks)), "--threads", threads]
        timed(MMBP, "run", *files, *flags, "--jobs", 1 if alone else self.jobs, "--results", self.results)
        found = {
            (record.instance, record.k): record
            for record in load_records(self.results)
            if (record.solver, record.time_limit, record.threads, record.seed) == (solver, time_limit, threads, 1)
        }
        return [found[file.name.removesuffix(".txt"), k] for file in files for k in ks]

    def published(self, collection: str) -> dict[Path, int]:
        """The graphs of a public collection with their published values; none if no folder was given."""
        if self.public is None:
            print(f"no --public folder, so {collection} is left out", file=sys.stderr)
            return {}
        with (self.public / "values.csv").open() as file:
            rows = [row for row in csv.DictReader(file) if row["file"].startswith(f"{collection}/")]
        return {self.public / row["file"]: int(row["max_bisection"]) for row in rows}
