"""`mmbp reproduce`"""

import sys
from pathlib import Path

import click

from mmbp.cli import options
from mmbp.runner.presets import PRESETS


@click.command("reproduce")
@click.option("--preset", type=click.Choice(list(PRESETS)), default="quick", show_default=True)
@click.option(
    "--results",
    metavar="DIR",
    type=click.Path(path_type=Path),
    help="Where graphs and records are kept.  [default: mmbp-results/PRESET]",
)
@click.option("--time-limit", type=options.duration, metavar="T", help="In place of the preset's.")
@click.option("--jobs", type=click.IntRange(min=1), metavar="N", help="Runs at a time.  [default: one a core]")
@options.retry
def command(preset: str, results: Path | None, time_limit: float | None, jobs: int | None, retry: bool) -> None:
    """Repeat the paper's experiment: generate, run and report.

    \b
    quick     13 graphs at k = 1, 5, 20; enum, highs and auto; 3 s a run
    standard  all 216 cells; enum, highs and auto; 10 s a run
    paper     all 216 cells; enum and every installed MILP solver; 2 h a run
    related   Max-Cut, Max 3-Cut and a cover by a quarter of the vertices;
              all 27 graphs at k = 1, 5, 20; enum, highs and auto; 10 s a run

    The same command resumes an experiment that was stopped.
    """
    from mmbp.cli import campaign
    from mmbp.problem.request import Request
    from mmbp.report.document import render
    from mmbp.runner import machine, plan, store
    from mmbp.runner.inputs import Inputs
    from mmbp.suite.files import write_suite

    machine.check_platform()
    chosen, folder = PRESETS[preset], results or Path("mmbp-results", preset)
    solvers = chosen.solvers()
    grid = plan.Grid(specs=plan.distinct_specs(solvers), ks=chosen.ks, time_limit=time_limit or chosen.time_limit)
    store.check_writable(folder)
    if "gurobi" in solvers:
        options.note("the licence that comes with gurobipy from pip forbids publishing Gurobi's results")
    graphs = folder / "instances"
    write_suite(graphs, chosen.graphs)
    records, stages = [], chosen.graphs_by_problem()
    # A campaign asks one problem, so a preset of several is a campaign for each.
    for number, (problem, names) in enumerate(stages.items(), 1):
        if len(stages) > 1:
            options.note(f"campaign {number} of {len(stages)}: {problem.describe()}")
        inputs = Inputs([graphs / f"{name}.txt" for name in names], {}, options.note, Request(problem))
        runs = grid.runs(inputs.sources)
        records += campaign.complete(runs, inputs, folder, jobs=jobs or machine.usable_cores(), retry=retry)
    options.note(campaign.summarise(records, folder))
    options.show(render(records), end="")
    sys.exit(campaign.exit_code(records))
