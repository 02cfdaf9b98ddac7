"""What passes between a run and its runner. Bounds here are scores: in the instance's units, and higher is better."""

import gzip
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

import msgspec

_COMPRESSION = 4  # higher levels take twice the time to save 3 %

Leaf = dict[str, Any]
"""A line of a certificate, as docs/certificate-format.md defines it."""


class Decision(NamedTuple):
    """Two vertices, and 1 if they lie apart. With a penalty the bound charges for the other way, and merges nothing."""

    one: int
    other: int
    apart: int
    penalty: float = 0


Path = tuple[Decision, ...]


class OpenLeaf(NamedTuple):
    """A part of the proof that is still to do. `above` is the packed leaf that bounds it, or empty."""

    path: Path
    bound: int
    above: bytes


class Task(NamedTuple):
    """What a run is asked to do for a proof.

    Attributes:
        role: "whole" to finish it, "opening" to stop once a tree can be shared out, or "share" to work on just
            the `leaves` for about `seconds`.
        tree: The kind of tree that the leaves belong to, or None to start from nothing.
        bound: What earlier runs have shown.
        spent: Seconds of earlier runs that count as this one's.
    """

    role: Literal["whole", "opening", "share"] = "whole"
    tree: str | None = None
    leaves: tuple[OpenLeaf, ...] = ()
    bound: int | None = None
    seconds: float = 0
    spent: float = 0


class Bounded(msgspec.Struct, tag=True):
    """A bound on all answers, with its packed leaf. The plain bound needs none."""

    bound: int
    leaf: bytes


class Planted(msgspec.Struct, tag=True):
    """A new tree, whose one open leaf holds all answers."""

    tree: str


class Grown(msgspec.Struct, tag=True):
    """The open leaf at `path` is replaced by `count` closed ones, which are packed, and by those at `open`.

    `above` is a packed leaf at `path` that shows `bound`, if that is better than what was known there.
    """

    tree: str
    path: Path
    closed: bytes
    count: int
    open: list[Path]
    above: bytes = b""
    bound: int = 0


Update = Bounded | Planted | Grown


def packed(lines: Iterable[Leaf]) -> bytes:
    """A piece of a certificate. Such pieces can simply be written one after the other."""
    text = b"".join(msgspec.json.encode(line) + b"\n" for line in lines)
    return gzip.compress(text, _COMPRESSION, mtime=0) if text else b""


def unpacked(piece: bytes) -> Leaf:
    """The leaf of a piece that holds one, or else one with no fields."""
    leaf: Leaf = msgspec.json.decode(gzip.decompress(piece)) if piece else {}
    return leaf
