"""Delimited text as rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from mmbp.formats.text.numerals import is_number
from mmbp.formats.text.source import Source
from mmbp.problem.errors import InputError

_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
# In a table `#1` can be a name, so a comment has a space after its sign, or words and no separator.
_COMMENT = re.compile(r"\s*[#%]+( |$|[a-zA-Z][^,;|\t]*$)")
_ATTRIBUTE = re.compile(r"'([^']*)': (?:np\.\w+\()?('[^']*'|[^,)}]*)")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty, with trimmed cells. Each pass parses them anew, to spare memory."""

    source: Source
    separator: str

    def __iter__(self) -> Iterator[Row]:
        if self.separator != " ":
            return _split(enumerate(self.source.lines, 1), self.separator)
        content = self.source.content
        lines = zip(content.numbers, content.texts, strict=True)
        if content and content.texts[0].endswith("}"):
            return _attribute_rows(lines)
        return _split(((number, text.replace("\t", " ")) for number, text in lines), " ")


def open_sheet(source: Source) -> Sheet:
    if declared := _DECLARATION.fullmatch(source.lines[0]):
        if declared[1] == '"':
            raise InputError("line 1: a quotation mark cannot be the separator")
        return Sheet(Source(["", *source.lines[1:]], source.options, source.note), declared[1])
    return Sheet(source, "\t" if source.options.input_format == "tsv" else _separator(source))


def _separator(source: Source) -> str:
    """Of the separators that split most lines, the first of those that set the most weights apart."""
    lines = list(islice((line for line in source.lines if line.strip() and not _COMMENT.match(line)), 200))
    scores = {}
    for separator in "\t;|,":
        rows = [next(csv.reader([line[:10_000].strip(" ")], delimiter=separator)) for line in lines]
        below_titles = rows[len(rows) // 2 :]
        if 2 * sum(len(row) > 1 for row in below_titles) >= len(below_titles) > 0:
            scores[separator] = sum(any(is_number(cell.strip()) for cell in row[2:]) for row in rows)
    best = max(scores, key=scores.__getitem__, default=" ")
    spaced = sum(map(_is_spaced_edge, lines))
    if best == "\t":
        return " " if spaced > scores[best] and spaced == len(lines) else best
    return " " if 2 * spaced > len(lines) else best


def _is_spaced_edge(line: str) -> bool:
    """Whether the line is two plain names and weights, whose commas are then no separators."""
    fields = line.split(maxsplit=2)
    if len(fields) < 3 or re.search("[,;|]", fields[0] + fields[1]):
        return False
    return fields[2].startswith("{") or all(map(is_number, fields[2].split()))


def _split(lines: Iterable[tuple[int, str]], separator: str) -> Iterator[Row]:
    record: list[int] = []  # the lines of the record that is being read

    def feed() -> Iterator[str]:
        for number, line in lines:
            if record or not _COMMENT.match(line):
                record.append(number)
                yield line.strip(" ") + "\n"

    try:
        for cells in csv.reader(feed(), delimiter=separator, skipinitialspace=True, strict=True):
            if any(trimmed := list(map(str.strip, cells))):
                yield Row(record[0], trimmed)
            record.clear()
    except csv.Error:
        raise InputError(f"line {record[0]}: unmatched quotation marks, or a truncated file") from None


def _attribute_rows(lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
    """NetworkX's lines `u v {'weight': 3}`, under a header made of the first line's keys."""
    keys = None
    for number, text in lines:
        names, _, attributes = text.partition("{")
        values = dict(_ATTRIBUTE.findall(attributes))
        if keys is None:
            keys = list(values)
            yield Row(0, ["source", "target", *keys])
        if len(names.split()) != 2 or not attributes.endswith("}") or set(values) != set(keys):
            raise InputError(f"line {number}: expected two vertices and the attributes of the first edge")
        yield Row(number, [*names.split(), *(values[key] for key in keys)])
