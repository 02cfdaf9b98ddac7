"""What `solve` returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import compress
from typing import NamedTuple

from mmbp.problem.definition import BISECTION
from mmbp.problem.instance import Instance
from mmbp.problem.partition import unpack
from mmbp.runner import measures
from mmbp.runner.record import Record


class Exact(NamedTuple):
    """A result's numbers to the last digit, which a float keeps for 15 digits only."""

    value: Decimal | None
    bound: Decimal | None
    sums: tuple[Decimal, ...] | None


@dataclass(frozen=True, kw_only=True)
class Result:
    """The outcome of one run, with the fields of `mmbp solve --json`. Whatever is unknown is None.

    Attributes:
        instance: The instance's name.
        n: Its number of vertices.
        m: Its number of edges.
        k: How many leading coordinates counted.
        solver: The solver, with the settings that differ from their defaults.
        seed: The seed of the run.
        status: Why the run ended. Only "optimal" means that the value is proven best.
        message: What went wrong, if anything did.
        value: The smallest of `sums`, or the largest if `minimise` is set.
        bound: A proven upper limit on the optimum, or a lower limit if `minimise` is set.
        gap: The distance from the value to the bound, as a share of the value's size.
        criteria: The names of the k coordinates.
        sums: The weight of the edges that count, in each of them.
        bottleneck: The first criterion whose sum is the value.
        side: The first of two parts; in a plain bisection, the half that holds the first vertex.
        other_side: The second of two parts. Both are None if there are more.
        t: Seconds until the value was first reached.
        t_tot: Seconds until the run ended.
        problem: "bisection", "cut" or "cover".
        minimise: Whether the largest sum was to be small, instead of the smallest sum large.
        size_ranges: For each part, the fewest and the most vertices that it was allowed.
        pins: Pairs of a vertex and the part, from 1, in which it had to stay.
        parts: The vertices of each part, by the source's names. For "cover" the first holds those chosen.
        exact: `value`, `bound` and `sums` as decimals.
    """

    instance: str
    n: int
    m: int
    k: int
    solver: str
    seed: int
    status: str
    message: str | None
    value: float | None
    bound: float | None
    gap: float | None
    criteria: tuple[str, ...]
    sums: tuple[float, ...] | None
    bottleneck: str | None
    side: tuple[int | str, ...] | None
    other_side: tuple[int | str, ...] | None
    t: float | None
    t_tot: float
    problem: str = BISECTION.name
    minimise: bool = False
    size_ranges: tuple[tuple[int, int], ...] | None = None
    pins: tuple[tuple[int | str, int], ...] = ()
    parts: tuple[tuple[int | str, ...], ...] | None = None
    exact: Exact = field(repr=False)

    @classmethod
    def of(cls, instance: Instance, record: Record) -> "Result":
        """Read a record in the terms of its instance."""
        problem = record.problem
        labels: Sequence[int | str] = instance.labels
        parts = sums = None
        if record.side is not None:
            part_of = unpack(record.side, instance.n, problem.parts)
            parts = tuple(tuple(compress(labels, (part_of == part).tolist())) for part in range(problem.parts))
            sums = tuple(map(instance.to_decimal, replace(instance, problem=problem).sums(part_of)[: record.k]))
        side, other_side = parts if parts and len(parts) == 2 else (None, None)
        worst = max if problem.minimise else min
        return cls(
            instance=record.instance,
            n=record.n,
            m=record.m,
            k=record.k,
            solver=record.solver,
            seed=record.seed,
            status=record.status,
            message=record.message,
            value=None if record.value is None else float(record.value),
            bound=None if record.bound is None else float(record.bound),
            gap=measures.gap(record.value, record.bound, problem.sense),
            criteria=instance.criteria[: record.k],
            sums=tuple(map(float, sums)) if sums else None,
            bottleneck=instance.criteria[sums.index(worst(sums))] if sums else None,
            side=side,
            other_side=other_side,
            t=record.t,
            t_tot=record.t_tot,
            problem=problem.name,
            minimise=problem.minimise,
            size_ranges=tuple((least, most) for least, most in problem.size_ranges(instance.n)),
            pins=tuple((labels[vertex], part + 1) for vertex, part in problem.pins),
            parts=parts,
            exact=Exact(record.value, record.bound, sums),
        )
