"""Find the instance that a run was made on. Only the checksum decides; names just say where to look first."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from mmbp.formats.reader import instance_files, read
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance
from mmbp.report.results import grouped
from mmbp.runner.record import Record
from mmbp.suite.generator import generate
from mmbp.suite.sizes import SIZES, SUITE_DIMENSION, SUITE_SEED

_GENERATED_NAME = re.compile(r"\d+k?_[\d.]+k?(?:_d(?P<dimension>\d+))?(?:_s(?P<seed>-?\d+))?")


class InstanceNotFoundError(InputError):
    """No file at hand, and no generated graph, has the checksum of a record."""


class InstanceFinder:
    """Looks in the files given, then at the runs' `source`, then regenerates the graph.

    Args:
        folders: The results folders, to which each `source` is relative.
        paths: Instance files, or folders of them.
    """

    def __init__(self, folders: Sequence[Path] = (), paths: Sequence[Path] = ()) -> None:
        self._folders = folders
        self._files = instance_files(paths) if paths else []
        self._by_name = grouped(self._files, lambda path: path.stem) | grouped(self._files, lambda p: p.name)
        self._checksums: dict[tuple[Path, str], str | None] = {}

    def find(self, runs: Sequence[Record]) -> Instance:
        """The instance of these runs, which share a checksum."""
        run = runs[0]
        namesakes = self._by_name.get(run.instance, [])
        for instance in self._candidates(runs, namesakes):
            if instance is not None and instance.checksum == run.checksum:
                return instance
        reason = f"{namesakes[0]} is another graph" if namesakes else "name its folder with --instances"
        raise InstanceNotFoundError(f"{run.instance}: instance with checksum {run.checksum[:12]} not found; {reason}")

    def _candidates(self, runs: Sequence[Record], namesakes: list[Path]) -> Iterator[Instance | None]:
        readings = {(run.source, str(run.read_options)): run for run in runs}.values()
        yield from (self._read(path, run) for path in namesakes for run in readings)
        # A user who names a file for this graph wants to hear that it differs, not to have it passed over.
        if not namesakes:
            for folder in self._folders:
                yield from (self._read(folder / run.source, run) for run in readings if run.source)
            yield _regenerate(runs[0])
        yield from (self._read(path, run) for path in self._files for run in readings)

    def _read(self, path: Path, run: Record) -> Instance | None:
        key = path, str(run.read_options)
        if self._checksums.get(key, run.checksum) != run.checksum:
            return None
        try:
            instance = read(path, **run.read_options, note=lambda note: None) if path.is_file() else None
        except (InputError, OSError):
            instance = None
        self._checksums[key] = instance.checksum if instance else None
        return instance


def _regenerate(run: Record) -> Instance | None:
    named = _GENERATED_NAME.fullmatch(run.instance)
    if not named and (run.n, run.m) not in SIZES.values():
        return None
    dimension, seed = named.groups() if named else (None, None)
    try:
        return generate(run.n, run.m, dimension=int(dimension or SUITE_DIMENSION), seed=int(seed or SUITE_SEED))
    except InputError:
        return None
