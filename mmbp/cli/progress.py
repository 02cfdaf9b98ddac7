"""How a campaign is shown while it runs."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from mmbp.cli.options import note
from mmbp.display.escape import for_terminal
from mmbp.problem.definition import BISECTION, Problem
from mmbp.runner.record import FAILURES, Record


def describe_duration(seconds: float) -> str:
    """A length of time in its most telling unit."""
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.1f} {unit}"
    return f"{seconds:.0f} s"


def describe_run(instance: str, k: int, problem: Problem, solver: str, seed: int) -> str:
    asked = "" if problem == BISECTION else f" ({problem.describe()})"
    return for_terminal(f"{instance} k={k}{asked} {solver} seed={seed}")


def describe_record(record: Record, folder: Path) -> str:
    """A run and how it ended, in one line."""
    value = "no answer" if record.value is None else f"value {record.value:f}"
    line = f"{record.status}, {value}, {record.t_tot:.2f} s"
    line += f"; {record.message}" if record.message else ""
    line += f"; see {folder / record.log}" if record.log else ""
    run = describe_run(record.instance, record.k, record.problem, record.solver, record.seed)
    return f"{run}: {for_terminal(line)}"


@contextmanager
def show_progress(total: int, folder: Path) -> Iterator[Callable[[Record], None]]:
    """Gives the function to call with each record. A terminal gets a bar and failures, a log every run."""
    if not sys.stderr.isatty():
        numbers = count(1)
        yield lambda record: note(f"[{next(numbers)}/{total}] {describe_record(record, folder)}")
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = (BarColumn(), MofNCompleteColumn(), "runs", TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), refresh_per_second=2) as bar:
        task = bar.add_task("runs", total=total)

        def advance(record: Record) -> None:
            if record.status in FAILURES:
                with suppress(OSError):  # a campaign outlives its terminal
                    bar.console.out(describe_record(record, folder), highlight=False)
            bar.advance(task)

        yield advance
