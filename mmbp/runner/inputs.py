"""The instances of a campaign: all checked at the start, and held in memory only while they are small."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from mmbp.formats.options import Note
from mmbp.formats.reader import instance_files, read
from mmbp.problem.definition import BISECTION, Problem
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance
from mmbp.problem.request import Request, uneven_note

_BYTES_HELD = 600 * 2**20


class Source(NamedTuple):
    """Where an instance came from, and what planning needs to know of it. `remark` is for the user."""

    path: Path
    name: str
    dimension: int
    problem: Problem
    remark: str | None


class Inputs:
    """Reads files and folders. Graphs are told apart by content, so one under two names counts once.

    Attributes:
        sources: The distinct graphs, by checksum, in the order given.
    """

    def __init__(
        self, paths: Sequence[Path], read_options: Mapping[str, Any], note: Note, request: Request | None = None
    ) -> None:
        self._request = request or Request(BISECTION)
        self.read_options = dict(read_options)
        self.sources: dict[str, Source] = {}
        self._held: dict[str, Instance] = {}
        self._bytes = 0
        paths_by_name: dict[str, Path] = {}
        for path in instance_files(paths):
            source = self._add(path, note)
            if source.path != path:
                note(f"{path} is the same graph as {source.path}; it is solved once, as {source.name}")
            elif (namesake := paths_by_name.setdefault(source.name, source.path)) != source.path:
                note(f"{path} and {namesake} are different graphs of one name; both are solved")

    def _add(self, path: Path, note: Note) -> Source:
        instance = self._read(path, note)
        if instance.checksum not in self.sources:
            self.sources[instance.checksum] = Source(
                path, instance.name, instance.dimension, instance.problem, uneven_note(instance)
            )
            self._bytes += _size(instance)
            if not self._held or self._bytes <= _BYTES_HELD:
                self._held[instance.checksum] = instance
        source = self.sources[instance.checksum]
        if instance.problem != source.problem:
            raise InputError(
                f"{path} is the same graph as {source.path}, but its names pin other vertices; run them apart"
            )
        return source

    def _read(self, path: Path, note: Note) -> Instance:
        return self._request.ask(read(path, **self.read_options, note=note))

    def load(self, checksum: str) -> Instance:
        """The instance, read again in place of those held if there was no room for it."""
        if checksum not in self._held:
            self._held.clear()
            source = self.sources[checksum]
            instance = self._read(source.path, lambda repeated: None)
            if (instance.checksum, instance.problem) != (checksum, source.problem):
                raise InputError(f"{source.path} changed during the campaign")
            self._held[checksum] = instance
        return self._held[checksum]


def _size(instance: Instance) -> int:
    return instance.edges.nbytes + instance.weights.nbytes
