"""Find the instance that a run was made on. Only the checksum decides; names just say where to look first."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, starmap
from pathlib import Path

from mmbp.formats.earlier import earlier_graphs
from mmbp.formats.reader import instance_files, instance_name, read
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
        namings = (lambda path: path.stem, instance_name, lambda path: path.name)
        self._by_name = {name: paths for naming in namings for name, paths in grouped(self._files, naming).items()}
        self._checksums: dict[tuple[Path, str], str | None] = {}
        self._refusals: dict[tuple[Path, str], str] = {}

    def find(self, runs: Sequence[Record]) -> Instance:
        """The instance of these runs, which share a checksum."""
        run = runs[0]
        for instance in self._candidates(runs):
            if instance is not None and instance.checksum == run.checksum:
                return instance
        reason = self._why_not_found(runs)
        raise InstanceNotFoundError(f"{run.instance}: instance with checksum {run.checksum[:12]} not found; {reason}")

    def _candidates(self, runs: Sequence[Record]) -> Iterator[Instance | None]:
        expected = self._expected_files(runs)
        yield from starmap(self._read, expected)
        if runs[0].instance not in self._by_name:
            yield _regenerate(runs[0])
        for path, run in expected:
            yield from earlier_graphs(path, run.read_options)
        others = [(path, run) for path in self._files for run in _distinct_readings(runs)]
        yield from starmap(self._read, others)
        # A renamed file is worth reading by the earlier rules only where those are known to differ.
        for path, run in others:
            if run.read_options.get("duplicates") == "sum":
                yield from islice(earlier_graphs(path, run.read_options), 1)

    def _expected_files(self, runs: Sequence[Record]) -> list[tuple[Path, Record]]:
        """The files that should hold the graph, each with a run that says how to read it."""
        readings = _distinct_readings(runs)
        # A user who names a file for this graph wants to hear that it differs, not to have it passed over.
        if namesakes := self._by_name.get(runs[0].instance):
            return [(path, run) for path in namesakes for run in readings]
        sources = [(folder / run.source, run) for folder in self._folders for run in readings if run.source]
        return [(path, run) for path, run in sources if _is_file(path)]

    def _read(self, path: Path, run: Record) -> Instance | None:
        key = path, str(run.read_options)
        if self._checksums.get(key, run.checksum) != run.checksum:
            return None
        try:
            instance = read(path, **run.read_options, note=lambda note: None)
        except InputError as error:
            instance, self._refusals[key] = None, str(error)
        self._checksums[key] = instance.checksum if instance else None
        return instance

    def _why_not_found(self, runs: Sequence[Record]) -> str:
        if not (expected := self._expected_files(runs)):
            return "name its folder with --instances"
        path, run = expected[0]
        refusal = self._refusals.get((path, str(run.read_options)))
        state = f"its file is refused ({refusal})" if refusal else f"{path} is another graph"
        return (
            f"{state}: the file has changed, or an earlier version misread it;"
            " name the original with --instances, or run it again"
        )


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def _distinct_readings(runs: Sequence[Record]) -> list[Record]:
    return list({(run.source, str(run.read_options)): run for run in runs}.values())


def _regenerate(run: Record) -> Instance | None:
    named = _GENERATED_NAME.fullmatch(run.instance)
    if not named and (run.n, run.m) not in SIZES.values():
        return None
    dimension, seed = named.groups() if named else (None, None)
    try:
        return generate(run.n, run.m, dimension=int(dimension or SUITE_DIMENSION), seed=int(seed or SUITE_SEED))
    except InputError:
        return None
