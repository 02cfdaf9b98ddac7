from itertools import chain
from pathlib import Path

import click

from mmbp.cli import records
from mmbp.display.escape import for_terminal


@click.command()
@records.folders
@records.instances
def command(folders: tuple[Path, ...], instances: tuple[Path, ...]) -> None:
    """Recompute every stored answer, and check the runs against each other.

    Lists each contradiction and each instance that cannot be found, and then exits 1.
    """
    from mmbp.checks.verification import faults
    from mmbp.report.finder import InstanceFinder

    damage: list[str] = []
    runs = records.load(folders, damage.append)
    count = 0
    for fault in chain(damage, faults(runs, InstanceFinder(folders, instances))):
        click.echo(for_terminal(fault))
        count += 1
    graphs = len({run.checksum for run in runs})
    click.echo(f"{'FAILED' if count else 'Passed'}. Runs: {len(runs)}; graphs: {graphs}; problems: {count}.")
    click.get_current_context().exit(1 if count else 0)
