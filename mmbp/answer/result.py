"""What `solve` returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import compress
from typing import NamedTuple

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
        value: The smallest of `sums`.
        bound: A proven upper limit on the optimum.
        gap: The distance from the value to the bound, as a share of the value's size.
        criteria: The names of the k coordinates.
        sums: The weight of the cut in each of them.
        bottleneck: The first criterion whose sum is the value.
        side: The half that holds the first vertex, by the source's names.
        other_side: The other half.
        t: Seconds until the value was first reached.
        t_tot: Seconds until the run ended.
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
    exact: Exact = field(repr=False)

    @classmethod
    def of(cls, instance: Instance, record: Record) -> "Result":
        """Read a record in the terms of its instance."""
        side = other_side = sums = None
        if record.side is not None:
            flags = unpack(record.side, instance.n, record.problem.parts) == 0
            labels: Sequence[int | str] = instance.labels
            side, other_side = (tuple(compress(labels, half)) for half in (flags, ~flags))
            sums = tuple(map(instance.to_decimal, instance.cut_sums(flags)[: record.k]))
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
            gap=measures.gap(record.value, record.bound),
            criteria=instance.criteria[: record.k],
            sums=tuple(map(float, sums)) if sums else None,
            bottleneck=instance.criteria[sums.index(min(sums))] if sums else None,
            side=side,
            other_side=other_side,
            t=record.t,
            t_tot=record.t_tot,
            exact=Exact(record.value, record.bound, sums),
        )
