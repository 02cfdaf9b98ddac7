"""What the commands that read results folders share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from mmbp.cli.options import note
from mmbp.problem.errors import InputError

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


def load(paths: Sequence[Path]) -> list["Record"]:
    return [record for _, record in load_with_folders(paths, note)]


def load_with_folders(paths: Sequence[Path], on_damage: Callable[[str], None]) -> list[tuple[Path, "Record"]]:
    """The records of all these folders, some of which may still be waiting for their first."""
    from mmbp.runner.store import load_records

    runs = [(path, record) for path in paths for record in load_records(path, on_damage)]
    if not runs:
        raise InputError(f"{paths[0]} holds no records")
    return runs
