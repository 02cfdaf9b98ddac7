"""A false `optimal` is the worst fault, so the tree and the bounds meet independent answers on many cases."""

import math

import numpy as np
import pytest

from mmbp.engine import kits
from mmbp.engine.bounds.cycles.linear import LinearBound
from mmbp.engine.context import Context
from mmbp.engine.elimination.root import Root
from mmbp.engine.elimination.shrunk import Shrunk
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.statistics import describe
from mmbp.engine.tree.decoder import decode, make_frontier, no_charges, read_signs
from mmbp.engine.tree.dense import dense_tree
from mmbp.solvers import auto, enumeration, sdp, search
from mmbp.solvers.plans.searching import Search
from mmbp.suite.generator import generate
from tests.oracle import KINDS, VARIANTS, brute_force, make_instance, random_instance, with_random_problem


def run(solver, instance, seed=1, threads=1, time_limit=120, **settings):
    context = Context(instance, time_limit=time_limit, seed=seed, threads=threads)
    solver.solve(instance, context, **settings)
    return context


def enumerated(instance):
    return run(enumeration, instance).bound


@pytest.fixture(scope="module", autouse=True)
def compiled():
    kits.prepare(list(kits.KITS))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("handover", [1, 16, None])
def test_the_tree_finds_the_optimum_from_a_poor_start(kind, handover):
    for seed in range(25):
        instance = random_instance(seed, kind)
        context = run(sdp, instance, seed, handover=handover, start="arbitrary")
        assert context.best.value == context.bound == brute_force(instance), seed


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("handover", "threads"), [(40, 1), (400, 3), (None, 1)])
def test_the_tree_agrees_with_enumeration(kind, handover, threads):
    for seed in range(6):
        instance = random_instance(seed, kind, n=15 + seed)
        context = run(sdp, instance, seed, threads, handover=handover, start="arbitrary")
        assert context.best.value == context.bound == enumerated(instance), seed


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("handover", [1, 16, None])
def test_the_tree_solves_every_problem_from_a_poor_start(variant, handover):
    for seed, kind in enumerate(3 * KINDS):
        instance = with_random_problem(random_instance(seed, kind), variant, seed)
        context = run(sdp, instance, seed, handover=handover, start="arbitrary")
        assert context.best.value == context.bound == brute_force(instance), seed


@pytest.mark.parametrize("variant", VARIANTS)
def test_auto_solves_every_problem_beyond_the_sieve(variant):
    for seed, kind in enumerate(KINDS):
        instance = with_random_problem(random_instance(seed, kind, n=23), variant, seed)
        context = run(auto, instance, seed)
        assert context.best.value == context.bound == enumerated(instance), seed


@pytest.mark.parametrize("kind", KINDS)
def test_auto_agrees_with_enumeration(kind):
    for seed in range(4):
        instance = random_instance(seed, kind, n=21 + seed)
        context = run(auto, instance, seed)
        assert context.best.value == context.bound == enumerated(instance), seed


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("semidefinite", [False, True])
def test_root_bounds_hold_with_their_inequalities(kind, semidefinite):
    for seed in range(6):
        instance = random_instance(seed, kind, n=13 + seed)
        context = Context(instance, time_limit=60, seed=seed)
        board = Scoreboard(instance, context)
        if semidefinite:
            Root(Shrunk.whole(board.form, describe(board.form)), board).improve(math.inf, triangles=True)
        else:
            LinearBound(describe(board.form), board).improve(math.inf)
        assert context.bound >= enumerated(instance), seed


def test_cycles_close_the_gap_on_odd_rings():
    rings = [sorted((5 * ring + i, 5 * ring + (i + 1) % 5)) for ring in range(40) for i in range(5)]
    instance = make_instance(200, rings, np.ones((200, 1)))
    context = Context(instance, time_limit=60)
    board = Scoreboard(instance, context)
    LinearBound(describe(board.form), board).improve(math.inf)
    assert context.bound == 40 * 4


@pytest.mark.parametrize("time_limit", [0, 0.002, 0.02, 0.2])
@pytest.mark.parametrize("solver", [sdp, auto])
def test_a_run_stopped_early_has_a_bound_that_holds(solver, time_limit):
    context = run(solver, generate(100, 3000), time_limit=time_limit)
    assert context.best.value <= 9_211_125 <= context.bound


@pytest.mark.parametrize("kind", KINDS)
def test_a_paused_tree_has_a_bound_that_holds(kind):
    instance = random_instance(1, kind, n=18, density=0.9)
    optimum, context = enumerated(instance), Context(instance, time_limit=60)
    board = Scoreboard(instance, context)
    board.offer_plain_bound()
    tree = dense_tree(describe(board.form), board, 4)
    while not context.should_stop():
        tree.run(0.001)
        assert context.bound >= optimum
    assert context.best.value == optimum


@pytest.mark.parametrize(
    ("n", "m", "k", "optimum"),
    [(50, 1000, 20, 2_967_738), (100, 150, 10, 686_211), (100, 500, 20, 1_920_876), (100, 3000, 1, 9_599_508)],
)
def test_the_tree_finds_reference_optima_unaided(n, m, k, optimum):
    context = run(sdp, generate(n, m).leading(k), threads=2, start="arbitrary")
    assert context.best.value == context.bound == optimum


def test_auto_proves_a_large_sparse_cell():
    context = run(auto, generate(300, 500).leading(1))
    assert context.best.value == context.bound == 2_596_789


def test_auto_proves_a_graph_too_large_for_a_matrix():
    n = 6000
    instance = make_instance(n, [(v, v + 1) for v in range(0, n, 2)], np.full((n // 2, 2), 7))
    context = run(auto, instance)
    assert context.best.value == context.bound == 7 * n // 2


@pytest.mark.parametrize("count", [1, 9, 40, 70, 130])
def test_the_decoder_lists_exactly_the_points_within_the_radius(count):
    """All but the first few and last few signs are pinned by heavy rows, so that the rest can be enumerated."""
    rng = np.random.default_rng(count)
    free = sorted({*range(min(5, count - 1)), *range(max(0, count - 7), count - 1)})
    pinned = rng.choice([-1.0, 1.0], count)
    pinned[-1] = 1
    factor = np.triu(rng.normal(size=(count, count))) / count
    for row in set(range(count - 1)) - set(free):
        factor[row, row] += 100
        factor[row, -1] -= 100 * pinned[row]
    points = np.tile(pinned, (2 ** len(free), 1))
    points[:, free] = 1 - 2 * (np.arange(len(points))[:, None] >> np.arange(len(free)) & 1)
    norms = np.square(points @ factor.T).sum(axis=1)
    radius = np.median(norms) + 1e-9
    frontier = make_frontier(count, 4096)
    found = np.empty((decode(factor, no_charges(count), radius, frontier, 10**6), count))
    for index, signs in enumerate(found):
        read_signs(frontier, index, signs)
    assert sorted(found.tolist()) == sorted(points[norms <= radius].tolist())


def test_a_few_heavy_edges_do_not_blunt_the_bound_on_the_rest():
    """Beyond enumeration, so two sizes of the heavy weight must agree on what the light edges add."""
    graph, light_parts = generate(50, 400, dimension=1), set()
    for heavy in (10**6, 10**11):
        weights = graph.weights.copy()
        weights[[0, 200, 399]] = heavy
        context = run(auto, make_instance(50, graph.edges, weights))
        assert context.bound == context.best.value
        light_parts.add(context.bound - 3 * heavy)
    assert len(light_parts) == 1


def root_gap(instance):
    context = Context(instance, time_limit=60)
    board = Scoreboard(instance, context)
    Search(board).start()
    Root(Shrunk.whole(board.form, describe(board.form)), board).improve(math.inf, triangles=False)
    return context.bound - context.best.value


def test_the_root_bound_feels_the_balance_on_a_lopsided_graph():
    edges = [(u, v) for u in range(66) for v in range(66, 200)]
    assert root_gap(make_instance(200, edges, np.ones((len(edges), 1)))) < 0.01 * 66 * 100


def test_a_heavy_common_weight_hardly_widens_the_root_gap():
    graph = generate(200, 19_900, dimension=1)
    assert root_gap(make_instance(200, graph.edges, graph.weights + 10**11)) < 2 * root_gap(graph)


@pytest.mark.parametrize("solver", [auto, search])
@pytest.mark.parametrize(
    ("edges", "optimum"),
    [([(v, v + 1) for v in range(201)], 201), ([(0, v) for v in range(1, 202)], 101)],
    ids=["path", "star"],
)
def test_a_graph_that_shrinks_to_nothing(solver, edges, optimum):
    settings = {"time_limit": 1} if solver is search else {}
    assert run(solver, make_instance(202, edges, np.ones((201, 1))), **settings).best.value == optimum


@pytest.mark.filterwarnings("error")
def test_many_coordinates_of_zeros_and_ones():
    graph = generate(100, 1200, dimension=1)
    instance = make_instance(100, graph.edges, np.random.default_rng(0).integers(2, size=(1200, 1000)))
    context = run(auto, instance, time_limit=0.5)
    assert 0 < context.best.value < context.bound
