"""Compiles a solver's kernels before any clock starts, by running it on a toy."""

import math
from collections.abc import Callable

import numpy as np

from mmbp.engine.context import Context
from mmbp.problem.instance import Instance, numbered_criteria


def rehearse(solver: Callable[[Instance, Context], object], *, sparse: bool = False) -> None:
    n = 12
    edges = np.column_stack(np.triu_indices(n, 1))[:: 2 if sparse else 1].astype(np.int32)
    toy = Instance(
        name="toy",
        n=n,
        edges=edges,
        weights=np.random.default_rng(0).integers(1000, size=(len(edges), 2)),
        decimals=0,
        labels=range(n),
        criteria=numbered_criteria(2),
    )
    solver(toy, Context(toy, time_limit=math.inf))
