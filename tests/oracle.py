"""What solvers are held against: a brute force, reference values, and small instances of every awkward kind."""

import csv
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, product
from pathlib import Path

import numpy as np

from mmbp.problem.definition import Problem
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


SIZE_RULES = ("bisection", "cut", "cover", "sizes", "imbalance")
VARIANTS = [
    "-".join(filter(None, words)) for words in product(SIZE_RULES, ("", "minimise"), ("", "pins"))
]  # every combination that has a meaning


def with_random_problem(instance, variant, seed, parts=2):
    """The instance with a problem of one of VARIANTS, whose sizes and pins are random but can be met."""
    rng, n, words = np.random.default_rng([seed, VARIANTS.index(variant)]), instance.n, variant.split("-")
    witness = rng.permutation(n) % parts
    if words[0] in ("cut", "cover", "sizes"):
        witness = rng.choice(parts, n, p=rng.dirichlet([2] * parts))
    sizes = tuple(np.bincount(witness, minlength=parts).tolist())
    pinned = sorted(rng.permutation(n)[: rng.choice([1, 2, 3, n // 2, n])].tolist()) if "pins" in words else []
    problem = Problem(
        name=words[0] if words[0] in ("cut", "cover") else "bisection",
        parts=parts,
        sizes=sizes if words[0] == "sizes" else None,
        imbalance=Decimal(int(rng.choice([0, 20, 35, 60]))) if words[0] == "imbalance" else None,
        choose=sizes[0] if words[0] == "cover" else None,
        minimise="minimise" in words,
        pins=tuple((vertex, int(witness[vertex])) for vertex in pinned),
    )
    return replace(instance, problem=problem)


def brute_force(instance):
    """The optimum, in the units of the weights, straight from the definitions and with none of the package's code."""
    problem, n, parts = instance.problem, instance.n, instance.problem.parts
    answers = np.arange(parts**n)[:, None] // parts ** np.arange(n) % parts
    sizes = np.column_stack([(answers == part).sum(axis=1) for part in range(parts)])
    if problem.sizes:
        allowed = (sizes == problem.sizes).all(axis=1)
    elif problem.name == "cover":
        allowed = sizes[:, 0] == problem.choose
    elif problem.imbalance is not None:
        allowed = sizes.max(axis=1) <= int(-(-n // parts) * (100 + problem.imbalance) / 100)
    else:
        allowed = np.ptp(sizes, axis=1) <= (n if problem.name == "cut" else 1)
    for vertex, part in problem.pins:
        allowed &= answers[:, vertex] == part
    tails, heads = (answers[allowed][:, ends] for ends in instance.edges.T)
    counted = (tails == 0) | (heads == 0) if problem.name == "cover" else tails != heads
    sums = counted.astype(np.int64) @ instance.weights
    return int(sums.max(axis=1).min() if problem.minimise else sums.min(axis=1).max())
