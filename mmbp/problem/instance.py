import hashlib
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from mmbp.problem.arrays import Ints, PartOf, Side
from mmbp.problem.definition import BISECTION, Problem
from mmbp.problem.errors import InputError

_EDGES_A_CHUNK = 1 << 16


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance:
    """A simple graph with a tuple of integer weights on each edge.

    The constructor trusts its arguments: instances come from the readers and the generator, which check them.

    Attributes:
        name: What tables call the instance.
        n: The number of vertices, which are 0 to n - 1.
        edges: An m by 2 array of 32-bit integers; each pair stands once, smaller end first.
        weights: An m by dimension array of 64-bit integers, in units of 10 ** -decimals.
        decimals: The decimal scale of the weights.
        labels: The vertices as the source names them.
        criteria: The name of each coordinate.
        problem: What is asked of the graph. It is no part of the checksum.
    """

    name: str
    n: int
    edges: Ints
    weights: Ints
    decimals: int
    labels: Sequence[int] | Sequence[str]
    criteria: tuple[str, ...]
    problem: Problem = BISECTION

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.n} vertices, {self.m} edges, dimension {self.dimension}>"

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self.edges)

    @property
    def dimension(self) -> int:
        """The number of weights on an edge."""
        return int(self.weights.shape[1])

    def leading(self, k: int) -> "Instance":
        """The same graph with its first k coordinates only."""
        if not 1 <= k <= self.dimension:
            raise InputError(f"k = {k} is out of range: {self.name} has {self.dimension} weights an edge")
        if k == self.dimension:
            return self
        return replace(self, weights=np.ascontiguousarray(self.weights[:, :k]), criteria=self.criteria[:k])

    def cut_sums(self, side: Side) -> Ints:
        """The exact sum of each coordinate over the edges that leave `side`, in the units of `weights`."""
        return edge_sums(self.edges, self.weights, side, np.not_equal)

    def sums(self, part_of: PartOf) -> Ints:
        """The same over the edges that count for `problem`, given the part of each vertex, from 0."""
        if self.problem.covers:
            return edge_sums(self.edges, self.weights, part_of == 0, np.logical_or)
        return edge_sums(self.edges, self.weights, part_of, np.not_equal)

    def to_decimal(self, units: int) -> Decimal:
        """A number in the units of `weights`, exactly as the source would write it."""
        return Decimal(f"{int(units)}e-{self.decimals}")

    @cached_property
    def checksum(self) -> str:
        """SHA-256 of the content. Names, the order of the edges and trailing zeros do not count."""
        divisor = common_divisor(self.weights)
        spare = math.gcd(divisor, 10**self.decimals)
        zeros = max(count for count in range(self.decimals + 1) if spare % 10**count == 0)
        digest = hashlib.sha256(f"{self.n} {self.m} {self.dimension} {self.decimals - zeros}\n".encode())
        order = np.argsort(self.edges[:, 0].astype(np.int64) * self.n + self.edges[:, 1], kind="stable")
        for start in range(0, self.m, _EDGES_A_CHUNK):
            chunk = order[start : start + _EDGES_A_CHUNK]
            weights = self.weights[chunk] // 10**zeros if zeros and divisor else self.weights[chunk]
            digest.update(np.hstack([self.edges[chunk], weights]).astype("<i8").tobytes())
        return digest.hexdigest()


def edge_sums(edges: Ints, weights: Ints, marks: Side | PartOf, counts: Callable[[Any, Any], Side]) -> Ints:
    """Each coordinate summed over the edges for which `counts` holds of the marks of their two ends."""
    sums = np.zeros(weights.shape[1], np.int64)
    for start in range(0, len(edges), _EDGES_A_CHUNK):
        chunk = slice(start, start + _EDGES_A_CHUNK)
        counted = counts(marks[edges[chunk, 0]], marks[edges[chunk, 1]])
        sums += np.einsum("e,el->l", counted.astype(np.int64), weights[chunk])
    return sums


def common_divisor(weights: Ints) -> int:
    """The greatest common divisor of all weights, or 0 if none differs from zero."""
    if np.gcd.reduce(weights[:64], axis=None) == 1:  # as a rule, which spares a pass over the rest
        return 1
    return int(np.gcd.reduce(weights, axis=None))


def numbered_criteria(dimension: int) -> tuple[str, ...]:
    """Names for coordinates that have none: w1, w2 and so on."""
    return tuple(f"w{position}" for position in range(1, dimension + 1))
