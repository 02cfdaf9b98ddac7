import tracemalloc

import numpy as np
import pytest

from mmbp.engine import kits
from mmbp.engine.context import Context
from mmbp.engine.enumeration import total
from mmbp.solvers import enumeration
from mmbp.suite.generator import generate
from tests.oracle import KINDS, VARIANTS, brute_force, make_instance, random_instance, with_random_problem


def run(instance, time_limit=60):
    context = Context(instance, time_limit=time_limit)
    enumeration.solve(instance, context)
    return context


@pytest.mark.parametrize("kind", KINDS)
def test_the_walk_and_both_blocks_agree_with_brute_force(kind, monkeypatch):
    monkeypatch.setattr(total, "_INNER_VERTICES", 2)
    monkeypatch.setattr(total, "_TABULATED_VERTICES", 4)
    monkeypatch.setattr(total, "_ENTRIES_A_BATCH", 200)
    for seed, variant in enumerate(VARIANTS):
        instance = with_random_problem(random_instance(seed, kind), variant, seed)
        assert run(instance).bound == brute_force(instance)


@pytest.mark.parametrize("n", [18, 19, 22, 23])
def test_finds_a_planted_bisection_wherever_it_lies(n):
    pairs = np.column_stack(np.triu_indices(n, 1))
    for seed in range(10):
        planted = np.random.default_rng(seed).permutation(n) % 2
        crossing = planted[pairs[:, 0]] != planted[pairs[:, 1]]
        context = run(make_instance(n, pairs, np.where(crossing, 1, -1)[:, None]))
        assert context.best.side.tolist() == (planted == planted[0]).tolist()


@pytest.mark.parametrize("weight", [2**30 - 1, 2**30, 2**31, 2**61])
@pytest.mark.parametrize("sign", [1, -1])
def test_is_exact_where_the_width_of_integers_matters(weight, sign):
    instance = make_instance(4, [(0, 1), (1, 2), (0, 2)], sign * np.array([[weight - 3], [1], [2]]))
    assert run(instance).bound == brute_force(instance)


def test_a_thousand_coordinates():
    instance = random_instance(1, "signed", n=13, density=0.1, k=1000)
    assert run(instance).bound == brute_force(instance)


def test_a_large_graph_gets_a_best_so_far_and_no_bound_in_little_memory():
    instance = generate(200_001, 300_000, dimension=2)
    kits.prepare(["enumeration"])
    tracemalloc.start()
    context = run(instance, time_limit=0.3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert context.best is not None
    assert context.bound is None
    assert peak < 20e6
