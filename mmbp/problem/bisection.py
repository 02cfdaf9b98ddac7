from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mmbp.problem.arrays import Side
from mmbp.problem.instance import Instance


class NotABisectionError(ValueError):
    """An answer has the wrong shape, or halves of the wrong size."""


@dataclass(frozen=True, eq=False)
class Bisection:
    """A checked bisection with its exact sums. `side` is true on the half that holds the first vertex."""

    side: Side
    sums: tuple[int, ...]

    @property
    def value(self) -> int:
        return min(self.sums)


def evaluate(instance: Instance, answer: ArrayLike) -> Bisection:
    """Check that `answer`, a 0 or 1 a vertex, is a bisection, and sum its cut in every coordinate."""
    flags = np.asarray(answer)
    if flags.shape != (instance.n,):
        raise NotABisectionError(f"expected one flag for each of {instance.n} vertices, got shape {flags.shape}")
    if flags.dtype != np.bool_ and not np.isin(flags, (0, 1)).all():
        raise NotABisectionError("every vertex must be marked 0 or 1")
    side = flags == flags[0]
    size = int(side.sum())
    if abs(2 * size - instance.n) > 1:
        raise NotABisectionError(f"unbalanced halves of {size} and {instance.n - size} vertices")
    return Bisection(side, tuple(instance.cut_sums(side).tolist()))


def pack_side(side: Side) -> str:
    """Hexadecimal text with a bit a vertex, the first vertex in the highest bit."""
    return np.packbits(side).tobytes().hex()


def unpack_side(text: str, n: int) -> Side:
    """The inverse of `pack_side`."""
    try:
        bits = np.unpackbits(np.frombuffer(bytes.fromhex(text), np.uint8))
    except ValueError:
        raise NotABisectionError("the stored bisection is not hexadecimal") from None
    if len(bits) != -(-n // 8) * 8 or bits[n:].any():
        raise NotABisectionError(f"the stored bisection is not one of {n} vertices")
    return bits[:n].astype(np.bool_)
