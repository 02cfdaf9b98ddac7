"""An answer: checked, evaluated exactly, and packed as text."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mmbp.problem.arrays import PartOf, Side
from mmbp.problem.instance import Instance


class InvalidAnswerError(ValueError):
    """An answer has the wrong shape, has parts of the wrong size, or moves a pinned vertex."""


@dataclass(frozen=True, eq=False)
class Partition:
    """A checked answer with its exact sums. Interchangeable parts are numbered in the order of their first vertices.

    `value` is the smallest sum, or the largest where that is minimised.
    """

    part_of: PartOf
    sums: tuple[int, ...]
    value: int

    @property
    def side(self) -> Side:
        """True on part 0, which in a plain bisection is the half that holds the first vertex."""
        side: Side = self.part_of == 0
        return side


def evaluate(instance: Instance, answer: ArrayLike) -> Partition:
    """Check that `answer`, a part from 0 for each vertex, is allowed by the instance's problem, and sum it up."""
    problem, numbers = instance.problem, np.asarray(answer)
    if numbers.shape != (instance.n,):
        raise InvalidAnswerError(f"expected a part for each of {instance.n} vertices, got shape {numbers.shape}")
    if numbers.dtype != np.bool_ and not np.isin(numbers, range(problem.parts)).all():
        marks = "0 or 1" if problem.parts == 2 else f"from 0 to {problem.parts - 1}"
        raise InvalidAnswerError(f"every vertex must be marked {marks}")
    part_of = numbers.astype(np.uint8)
    _check_sizes(instance, part_of)
    for vertex, part in problem.pins:
        if part_of[vertex] != part:
            raise InvalidAnswerError(f"the vertex {instance.labels[vertex]!r} is pinned to part {part + 1}")
    sums = tuple(instance.sums(part_of).tolist())
    return Partition(_renumbered(instance, part_of), sums, max(sums) if problem.minimise else min(sums))


def _check_sizes(instance: Instance, part_of: PartOf) -> None:
    sizes = np.bincount(part_of, minlength=instance.problem.parts).tolist()
    for part, (least, most) in enumerate(instance.problem.size_ranges(instance.n)):
        if not least <= sizes[part] <= most:
            allowed = least if least == most else f"{least} to {most}"
            listed = f"{', '.join(map(str, sizes[:-1]))} and {sizes[-1]}"
            raise InvalidAnswerError(f"unbalanced parts of {listed} vertices, where part {part + 1} takes {allowed}")


def _renumbered(instance: Instance, part_of: PartOf) -> PartOf:
    def first_vertex(part: int) -> int:
        vertex = int(np.argmax(part_of == part))
        return vertex if part_of[vertex] == part else instance.n

    new_number = np.empty(instance.problem.parts, np.uint8)
    for group in instance.problem.interchangeable_parts(instance.n):
        new_number[sorted(group, key=first_vertex)] = group
    return new_number[part_of]


def pack(part_of: PartOf, parts: int) -> str:
    """Hexadecimal text. Two parts take a bit a vertex, set on part 0, from the highest bit; more take a byte."""
    return (np.packbits(part_of == 0) if parts == 2 else part_of).tobytes().hex()


def unpack(text: str, n: int, parts: int) -> PartOf:
    """The inverse of `pack`."""
    try:
        stored = np.frombuffer(bytes.fromhex(text), np.uint8)
    except ValueError:
        raise InvalidAnswerError("the stored answer is not hexadecimal") from None
    numbers, length = (np.unpackbits(stored), -(-n // 8) * 8) if parts == 2 else (stored, n)
    if len(numbers) != length or numbers[n:].any():
        raise InvalidAnswerError(f"the stored answer is not one of {n} vertices")
    return (numbers[:n] == 0).astype(np.uint8) if parts == 2 else numbers
