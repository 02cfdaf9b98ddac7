"""Vertices with their parts, as `--output` writes them and `--fix` and `--start` read them."""

import csv
import os
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from mmbp.display.escape import for_csv
from mmbp.formats.options import quote
from mmbp.formats.text.source import read_lines
from mmbp.formats.vertices import Labels, vertex_number
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance

_PART_COLUMNS = ("part", "half")
_SEPARATORS = ",;\t| "
_TITLE_LINES = 50  # how far down the header may stand


class _Row(NamedTuple):
    place: str  # how a message about the row begins
    vertex: str
    part: str


@dataclass(frozen=True)
class Assignment:
    """Rows of a vertex's name and its part, counted from 1. A row with no part places nothing."""

    origin: str
    rows: Sequence[_Row]

    def locate(self, instance: Instance) -> dict[int, int]:
        """The part of each vertex that is placed, both counted from 0."""
        finder = _VertexFinder(instance.labels)
        placed: dict[int, int] = {}
        for place, name, written_part in self.rows:
            vertex, part = finder.find(name), vertex_number(written_part.replace(",", "."))
            if vertex is None:
                raise InputError(f"{place}: {instance.name} has no vertex {quote(name)}")
            if not written_part:
                continue
            if part is None or part < 1:
                raise InputError(f"{place}: parts are numbered from 1, so {quote(written_part)} is none")
            if vertex in placed:
                raise InputError(f"{place}: the vertex {quote(name)} is placed twice")
            placed[vertex] = part - 1
        return placed


def load_assignment(
    given: str | os.PathLike[str] | Mapping[Any, int], keyword: str, encoding: str | None = None
) -> Assignment:
    """Read a file, or take a mapping that was given as `keyword`. `encoding` is for a file that is not Unicode."""
    if isinstance(given, str | os.PathLike):
        try:
            return Assignment(str(given), list(_rows(str(given), _lines(Path(given), encoding))))
        except InputError as error:
            raise InputError(f"{given}: {error}") from None
    if not hasattr(given, "items"):
        raise InputError(f"{keyword} must be a path or a mapping from vertex to part, not {type(given).__name__}")
    return Assignment(keyword, [_Row(keyword, str(vertex), str(part)) for vertex, part in given.items()])


def _lines(path: Path, encoding: str | None) -> list[str]:
    if path.exists() and not path.is_fifo() and path.stat().st_size == 0:
        return []
    guesses: list[str] = []
    lines = read_lines(path, None, guesses.append)
    return read_lines(path, encoding, guesses.append) if guesses and encoding else lines


def _rows(origin: str, lines: list[str]) -> Iterator[_Row]:
    if not lines:
        return
    header, separator, names = _find_header(lines)
    columns = names.index("vertex"), next(names.index(name) for name in _PART_COLUMNS if name in names)
    reader = csv.reader(
        (line.strip(" ") + "\n" for line in lines[header + 1 :]), delimiter=separator, skipinitialspace=True
    )
    try:
        for cells in reader:
            line = f"line {header + 1 + reader.line_num}"
            if not any(map(str.strip, cells)):
                continue
            if len(cells) <= max(columns) or any(map(str.strip, cells[len(names) :])):
                raise InputError(f"{line}: expected the header's {len(names)} columns, not {len(cells)}")
            yield _Row(f"{origin}: {line}", cells[columns[0]], cells[columns[1]].strip())
    except csv.Error:
        raise InputError(f"line {header + 1 + reader.line_num}: unmatched quotation marks") from None


def _find_header(lines: list[str]) -> tuple[int, str, list[str]]:
    """The header's position, its separator and its names."""
    for position, line in enumerate(lines[:_TITLE_LINES]):
        for separator in _SEPARATORS:
            cells = next(csv.reader([line[:10_000].strip(" ")], delimiter=separator, skipinitialspace=True))
            names = [cell.strip().casefold() for cell in cells]
            is_sentence = separator == " " and len(names) > 2
            if "vertex" in names and set(names) & set(_PART_COLUMNS) and not is_sentence:
                return position, separator, names
    raise InputError("expected the header vertex,part or vertex,half above the rows")


class _VertexFinder:
    """Finds a vertex by its name: as it is, as `--output` writes it, or as a spreadsheet saves that."""

    def __init__(self, labels: Labels) -> None:
        self._numbered = isinstance(labels[0], int)
        self._exact: dict[object, int] = {label: vertex for vertex, label in enumerate(labels)}
        self._respelt: dict[str, set[int]] = {}
        for vertex, label in enumerate(() if self._numbered else map(str, labels)):
            for spelling in (label, for_csv(label)):
                self._respelt.setdefault(_appearance(spelling), set()).add(vertex)

    def find(self, name: str) -> int | None:
        if self._numbered:
            return self._exact.get(vertex_number(name.strip()))
        if name in self._exact:
            return self._exact[name]
        alike = self._respelt.get(_appearance(name), set())
        return min(alike) if len(alike) == 1 else None


def _appearance(name: str) -> str:
    return unicodedata.normalize("NFC", name).replace("\u00a0", " ").strip()
