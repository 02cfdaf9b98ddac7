"""Delimited text as rows of cells."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, islice, starmap
from typing import NamedTuple

from mmbp.formats.tables import literals
from mmbp.formats.text.numerals import is_number
from mmbp.formats.text.source import TRAILING_COMMENT, Source
from mmbp.problem.errors import InputError

COMMENT_SIGNS = "#%"

_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
# In a table `#1` can be a name, so a comment has a space after its sign, or words and no separator.
_COMMENT = re.compile(r"\s*[#%]+( |$|[a-zA-Z][^,;|\t]*$)")
_SIGN_AND_NAME = re.compile(r"\s*[#%][^\s#%]")
_SAMPLE_ROWS = 1000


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
    """The rows that are not empty, with trimmed cells. Each pass parses them anew, to spare memory.

    Attributes:
        has_tuples, has_attributes: Whether the lines are NetworkX's, with vertices `(0, 1)` or with `{'weight': 3}`.
    """

    source: Source
    separator: str
    has_tuples: bool = False
    has_attributes: bool = False

    def __iter__(self) -> Iterator[Row]:
        keeps_comments = self.source.options.comments == "no"
        return self._rows({row.line for row in self.rowlike_comments} if keeps_comments else set())

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows, which suggest how to read the rest."""
        return list(islice(self, _SAMPLE_ROWS))

    @cached_property
    def rowlike_comments(self) -> list[Row]:
        """The lines that start like a comment, but with no space after the sign and in the shape of a row."""
        lines = ((number, line) for number, line in enumerate(self.source.lines, 1) if "#" in line or "%" in line)
        signed = [(number, line) for number, line in lines if _SIGN_AND_NAME.match(line) and self._is_comment(line)]
        if not signed:
            return []
        shapes = {_shape(row) for row in islice(self._rows(set()), _SAMPLE_ROWS)}
        any_shape = not shapes or self.source.options.input_format in ("adjlist", "sif")
        rows = []
        for number, line in signed:
            with suppress(InputError):
                *_, row = self._parse([(number, line)], {number})
                if row.filled > 1 and (any_shape or _shape(row) in shapes):
                    rows.append(row)
        return rows

    def _is_comment(self, line: str) -> bool:
        if self.separator == " " or self.has_attributes:
            return line.lstrip().startswith(tuple(COMMENT_SIGNS))
        return bool(_COMMENT.match(line))

    def _rows(self, kept: set[int]) -> Iterator[Row]:
        lines = self.source.lines
        # An empty line matters only inside quotation marks, and between spaces no name has a line break.
        return self._parse(compress(enumerate(lines, 1), lines) if self.separator == " " else enumerate(lines, 1), kept)

    def _parse(self, lines: Iterable[tuple[int, str]], kept: set[int]) -> Iterator[Row]:
        """`kept` are the numbers of the lines that are rows although they start like comments."""

        def is_comment(number: int, line: str) -> bool:
            return ("#" in line or "%" in line) and self._is_comment(line) and number not in kept

        if self.separator == " " or self.has_attributes:
            lines = ((number, TRAILING_COMMENT.sub("", line) if "#" in line else line) for number, line in lines)
        if self.has_tuples:
            lines = ((number, literals.quote_tuples(line)) for number, line in lines)
        if self.has_attributes:
            filled = (line for line in lines if line[1].strip() and not is_comment(*line))
            return starmap(Row, literals.attribute_rows(filled, self.separator))
        if self.separator == " ":
            lines = ((number, line.strip().replace("\t", " ")) for number, line in lines)
        return _split(lines, self.separator, is_comment)


def _shape(row: Row) -> tuple[bool, ...]:
    return tuple(map(is_number, row.cells[2:]))


def open_sheet(source: Source) -> Sheet:
    if declared := _DECLARATION.fullmatch(source.lines[0]):
        if declared[1] == '"':
            raise InputError("line 1: a quotation mark cannot be the separator")
        return Sheet(Source(["", *source.lines[1:]], source.options, source.note), declared[1])
    lines = list(islice((line for line in source.lines if line.strip() and not _COMMENT.match(line)), 200))
    if has_tuples := literals.has_tuples(lines):
        lines = list(map(literals.quote_tuples, lines))
    if lines and (separator := literals.attribute_separator(TRAILING_COMMENT.sub("", lines[0]).strip())):
        return Sheet(source, separator, has_tuples, has_attributes=True)
    if has_tuples:  # their commas are no separators
        lines = [re.sub('"[^"]*"', "name", line) for line in lines]
    tabbed = source.tabbed or source.options.input_format == "tsv"
    return Sheet(source, "\t" if tabbed else _separator(lines), has_tuples)


def _separator(lines: list[str]) -> str:
    """Of the separators that split most lines, the first of those that set the most weights apart."""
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


def _split(lines: Iterable[tuple[int, str]], separator: str, is_comment: Callable[[int, str], bool]) -> Iterator[Row]:
    record: list[int] = []  # the lines of the record that is being read

    def feed() -> Iterator[str]:
        for number, line in lines:
            if record or (line and not is_comment(number, line)):
                record.append(number)
                yield line.strip(" ") + "\n"

    try:
        for cells in csv.reader(feed(), delimiter=separator, skipinitialspace=True, strict=True):
            if any(trimmed := list(map(str.strip, cells))):
                yield Row(record[0], trimmed)
            record.clear()
    except csv.Error:
        raise InputError(f"line {record[0]}: unmatched quotation marks, or a truncated file") from None
