"""What the commands that read results folders share."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from mmbp.cli.options import note

if TYPE_CHECKING:
    from mmbp.runner.record import Record

folders = click.argument("folders", nargs=-1, required=True, metavar="DIR...", type=click.Path(path_type=Path))
instances = click.option(
    "--instances",
    multiple=True,
    metavar="DIR",
    type=click.Path(exists=True, path_type=Path),
    help="A folder or file of instances that have moved since the runs. May be repeated.",
)


def load(paths: Iterable[Path]) -> list["Record"]:
    """The records of all these folders."""
    from mmbp.runner.store import load_records

    return [record for path in paths for record in load_records(path, note)]
