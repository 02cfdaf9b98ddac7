"""The largest instance that is accepted."""

from mmbp.problem.errors import InputError

MAX_VERTICES = 10_000_000
MAX_EDGES = 100_000_000
MAX_DIMENSION = 1_000
MAX_WEIGHTS = 500_000_000  # edges times dimension: 4 GB of 64-bit integers
MAX_DECIMALS = 30
MAX_PARTS = 64
# Bounds the absolute weights of one coordinate, summed, so that twice any cut still fits in 64 bits.
MAX_TOTAL_WEIGHT = 2**61


def check_size(n: int, m: int, dimension: int) -> None:
    """Refuse a size that no simple graph has, or that passes a limit."""
    if n < 2:
        raise InputError(f"a bisection needs at least 2 vertices, not {n}")
    if m < 0:
        raise InputError(f"the number of edges cannot be negative ({m})")
    if dimension < 1:
        raise InputError(f"an edge needs at least 1 weight, not {dimension}")
    for count, limit, noun in (
        (n, MAX_VERTICES, "vertices"),
        (m, MAX_EDGES, "edges"),
        (dimension, MAX_DIMENSION, "weights an edge"),
        (m * dimension, MAX_WEIGHTS, "weights in all"),
    ):
        if count > limit:
            raise InputError(f"{count} {noun} pass the limit of {limit:,}")
