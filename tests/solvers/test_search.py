import tracemalloc

import numpy as np
import pytest

from mmbp.engine import kits
from mmbp.engine.context import Context
from mmbp.engine.search.graph import build_graph, contract
from mmbp.engine.search.sweeps import fields
from mmbp.engine.translation import Translation
from mmbp.solvers import enumeration, search
from mmbp.suite.generator import generate
from tests.oracle import KINDS, make_instance, random_instance


def run(instance, sweeps, seed=1, threads=1):
    context = Context(instance, time_limit=600, seed=seed, threads=threads)
    search.solve(instance, context, sweeps=sweeps)
    return context.best


def test_one_seed_gives_one_bisection_on_any_number_of_threads():
    instance = generate(500, 3000).leading(5)
    first = run(instance, 3000)
    assert np.array_equal(first.side, run(instance, 3000).side)
    assert np.array_equal(first.side, run(instance, 3000, threads=3).side)
    assert not np.array_equal(first.side, run(instance, 3000, seed=2).side)


@pytest.mark.parametrize("kind", KINDS)
def test_finds_the_enumerated_optimum(kind):
    for seed in range(3):
        instance = random_instance(seed, kind, n=17 + seed)
        exact = Context(instance, time_limit=60)
        enumeration.solve(instance, exact)
        assert run(instance, 20_000, seed).value == exact.bound, seed


@pytest.mark.parametrize(("n", "m", "k", "optimum"), [(100, 3000, 20, 9_211_125), (300, 500, 2, 2_524_151)])
def test_finds_reference_optima(n, m, k, optimum):
    assert run(generate(n, m).leading(k), 300_000).value == optimum


def test_keeps_the_balance_against_weights_that_pull_everything_together():
    grid = np.arange(144).reshape(12, 12)
    edges = [*zip(grid[:-1].flat, grid[1:].flat, strict=True), *zip(grid[:, :-1].flat, grid[:, 1:].flat, strict=True)]
    assert run(make_instance(144, edges, -np.ones((len(edges), 1))), 20_000).value == -12


def test_a_heavy_common_weight_changes_nothing():
    graph = generate(60, 1770, dimension=2)
    lifted = make_instance(60, graph.edges, graph.weights + 10**9)
    assert run(lifted, 20_000).value == run(graph, 20_000).value + 30 * 30 * 10**9


def test_flipping_a_cluster_gains_what_flipping_its_vertices_gains():
    instance = generate(60, 300, dimension=3)
    parents = list(np.random.default_rng(0).choice(np.float32([-1, 1]), (3, 60)))
    clusters, cluster_of = contract(build_graph(Translation(instance).form, np.zeros(3, int)), parents)
    before = instance.cut_sums(parents[0] > 0)
    for cluster, gain in enumerate(fields(clusters, np.ones_like(clusters.size))):
        after = instance.cut_sums((parents[0] > 0) ^ (cluster_of == cluster))
        assert np.array_equal(after - before, gain[:3])


def test_a_sparse_graph_needs_no_square_array():
    kits.prepare(["search"])
    instance = generate(30_000, 60_000, dimension=2)
    tracemalloc.start()
    run(instance, 50)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < instance.n**2 / 16
