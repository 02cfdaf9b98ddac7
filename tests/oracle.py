"""What solvers are held against: a brute force, reference values, and small instances of every awkward kind."""

import csv
from itertools import combinations
from pathlib import Path

import numpy as np

from mmbp.problem.instance import Instance, numbered_criteria

KINDS = ("positive", "signed", "negative", "tied", "zeros", "huge", "scales", "opposed", "disconnected", "heavy")

with (Path(__file__).parent / "data" / "reference_values.csv").open() as file:
    REFERENCE = {(row["instance"], int(row["k"])): row for row in csv.DictReader(file)}


def make_instance(n, edges, weights, decimals=0):
    weights = np.array(weights, np.int64)
    return Instance(
        name="test",
        n=n,
        edges=np.array(edges, np.int32).reshape(-1, 2),
        weights=weights,
        decimals=decimals,
        labels=range(1, n + 1),
        criteria=numbered_criteria(weights.shape[1]),
    )


def random_instance(seed, kind, n=None, density=None, k=None):
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    n = n or int(rng.integers(2, 13))
    k = k or int(rng.integers(1, 5))
    density = rng.choice([0.15, 0.4, 0.9]) if density is None else density
    pairs = [pair for pair in combinations(range(n), 2) if rng.random() < density]
    if kind == "disconnected":
        pairs = [(u, v) for u, v in pairs if u % 3 == v % 3 and v != n - 1]
    shape = (len(pairs), k)
    weights = rng.integers(1, 10_000, shape)
    if kind == "signed":
        weights -= 5_000
    elif kind == "negative":
        weights = -weights
    elif kind == "tied":
        weights = np.full(shape, 6)
    elif kind == "zeros":
        weights = rng.integers(-1, 2, shape)
    elif kind == "huge":  # the last digit decides
        weights = 10**15 * rng.integers(1, 3, shape) + rng.integers(0, 4, shape)
    elif kind == "scales":
        weights = (weights - 2_000) * 1000 ** rng.integers(0, 4, k)
    elif kind == "heavy":  # a few pairs that must be split or kept together
        weights[rng.random(len(pairs)) < 0.08] *= int(rng.choice([10**7, -(10**7)]))
    elif kind == "opposed":
        weights[:, 1::2] = 10_000 * int(rng.integers(0, 2)) - weights[:, :1]
    return make_instance(n, pairs, weights, decimals=int(rng.choice([0, 3, 12])))


def brute_force(instance):
    """The optimum, in the units of the weights."""
    rows = list(zip(instance.edges.tolist(), instance.weights.tolist(), strict=True))
    values = []
    for half in map(set, combinations(range(instance.n), instance.n // 2)):
        cut = [weights for (u, v), weights in rows if (u in half) != (v in half)]
        values.append(min(sum(weights[axis] for weights in cut) for axis in range(instance.dimension)))
    return max(values)
