"""Random graphs drawn from SHAKE-128, so that any language and any NumPy give the same bytes."""

import hashlib

import numpy as np
from numpy.typing import NDArray

from mmbp.problem.arrays import Ints
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance, numbered_criteria
from mmbp.problem.limits import check_size
from mmbp.suite.sizes import SIZES, SUITE_DIMENSION, SUITE_SEED


def generate(n: int, m: int, *, dimension: int = SUITE_DIMENSION, seed: int = SUITE_SEED) -> Instance:
    """A uniform random graph with n vertices, m edges, and `dimension` weights from 1.000 to 9.999 an edge.

    With the defaults and one of the paper's sizes, this is that graph of the suite.
    """
    check_size(n, m, dimension)
    if m > n * (n - 1) // 2:
        raise InputError(f"{n} vertices have at most {n * (n - 1) // 2} edges, not {m}")
    prefix = f"mmbp:{n}:{m}:{seed}"
    weights = np.empty((m, dimension), np.int64)
    for coordinate in range(dimension):
        weights[:, coordinate] = 1000 + _words(f"{prefix}:w{coordinate + 1}", m) % 9000
    return Instance(
        name=_name(n, m, dimension, seed),
        n=n,
        edges=_edges(f"{prefix}:edges", n, m),
        weights=weights,
        decimals=3,
        labels=range(1, n + 1),
        criteria=numbered_criteria(dimension),
    )


def _name(n: int, m: int, dimension: int, seed: int) -> str:
    name = next((name for name, size in SIZES.items() if size == (n, m)), f"{n:03}_{m:03}")
    if dimension != SUITE_DIMENSION:
        name += f"_d{dimension}"
    return name if seed == SUITE_SEED else f"{name}_s{seed}"


def _words(text: str, count: int) -> NDArray[np.uint64]:
    return np.frombuffer(hashlib.shake_128(text.encode("ascii")).digest(8 * count), "<u8")


def _edges(stream: str, n: int, m: int) -> Ints:
    draws = m + m // 4 + 16
    while True:
        ends = (_words(stream, 2 * draws) % n).astype(np.int64).reshape(-1, 2)
        low, high = ends.min(axis=1), ends.max(axis=1)
        keys = (low * n + high)[low != high]
        first_seen = np.unique(keys, return_index=True)[1]
        if len(first_seen) >= m:
            taken = np.sort(keys[np.sort(first_seen)[:m]])
            return np.column_stack(np.divmod(taken, n)).astype(np.int32)
        draws *= 2
