"""Eliminating vertices is exact for one weight and any sizes only, so each use of it meets a brute force elsewhere."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from mmbp.engine.bounds.relaxation import whole_bound
from mmbp.engine.context import Context
from mmbp.engine.elimination.components import balance_components
from mmbp.engine.elimination.order import find_order
from mmbp.engine.elimination.programmes import AllowedSizes, AnySizes
from mmbp.engine.elimination.root import Root
from mmbp.engine.elimination.shrunk import Elimination, Shrunk, fringe_of
from mmbp.engine.elimination.sizes import lay_out_sizes
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.statistics import describe
from mmbp.engine.tree.narrow import narrow_tree
from mmbp.engine.tree.wide import wide_tree
from mmbp.problem.definition import Problem
from mmbp.suite.generator import generate
from tests.oracle import KINDS, VARIANTS, brute_force, make_instance, random_instance, with_random_problem

TINY_BUDGET, AMPLE_BUDGET = 30, 100_000


def cases(variant, n, densities, k=None):
    """Boards with a poor start, each with its context and its optimum."""
    for seed, kind in enumerate(KINDS, 100 * VARIANTS.index(variant)):
        graph = random_instance(seed, kind, n=n + seed % 3, density=densities[seed % len(densities)], k=k)
        instance = with_random_problem(graph, variant, seed)
        context = Context(instance, time_limit=60, seed=seed, threads=1 + seed % 2)
        board = Scoreboard(instance, context)
        if board.form.m:
            yield board, context, brute_force(instance)


def whole_order(form):
    return find_order(form.n, form.edges, widest=form.n, entries=10**7)


def whole_tree(board, sizes, budget):
    form = board.form
    shrunk = (Shrunk.with_priced_sizes if sizes == "priced" else Shrunk.of_any_sizes)(
        form, describe(form), whole_order(form)
    )
    programmes = [
        AllowedSizes(shrunk, lay_out_sizes(form, shrunk.buckets), board)
        if sizes == "allowed"
        else AnySizes(shrunk, board)
        for _ in range(board.threads)
    ]
    return narrow_tree(programmes, board, shrunk.first_mix, budget)


@pytest.mark.parametrize("variant", VARIANTS)
def test_tables_with_sizes_solve_one_weight(variant):
    for board, context, optimum in cases(variant, 11, (0.1, 0.25, 0.6), k=1):
        form = board.form
        shrunk = Shrunk.of_any_sizes(form, describe(form), whole_order(form))
        programme = AllowedSizes(shrunk, lay_out_sizes(form, shrunk.buckets), board)
        bound = programme.bound(shrunk.first_mix, ())
        programme.cut()
        assert whole_bound(shrunk.relaxation, bound) >= board.translation.factor * optimum
        assert context.best.value == pytest.approx(optimum, rel=1e-12)
        assert bound * shrunk.relaxation.unit == pytest.approx(
            board.value, rel=1e-9, abs=1e-9 * np.abs(form.weights).sum()
        )


@pytest.mark.parametrize("budget", [TINY_BUDGET, AMPLE_BUDGET])
@pytest.mark.parametrize("sizes", ["any", "priced", "allowed"])
@pytest.mark.parametrize("variant", VARIANTS)
def test_the_narrow_tree_finds_the_optimum_from_a_poor_start(variant, sizes, budget):
    for board, context, optimum in cases(variant, 7 if budget == TINY_BUDGET else 11, (0.15, 0.3, 0.5)):
        whole_tree(board, sizes, budget).run(math.inf)
        assert context.best.value == context.bound == optimum, context.seed


@pytest.mark.parametrize("budget", [TINY_BUDGET, AMPLE_BUDGET])
@pytest.mark.parametrize("shrinking", [False, True])
@pytest.mark.parametrize("variant", VARIANTS)
def test_the_wide_tree_finds_the_optimum_from_a_poor_start(variant, shrinking, budget):
    for board, context, optimum in cases(variant, 7 if budget == TINY_BUDGET else 13, (0.33, 0.4, 0.6)):
        form, statistics = board.form, describe(board.form)
        fringe = fringe_of(form)
        has_core = shrinking and len(fringe.vertex) < form.n
        root = Root(
            Shrunk.of_any_sizes(form, statistics, fringe) if has_core else Shrunk.whole(form, statistics), board
        )
        root.improve(math.inf, triangles=True)
        wide_tree(root.shrunk, board, root, budget).run(math.inf)
        assert context.best.value == context.bound == optimum, context.seed


@pytest.mark.parametrize("kind", ["positive", "signed", "tied", "zeros"])
def test_the_core_is_worth_what_the_best_way_to_go_on_from_it_is(kind):
    instance = replace(random_instance(3, kind, n=40, density=0.12, k=1), problem=Problem(name="cut"))
    board = Scoreboard(instance, Context(instance, time_limit=60))
    shrunk = Shrunk.of_any_sizes(board.form, describe(board.form), fringe_of(board.form))
    elimination, core = Elimination(shrunk, board), shrunk.core
    weights, constant = elimination.on_core(shrunk.first_mix)
    assert 0 < core.n < 35
    for side in np.random.default_rng(0).random((20, core.n)) < 0.5:
        worth = (constant + weights @ (side[core.tails] != side[core.heads])) * shrunk.relaxation.unit
        assert board.form.sums(elimination.best_side(side))[0] == pytest.approx(worth)


def test_many_components_are_turned_to_the_sizes_without_listing_every_way():
    stars = [(5 * star, 5 * star + leaf) for star in range(60) for leaf in range(1, 5)]
    instance = make_instance(300, stars, np.ones((len(stars), 2)))
    context = Context(instance, time_limit=60)
    board = Scoreboard(instance, context)
    whole_tree(board, "any", 10_000).run(math.inf)
    assert context.best.value == context.bound == len(stars)


def test_an_order_keeps_to_its_width_and_its_entries():
    graph = generate(300, 500)
    for widest, entries in ((3, 10**6), (8, 10**6), (20, 5000)):
        widths = np.diff(find_order(graph.n, graph.edges, widest=widest, entries=entries).start)
        assert 150 < len(widths) < graph.n
        assert widths.max() <= widest
        assert (2**widths).sum() <= entries


def test_components_are_balanced_exactly_when_some_way_to_turn_them_is():
    rng = np.random.default_rng(0)
    for _ in range(500):
        imbalance, slack = rng.integers(-12, 13, rng.integers(1, 7)), int(rng.integers(3))
        turned, room = np.empty(len(imbalance), np.int8), np.empty(100, np.int64)
        found, _ = balance_components(imbalance, slack, turned, room, 10**6)
        assert found == any(abs(imbalance @ signs) <= slack for signs in product((1, -1), repeat=len(imbalance)))
        assert not found or abs(imbalance @ (1 - 2 * turned)) <= slack
