from functools import partial
from itertools import chain
from pathlib import Path

import click

from mmbp.cli import options, records
from mmbp.display.escape import for_terminal


@click.command()
@records.folders
@records.instances
@click.option("--skip-certificates", is_flag=True, help="Take the bounds on trust, which is much quicker.")
def command(folders: tuple[Path, ...], instances: tuple[Path, ...], skip_certificates: bool) -> None:
    """Recompute every stored answer, check every certificate, and check the runs against each other.

    Lists each contradiction and each instance that cannot be found, and then exits 1.
    """
    from mmbp.checks.certificates import faults_of, in_folder, is_omitted
    from mmbp.checks.verification import faults
    from mmbp.report.finder import InstanceFinder

    damage: list[str] = []
    runs = [in_folder(run, folder) for folder, run in records.load_with_folders(folders, damage.append)]
    certificates = None if skip_certificates else partial(faults_of, note=options.note)
    count = 0
    for fault in chain(damage, faults(runs, InstanceFinder(folders, instances), certificates)):
        click.echo(for_terminal(fault))
        count += 1
    graphs = len({run.checksum for run in runs})
    files = [Path(run.certificate) for run in runs if run.certificate]
    omitted = 0 if skip_certificates else sum(map(is_omitted, files))
    checked = f"certificates{' skipped' * skip_certificates}: {len(files) - omitted}; " if files else ""
    checked += f"certificates omitted from the folder, so not checked: {omitted}; " if omitted else ""
    click.echo(f"{'FAILED' if count else 'Passed'}. Runs: {len(runs)}; graphs: {graphs}; {checked}problems: {count}.")
    click.get_current_context().exit(1 if count else 0)
