"""`mmbp run`"""

import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from mmbp.cli import asking, options
from mmbp.cli.reading import read_options
from mmbp.display.escape import for_terminal

if TYPE_CHECKING:
    from mmbp.problem.request import Request


def _shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,9})/(\d{1,9})", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise click.BadParameter(f"{text!r} is not I/N with I from 1 to N")
    return int(match[1]), int(match[2])


@click.command("run")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--solver",
    "solvers",
    metavar="SPEC",
    multiple=True,
    required=True,
    help="NAME[:SETTING=VALUE,...] or FILE.py:FUNCTION[:SETTING=VALUE,...]. May be repeated.",
)
@click.option(
    "--results", metavar="DIR", required=True, type=click.Path(path_type=Path), help="Where records are kept."
)
@click.option(
    "-k",
    "ks",
    type=options.integer_list,
    metavar="LIST",
    help="Values of k.  [default: those of 1,2,3,4,5,10,15,20 that the instance has]",
)
@click.option("--seeds", type=options.integer_list, default="1", metavar="LIST", help="A run for each.  [default: 1]")
@options.time_limit
@options.memory_limit
@options.threads
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="Runs at a time.  [default: 1, or all that the cluster takes]",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option("--shard", type=_shard, metavar="I/N", help="Do only part I of N, counted from 1.")
@click.option("--certificates", is_flag=True, help="Keep a proof of each bound in DIR, and resume runs from these.")
@options.retry
@click.option("--dry-run", is_flag=True, help="List the runs that remain, and do nothing.")
@read_options
@asking.problem_options
def command(
    *,
    paths: tuple[Path, ...],
    solvers: tuple[str, ...],
    results: Path,
    ks: tuple[int, ...] | None,
    seeds: tuple[int, ...],
    time_limit: float,
    memory_limit: int | None,
    threads: int,
    jobs: int | None,
    scheduler: str | None,
    shard: tuple[int, int] | None,
    certificates: bool,
    retry: bool,
    dry_run: bool,
    read_options: dict[str, str],
    request: "Request",
) -> None:
    """Solve each instance at each k with each solver.

    PATH is a file or a folder of them. Each run leaves a record in DIR as it ends, and the same command
    resumes a campaign that was stopped.
    """
    from mmbp.cli import campaign
    from mmbp.runner import machine, plan
    from mmbp.runner.inputs import Inputs

    machine.check_platform()
    grid = plan.Grid(
        specs=plan.distinct_specs(solvers),
        ks=ks,
        seeds=seeds,
        threads=threads,
        time_limit=time_limit,
        memory_limit=memory_limit,
        certificates=certificates,
    )
    inputs = Inputs(paths, read_options, options.note, request)
    runs = grid.runs(inputs.sources)
    if shard:
        runs = plan.shard(runs, *shard)
    if dry_run:
        campaign.list_remaining(runs, inputs, results, jobs or 1, retry)
        return
    records = campaign.complete(runs, inputs, results, jobs=jobs, retry=retry, scheduler=scheduler)
    options.show(for_terminal(campaign.summarise(records, results)))
    sys.exit(campaign.exit_code(records))
