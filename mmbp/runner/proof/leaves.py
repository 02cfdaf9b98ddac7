"""The leaves of one tree: the open ones in memory, and the closed ones, which may be gigabytes, in a temporary file."""

import hashlib
import math
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path as FilePath

from mmbp.engine.proof.updates import Grown, Path

Key = tuple[tuple[int, int, int], ...]
BYTES_A_COPY = 2**22


def key_of(path: Path) -> Key:
    """Penalties may rise while a leaf is open, so they do not identify it."""
    return tuple(decision[:3] for decision in path)


@dataclass(frozen=True, eq=False)
class Cover:
    """A packed leaf that bounds the open leaves below it. With no leaf the score is infinite."""

    bound: float = math.inf
    leaf: bytes = b""


class ClosedLeaves:
    """With no folder they are only counted."""

    def __init__(self, folder: FilePath | None) -> None:
        self.count = self.size = 0
        self.digest = hashlib.sha256()
        self._file = tempfile.TemporaryFile(dir=folder, buffering=0) if folder else None  # noqa: SIM115
        self._unwritten = bytearray()

    def add(self, packed: bytes, count: int) -> None:
        self.count += count
        if self._file and packed:
            self.size += len(packed)
            self.digest.update(packed)
            self._unwritten += packed
            with suppress(OSError):  # on a full disk they wait in memory
                while len(self._unwritten) >= BYTES_A_COPY:
                    del self._unwritten[: self._file.write(self._unwritten)]

    def pieces(self) -> Iterator[bytes]:
        written = self.size - len(self._unwritten)
        if self._file:
            yield from (os.pread(self._file.fileno(), BYTES_A_COPY, at) for at in range(0, written, BYTES_A_COPY))
        yield bytes(self._unwritten)

    def close(self) -> None:
        if self._file:
            self._file.close()


class Leaves:
    def __init__(self, kind: str, folder: FilePath | None) -> None:
        self.kind, self.closed = kind, ClosedLeaves(folder)
        self.open: dict[Key, tuple[Path, Cover]] = {}

    @property
    def bound(self) -> float:
        return max((cover.bound for _, cover in self.open.values()), default=-math.inf)

    def add_open(self, paths: Iterable[Path], cover: Cover) -> None:
        self.open |= {key_of(path): (path, cover) for path in paths}

    def grow(self, update: Grown) -> None:
        """A leaf that `close_up_to` has closed meanwhile needs nothing more."""
        if known := self.open.pop(key_of(update.path), None):
            self.closed.add(update.closed, update.count)
            self.add_open(update.open, Cover(update.bound, update.above) if update.above else known[1])

    def close_up_to(self, value: int) -> None:
        """Open leaves whose bound an answer has reached are closed by the leaf above them."""
        for cover in self.by_cover():
            if cover.bound <= value:
                self.closed.add(cover.leaf, 1)
        self.open = {key: (path, cover) for key, (path, cover) in self.open.items() if cover.bound > value}

    def by_cover(self) -> dict[Cover, list[Path]]:
        paths: dict[Cover, list[Path]] = {}
        for path, cover in self.open.values():
            paths.setdefault(cover, []).append(path)
        return paths
