"""Writing a certificate, and reading one back to carry on. docs/certificate-format.md has the format.

To carry on is to rely on the closed leaves without checking them, so a seal shows that the file is as it was written.
"""

import gzip
import hashlib
import io
import math
import os
from fractions import Fraction
from itertools import chain
from pathlib import Path as FilePath
from typing import Any, NamedTuple

import msgspec
import numpy as np

from mmbp.checker.reading import NAME, VERSION, UnreadableError, header, longest_line
from mmbp.engine.proof.updates import Leaf, Path, packed
from mmbp.formats.saving import replacing
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance
from mmbp.problem.partition import Partition, evaluate
from mmbp.runner.proof.leaves import BYTES_A_COPY, ClosedLeaves, Cover, Leaves


class UnusableCertificateError(InputError):
    """A file holds no proof that this run could carry on."""


class Contents(NamedTuple):
    """`root` bounds all answers, and is left out where the tree does better. `seconds` is the work so far."""

    answer: Partition
    bound: int
    root: Cover
    tree: Leaves | None
    seconds: float


def question(instance: Instance) -> dict[str, Any]:
    """The fields of a header that say what is asked, of an instance that is cut to its k."""
    problem = instance.problem
    return {
        "k": instance.dimension,
        "cover": problem.covers,
        "minimise": problem.minimise,
        "sizes": [list(sizes) for sizes in problem.size_ranges(instance.n)],
        "pins": [list(pin) for pin in problem.pins],
    }


def write(file: FilePath, instance: Instance, checksum: str, contents: Contents) -> None:
    answer, bound, root, tree, seconds = contents

    def decimal(score: float) -> str | None:
        return None if score == math.inf else f"{instance.to_decimal(instance.problem.sense * int(score)):f}"

    covers = tree.by_cover() if tree else {}
    notes: list[tuple[Cover, Leaf]] = [(root, {"root": decimal(root.bound)})]
    notes += [(cover, {"open": paths, "bound": decimal(cover.bound)}) for cover, paths in covers.items()]
    opening = b"".join(cover.leaf + packed([note]) for cover, note in notes)
    closed = tree.closed if tree else ClosedLeaves(None)
    head = {
        "format": NAME,
        "version": VERSION,
        "instance": instance.name.encode(errors="replace").decode(),
        "checksum": checksum,
        **question(instance),
        "value": f"{instance.to_decimal(answer.value):f}",
        "bound": decimal(bound),
        "lines": sum(1 + bool(cover.leaf) for cover, _ in notes) + closed.count,
        "answer": answer.part_of.tolist(),
        "resume": {
            "tree": tree and tree.kind,
            "seconds": round(seconds, 3),
            "closed": closed.count,
            "bytes": [len(opening), closed.size],
        },
    }
    with replacing(file) as draft, draft.open("wb") as stream:
        stream.writelines(chain([packed([head | {"seal": _seal(head, opening, closed)}]), opening], closed.pieces()))
        stream.flush()
        os.fsync(stream.fileno())


def read(file: FilePath, instance: Instance, checksum: str) -> Contents:
    """Raises UnusableCertificateError unless the file is one that `write` made for this graph and problem."""
    try:
        head: Leaf = header(file, longest_line(instance.n, instance.m))
        if head.get("checksum") != checksum:
            raise UnreadableError("it is the certificate of another graph")
        if others := [name for name, asked in question(instance).items() if head.get(name) != asked]:
            raise UnreadableError(f"it is the certificate of another problem, which differs in {others[0]}")
        return _contents(file, instance, head)
    except UnreadableError as error:
        raise UnusableCertificateError(f"cannot carry on from {file}: {error}") from None


def _contents(file: FilePath, instance: Instance, head: Leaf) -> Contents:
    def score(text: str | None) -> float:
        return math.inf if text is None else int(instance.problem.sense * Fraction(text) * 10**instance.decimals)

    opening, tree = _sealed_parts(file, head)
    root, leaf = Cover(), b""
    for text in gzip.GzipFile(fileobj=io.BytesIO(opening)):
        line = msgspec.json.decode(text)
        if "root" in line:
            root = Cover(score(line["root"]), leaf)
        elif "open" in line:
            tree.add_open(msgspec.convert(line["open"], list[Path]), Cover(score(line["bound"]), leaf))
        leaf = packed([line]) if "path" in line else b""
    answer = evaluate(instance, np.array(head["answer"]))
    return Contents(answer, int(score(head["bound"])), root, tree if tree.kind else None, head["resume"]["seconds"])


def _sealed_parts(file: FilePath, head: Leaf) -> tuple[bytes, Leaves]:
    """The packed open leaves, and a tree that holds the closed ones."""
    changed = UnreadableError("it is damaged, or was changed after it was written")
    try:
        seal, resume = head.pop("seal"), head["resume"]
        open_bytes, closed_bytes = resume["bytes"]
        tree = Leaves(resume["tree"] or "", file.resolve().parent)
        with file.open("rb") as stream:
            stream.seek(-open_bytes - closed_bytes, os.SEEK_END)
            opening = stream.read(open_bytes)
            while piece := stream.read(BYTES_A_COPY):
                tree.closed.add(piece, 0)
        tree.closed.count = resume["closed"]
        if seal != _seal(head, opening, tree.closed):
            raise changed
    except (KeyError, TypeError, ValueError, OverflowError, OSError):
        raise changed from None
    return opening, tree


def _seal(head: Leaf, opening: bytes, closed: ClosedLeaves) -> str:
    return hashlib.sha256(msgspec.json.encode(dict(head)) + opening + closed.digest.digest()).hexdigest()
