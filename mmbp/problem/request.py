"""From what a user wrote to a checked problem on an instance."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Integral
from typing import Protocol

import numpy as np

from mmbp.problem.arrays import PartOf
from mmbp.problem.definition import Problem
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance
from mmbp.problem.limits import MAX_PARTS, MAX_VERTICES
from mmbp.problem.partition import InvalidAnswerError, evaluate

NAMES = ("bisection", "cut", "cover")

_PERCENTAGE = re.compile(r"\s*((?:\d{1,9}\.?\d{0,18}|\.\d{1,18})(?:e-\d\d?)?)\s*%?\s*", re.ASCII | re.IGNORECASE)


class Placements(Protocol):
    """Vertices by name, each with a part."""

    @property
    def origin(self) -> str:
        """What a message calls them, such as their file's name."""

    def locate(self, instance: Instance) -> dict[int, int]:
        """The part of each of these vertices, both counted from 0."""


@dataclass(frozen=True)
class Request:
    """A problem whose terms agree with each other. Whether a graph can meet them shows in `ask`."""

    problem: Problem
    fix: Placements | None = None

    @classmethod
    def of(
        cls,
        *,
        problem: str = "bisection",
        parts: int | None = None,
        sizes: str | Iterable[int] | None = None,
        imbalance: str | float | Decimal | None = None,
        choose: int | None = None,
        minimise: bool = False,
        fix: Placements | None = None,
    ) -> "Request":
        """Check the flags of these names, and give each request one spelling."""
        if problem not in NAMES:
            raise InputError(f"the problem must be one of {', '.join(NAMES)}, not {problem!r}")
        exact_sizes = None if sizes is None else _sizes(sizes)
        asked = Problem(
            name=problem,
            parts=_whole("parts", len(exact_sizes or (0, 0)) if parts is None else parts, 2, MAX_PARTS),
            sizes=exact_sizes,
            imbalance=None if imbalance is None else _percentage(imbalance),
            choose=None if choose is None else _whole("choose", choose, 0, MAX_VERTICES),
            minimise=bool(minimise),
        )
        if contradiction := _contradiction(asked):
            raise InputError(contradiction)
        return cls(asked, fix)

    def ask(self, instance: Instance) -> Instance:
        """The instance with this problem, which is refused unless it has an answer there."""
        problem = self.problem
        if misfit := _misfit(problem, instance.n):
            raise InputError(f"{misfit}, but {instance.name} has {instance.n} vertices")
        if self.fix:
            problem = replace(problem, pins=tuple(sorted(_locate(self.fix, instance, problem).items())))
            if overfill := _overfill(problem, instance.n):
                raise InputError(f"{self.fix.origin}: {overfill}")
        return instance if problem == instance.problem else replace(instance, problem=problem)


def check_start(instance: Instance, start: Placements) -> PartOf:
    """The part of each vertex, if `start` is a whole answer that the instance's problem allows."""
    placed = _locate(start, instance, instance.problem)
    if missing := [vertex for vertex in range(instance.n) if vertex not in placed]:
        others = f" and {len(missing) - 1} more" if missing[1:] else ""
        name = instance.labels[missing[0]]
        raise InputError(f"{start.origin}: a start must place every vertex, and this lacks {name!r}{others}")
    part_of = np.array([placed[vertex] for vertex in range(instance.n)], np.uint8)
    try:
        evaluate(instance, part_of)
    except InvalidAnswerError as error:
        raise InputError(f"{start.origin}: this start is no allowed answer: {error}") from None
    return part_of


def uneven_note(instance: Instance) -> str | None:
    """What to tell a user who asks for equal parts of a graph that has none."""
    problem, n = instance.problem, instance.n
    asks_equal_parts = problem.name == "bisection" and problem.sizes is None and problem.imbalance is None
    if not asks_equal_parts or n % problem.parts == 0:
        return None
    sizes = f"{n // problem.parts} and {n // problem.parts + 1}"
    if problem.parts == 2:
        return f"{instance.name}: {n} vertices is an odd number, so the halves differ by one: {sizes}"
    return f"{instance.name}: {n} vertices make no {problem.parts} equal parts, so their sizes differ by one: {sizes}"


def _whole(name: str, number: object, least: int, most: int) -> int:
    if isinstance(number, bool) or not isinstance(number, Integral) or not least <= int(number) <= most:
        raise InputError(f"{name} must be a whole number from {least} to {most}, not {number!r}")
    return int(number)


def _sizes(given: str | Iterable[int]) -> tuple[int, ...]:
    if isinstance(given, str) and re.fullmatch(r"\s*\d{1,18}\s*(,\s*\d{1,18}\s*)*", given, re.ASCII):
        given = map(int, given.split(","))
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"sizes must be a whole number for each part, such as 30,70, not {given!r}")
    sizes = tuple(_whole("a size", size, 0, MAX_VERTICES) for size in given)
    if not 2 <= len(sizes) <= MAX_PARTS:
        raise InputError(f"sizes must give a number for each of 2 to {MAX_PARTS} parts, not for {len(sizes)}")
    return sizes


def _percentage(given: str | float | Decimal) -> Decimal:
    if not (match := _PERCENTAGE.fullmatch(f"{given:f}" if isinstance(given, Decimal) else str(given))):
        raise InputError(f"imbalance must be a percentage of 0 or more, such as 3 or 2.5%, not {given!r}")
    return Decimal(f"{Decimal(match[1]).normalize():f}")


def _contradiction(problem: Problem) -> str | None:
    if problem.name != "bisection" and (problem.sizes or problem.imbalance is not None):
        reason = "--choose sets its sizes" if problem.covers else "its parts have any size"
        return f"--problem {problem.name} takes no {'--sizes' if problem.sizes else '--imbalance'}: {reason}"
    if problem.sizes and problem.imbalance is not None:
        return "--sizes are exact, so they leave no room for --imbalance; give one of the two"
    if problem.sizes and len(problem.sizes) != problem.parts:
        return f"--sizes names {len(problem.sizes)} parts, but --parts asks for {problem.parts}"
    if not problem.covers:
        return None if problem.choose is None else "--choose belongs to --problem cover"
    if problem.parts != 2:
        return (
            f"--problem cover has two parts, the chosen vertices and the rest, so it takes no --parts {problem.parts}"
        )
    return "--problem cover needs --choose, the number of vertices to choose" if problem.choose is None else None


def _misfit(problem: Problem, n: int) -> str | None:
    if problem.sizes and sum(problem.sizes) != n:
        return f"the sizes add up to {sum(problem.sizes)}"
    if problem.choose is not None and problem.choose > n:
        return f"{problem.choose} vertices are to be chosen"
    return f"{problem.parts} parts are asked for" if problem.parts > n else None


def _locate(placements: Placements, instance: Instance, problem: Problem) -> dict[int, int]:
    placed = placements.locate(instance)
    for vertex, part in placed.items():
        if part >= problem.parts:
            where = f"the vertex {instance.labels[vertex]!r} is put in part {part + 1}"
            raise InputError(f"{placements.origin}: {where}, but there are {problem.parts} parts")
    return placed


def _overfill(problem: Problem, n: int) -> str | None:
    pinned, ranges = Counter(part for _, part in problem.pins), problem.size_ranges(n)
    for part, (_, most) in enumerate(ranges):
        if pinned[part] > most:
            return f"part {part + 1} holds at most {most} vertices, too few for the {pinned[part]} pinned to it"
    free = n - len(problem.pins)
    wanted = sum(max(0, least - pinned[part]) for part, (least, _) in enumerate(ranges))
    if wanted > free:
        return f"the pins leave {free} of the vertices free, but the parts need {wanted} to reach their least sizes"
    return None
