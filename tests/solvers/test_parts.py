"""`enum`, `search` and `auto` in more than two parts, and each of their methods alone."""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest

from mmbp.engine import kits
from mmbp.engine.context import Context
from mmbp.engine.parts.dolls import Dolls
from mmbp.engine.parts.enumeration import visit
from mmbp.engine.parts.linear import LinearBound
from mmbp.engine.parts.placing import FINISHED, Ledger, Placing
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.engine.parts.semidefinite import SemidefiniteBound
from mmbp.engine.parts.sieve import all_partitions, most_partitions
from mmbp.engine.parts.tables import Tables
from mmbp.engine.statistics import describe
from mmbp.problem.definition import Problem
from mmbp.solvers import auto, enumeration, search
from mmbp.solvers.plans.parts.by_structure import solve_by_structure
from mmbp.solvers.plans.parts.milp import prove_by_milp
from mmbp.suite.generator import generate
from tests.oracle import KINDS, VARIANTS, brute_force, make_instance, random_instance, with_random_problem

PARTS_VARIANTS = [variant for variant in VARIANTS if "cover" not in variant]
every_variant = pytest.mark.parametrize("variant", PARTS_VARIANTS)

CORNERS = {
    "no edges": make_instance(5, [], np.empty((0, 2))),
    "all weights zero": make_instance(4, [(0, 1), (2, 3)], [[0], [0]]),
    "a coordinate of zeros": make_instance(5, [(0, 1), (1, 2), (2, 3)], [[0, -1], [0, 2], [0, -3]]),
    "isolated vertices": make_instance(8, [(3, 4), (3, 5), (4, 5)], [[1], [2], [4]]),
    "a complete graph of equal weights": make_instance(7, list(combinations(range(7), 2)), [[3]] * 21),
    "the largest weights": make_instance(5, [(0, 1), (1, 2)], [[2**60, -(2**60)], [2**60, 2**60]]),
}


@pytest.fixture(scope="module", autouse=True)
def compiled():
    kits.prepare([kit for kit in kits.KITS if kit.startswith("parts")])


@cache
def cases(variant):
    """An instance of each kind with its optimum."""
    instances = []
    for seed, kind in enumerate(KINDS, PARTS_VARIANTS.index(variant)):
        parts, n = ((3, 9), (4, 7), (3, 8), (5, 6), (3, 10), (3, 3), (4, 8))[seed % 7]
        instances.append(with_random_problem(random_instance(seed, kind, n=n), variant, seed, parts))
    return [(instance, brute_force(instance)) for instance in instances]


def open_cases(variant):
    """A board for each case that the first answer does not settle. That answer is random, so it is a poor start."""
    for instance, optimum in cases(variant):
        board = board_of(instance)
        if not board.should_stop():
            yield board, instance.problem.sense * optimum


def board_of(instance):
    board = PartsBoard(instance, Context(instance, time_limit=60))
    board.offer_plain_bound()
    return board


def run(solver, instance, time_limit=60, start=None, threads=1, **settings):
    context = Context(instance, time_limit=time_limit, threads=threads)
    if start is not None:
        context.offer(start)
    solver.solve(instance, context, **settings)
    return context


def random_shares(board):
    return np.random.default_rng(board.form.m).dirichlet(np.ones(board.form.dimension))


def in_parts(graph, parts, **problem):
    return replace(graph, problem=Problem(parts=parts, **problem))


def torus(side):
    pairs = [(v, (v + side) % side**2) for v in range(side**2)]
    pairs += [(v, v - v % side + (v + 1) % side) for v in range(side**2)]
    return np.sort(pairs, axis=1)


@every_variant
@pytest.mark.parametrize("solver", [enumeration, auto])
def test_proves_the_optimum(solver, variant):
    for instance, optimum in cases(variant):
        context = run(solver, instance)
        assert (context.best.value, context.bound) == (optimum, optimum), instance.problem


@pytest.mark.parametrize("problem", [Problem(parts=3), Problem(parts=4, name="cut"), Problem(parts=4, minimise=True)])
@pytest.mark.parametrize("corner", CORNERS)
def test_every_method_solves_the_corner_cases(corner, problem):
    instance = replace(CORNERS[corner], problem=problem)
    optimum, board = brute_force(instance), board_of(instance)
    if not board.should_stop():
        solve_by_structure(board)
    assert board.value == board.bound == problem.sense * optimum
    assert run(enumeration, instance).bound == run(auto, instance).bound == optimum
    assert run(search, instance, sweeps=200).best.value == optimum


def test_auto_proves_as_many_parts_as_vertices():
    instance = in_parts(random_instance(1, "signed", n=64, density=0.3), 64)
    assert run(auto, instance).bound == instance.weights.sum(axis=0).min()


@every_variant
def test_the_search_finds_the_optimum(variant):
    for instance, optimum in cases(variant)[PARTS_VARIANTS.index(variant) % 3 :: 3]:
        value = run(search, instance, sweeps=600).best.value
        assert value == pytest.approx(optimum, rel=1e-6), instance.problem  # it works in single precision


@every_variant
def test_the_plan_for_larger_graphs_proves_the_optimum(variant):
    for board, optimum in open_cases(variant):
        solve_by_structure(board)
        assert (board.value, board.bound) == (optimum, optimum)


@every_variant
def test_the_dolls_prove_the_optimum_from_a_poor_start_under_any_mix(variant):
    for board, optimum in open_cases(variant):
        Dolls(board, random_shares(board)).run(math.inf)
        assert (board.value, board.bound) == (optimum, optimum)


@pytest.mark.parametrize("variant", [variant for variant in PARTS_VARIANTS if "pins" not in variant])
def test_the_dolls_agree_with_the_enumeration_where_many_are_nested(variant):
    for seed, kind in enumerate(KINDS):
        instance = with_random_problem(random_instance(seed, kind, n=14 - seed % 2 * 2), variant, seed, 3 + seed % 2)
        board = board_of(instance)
        if not board.should_stop():
            Dolls(board, random_shares(board)).run(math.inf)
        assert board.bound == instance.problem.sense * run(enumeration, instance).best.value


@every_variant
def test_the_semidefinite_bound_holds(variant):
    for board, optimum in open_cases(variant):
        SemidefiniteBound(board, describe(board.form.in_two_parts())).improve(math.inf)
        assert board.bound >= optimum


@pytest.mark.parametrize("parts", [3, 4])
def test_the_semidefinite_bound_is_exact_on_a_complete_graph(parts):
    board = board_of(in_parts(make_instance(12, list(combinations(range(12), 2)), [[1]] * 66), parts, name="cut"))
    SemidefiniteBound(board, describe(board.form.in_two_parts())).improve(math.inf)
    assert board.bound == 66 - parts * math.comb(12 // parts, 2)


@every_variant
def test_the_tables_bound_every_problem_and_solve_a_cut_with_one_weight(variant):
    for board, optimum in open_cases(variant):
        form = board.form
        bound, part_of = Tables.within(form, 10**7).solve(random_shares(board), lambda: False)
        assert bound >= optimum
        if form.dimension == 1 and not form.sizes_matter:
            board.offer(part_of)
            assert board.value == bound


@pytest.mark.parametrize("kind", ["positive", "signed", "zeros"])
def test_every_partition_meets_the_inequalities(kind):
    for seed, density in enumerate((0.3, 0.5, 0.9)):
        board = board_of(in_parts(random_instance(seed, kind, n=9, density=density), 3, name="cut"))
        cuts = np.not_equal(*all_partitions(board.form)[board.form.edges.T])
        linear = LinearBound(board, random_shares(board))
        linear.improve(math.inf)
        assert linear.inequalities
        for added, subtracted, most in linear.inequalities:
            assert (cuts[list(added)].sum(axis=0) - cuts[list(subtracted)].sum(axis=0)).max() == most


@every_variant
@pytest.mark.parametrize("seconds", [0, math.inf])
def test_the_linear_bound_holds(variant, seconds):
    for board, optimum in open_cases(variant):
        LinearBound(board, random_shares(board)).improve(seconds)
        assert board.bound >= optimum


def test_the_linear_bound_sees_that_a_ring_cannot_be_cut_at_one_edge():
    ring = make_instance(9, [(0, 8)] + [(v, v + 1) for v in range(8)], [[5]] + [[-2]] * 8)
    board = board_of(in_parts(ring, 3, name="cut"))
    LinearBound(board, np.ones(1)).improve(math.inf)
    assert board.bound == 3


@every_variant
def test_the_milp_gives_no_false_bound(variant):
    for board, optimum in list(open_cases(variant))[:2]:
        prove_by_milp(board, LinearBound(board, random_shares(board)).inequalities, 60)
        assert board.bound >= optimum == pytest.approx(board.value, rel=1e-6)


@pytest.mark.parametrize(
    ("problem", "count"),
    [
        (Problem(parts=3), 280),
        (Problem(parts=4), 1260),
        (Problem(parts=3, name="cut"), 1 + 255 + 3025),
        (Problem(parts=3, sizes=(2, 5, 2)), 378),
        (Problem(parts=3, pins=((4, 1),)), 280),
        (Problem(parts=9), 1),
    ],
)
def test_each_partition_is_visited_once(problem, count):
    instance = replace(generate(9, 20), problem=problem)
    form = board_of(instance).form
    placing, ledger, visited = Placing.of(form), Ledger.of(form, form.free[::-1].copy()), []
    while visit(placing, ledger, -1, 10**6) != FINISHED:  # every partition beats the value -1
        visited.append(ledger.answer().tolist())
    assert len(visited) == count <= most_partitions(instance)
    assert visited == all_partitions(form).T.tolist()


@pytest.mark.parametrize(("solver", "time_limit"), list(product([enumeration, auto, search], [0, 0.002, 0.02])))
def test_an_early_stop_leaves_an_answer_and_no_false_bound(solver, time_limit):
    instance = in_parts(generate(30, 400, dimension=5), 3)
    optimum, context = run(auto, instance).bound, run(solver, instance, time_limit)
    assert context.best.value <= optimum
    assert context.bound >= optimum if solver is auto else context.bound is None


def test_auto_proves_a_narrow_graph_and_a_sparse_one():
    band = [(v, v + step) for v in range(200) for step in (1, 2, 3, 4) if v + step < 200]
    for n, edges in ((200, band), (100, torus(10))):
        weights = np.random.default_rng(1).integers(-9, 10, (len(edges), 1))
        context = run(auto, in_parts(make_instance(n, edges, weights), 3, name="cut"))
        assert context.best.value == context.bound


@pytest.mark.parametrize("parts", [5, 9, 64])
def test_the_search_finds_planted_groups(parts):
    cliques = [(4 * group + u, 4 * group + v) for group in range(parts) for u, v in combinations(range(4), 2)]
    links = [(4 * group + 3, 4 * group + 4) for group in range(parts - 1)]
    graph = make_instance(4 * parts, cliques + links, [[5, 6]] * len(cliques) + [[1, 1]] * len(links))
    assert run(search, in_parts(graph, parts, minimise=True), sweeps=20_000).best.value == parts - 1


def test_the_search_comes_near_the_planted_cut_of_a_signed_grid():
    edges = torus(24)
    hidden = np.random.default_rng(1).choice(3, 24**2, p=[0.6, 0.2, 0.2])
    signs = np.where(np.not_equal(*hidden[edges.T]), 1, -1)
    instance = in_parts(make_instance(24**2, edges, signs[:, None]), 3, name="cut", pins=((7, 2),))
    assert run(search, instance, sweeps=10_000).best.value >= 0.99 * (signs > 0).sum()


def test_the_search_improves_on_a_start_and_repeats_itself_on_any_threads():
    instance, start = in_parts(generate(300, 2000, dimension=3), 5), np.arange(300) % 5
    one, other = (run(search, instance, start=start, threads=threads, sweeps=500).best for threads in (1, 2))
    assert one.value > instance.sums(start).min()
    assert one.part_of.tolist() == other.part_of.tolist()
