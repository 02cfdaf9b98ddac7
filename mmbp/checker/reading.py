"""A certificate is gzipped text with a JSON object a line. Nothing in it is taken for granted."""

import gzip
import json
import re
import zlib
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import numpy as np

from mmbp.checker.whole import Floats, Ints

NAME, VERSION = "mmbp certificate", 1
_LARGEST_NUMBER = 1e100


class UnreadableError(Exception):
    """The file is no certificate, is damaged, or passes a limit."""


def longest_line(n: int, m: int) -> int:
    """In bytes, for a graph of this size."""
    return min(2**22 + 2000 * (n + m), 2**27)


class Line(dict[str, object]):
    """A field that is left out is an empty array. In a shape, -1 stands for any length."""

    def numbers(self, name: str, *shape: int) -> Floats:
        try:
            numbers = np.array(self.get(name, []), np.float64)
            numbers = numbers if numbers.size else numbers.reshape([max(length, 0) for length in shape])
            fits = all(wanted in (-1, length) for wanted, length in zip(shape, numbers.shape, strict=True))
        except (ValueError, TypeError, OverflowError):
            fits = False
        if not (fits and (np.abs(numbers) < _LARGEST_NUMBER).all()):
            raise UnreadableError(f"the field {name} does not hold numbers in the shape that it should")
        return numbers

    def number(self, name: str, default: float = 0) -> float:
        return float(self.numbers(name)) if name in self else default

    def flag(self, name: str) -> bool:
        if not isinstance(flag := self.get(name, False), bool):
            raise UnreadableError(f"the field {name} is neither true nor false")
        return flag

    def decimal(self, name: str) -> Fraction:
        if not (isinstance(text := self.get(name), str) and re.fullmatch(r"-?[0-9]{1,40}(\.[0-9]{1,40})?", text)):
            raise UnreadableError(f"its {name} is no decimal number in quotes")
        return Fraction(text)

    def integers(self, name: str, *shape: int, below: int) -> Ints:
        return integers(self.numbers(name, *shape), name, below)


def integers(numbers: Floats, name: str, below: int) -> Ints:
    if not ((numbers >= 0) & (numbers < below) & (numbers == np.rint(numbers))).all():
        raise UnreadableError(f"the field {name} should hold whole numbers from 0 to {below - 1}")
    return numbers.astype(np.int64)


def mix_of(line: Line, k: int) -> Floats:
    return line.numbers("mix", k) if "mix" in line else np.ones(k)


def lines(file: Path, longest: int) -> Iterator[Line]:
    try:
        with gzip.open(file) as stream:
            while text := stream.readline(longest + 1):
                if len(text) > longest:
                    raise UnreadableError(f"a line is longer than the {longest:,} bytes that this graph allows")
                if not isinstance(fields := json.loads(text), dict):
                    raise UnreadableError("a line is no JSON object")
                yield Line(fields)
    except (gzip.BadGzipFile, zlib.error, EOFError, ValueError, RecursionError) as error:
        raise UnreadableError(f"it is damaged, or no certificate: {error}") from None


def header(file: Path, longest: int) -> Line:
    if file.exists() and not file.is_file():
        raise UnreadableError("it is no ordinary file, and a check has to read it several times")
    first = next(lines(file, longest), Line())
    if first.get("format") != NAME:
        raise UnreadableError("it is no certificate")
    if first.get("version") != VERSION:
        raise UnreadableError(f"its format is not version {VERSION}, the one that this mmbp reads; upgrade mmbp")
    return first
