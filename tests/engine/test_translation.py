from dataclasses import replace

import numpy as np
import pytest

from mmbp.engine.translation import Translation
from mmbp.problem.definition import Problem
from mmbp.problem.partition import evaluate
from mmbp.suite.generator import generate
from tests.oracle import KINDS, VARIANTS, brute_force, make_instance, random_instance, with_random_problem


def allowed_sides(form):
    sides = np.arange(2**form.n)[:, None] >> np.arange(form.n) & 1 == 1
    return sides[np.abs(np.where(sides, 1, -1) @ form.size) <= form.slack]


@pytest.mark.parametrize("variant", VARIANTS)
def test_each_answer_of_the_form_is_one_of_the_instance_and_the_best_is_among_them(variant):
    for seed, kind in enumerate(2 * KINDS):
        instance = with_random_problem(random_instance(seed, kind, n=2 + seed % 7), variant, seed)
        translation = Translation(instance)
        form, values = translation.form, []
        for side in allowed_sides(form):
            answer = evaluate(instance, translation.part_of(side))
            assert form.sums(side).tolist() == [translation.factor * total for total in answer.sums]
            assert np.array_equal(form.sums(translation.side(answer.part_of)), form.sums(side))
            assert np.count_nonzero(side != side[-1]) in form.opposite_counts()
            values.append(form.sums(side).min())
        assert max(values) == translation.factor * brute_force(instance)


def test_isolated_vertices_give_the_form_of_the_graph_without_them_under_looser_sizes():
    graph = generate(20, 70)
    padded = Translation(make_instance(24, graph.edges, graph.weights)).form
    loose = Translation(replace(graph, problem=Problem(imbalance=20))).form
    assert (padded.n, padded.slack, padded.size.tolist()) == (loose.n, loose.slack, loose.size.tolist())
    assert np.array_equal(padded.edges, loose.edges)


def test_a_plain_bisection_shares_the_arrays_of_its_instance():
    graph = generate(20, 70)
    assert Translation(graph).form.weights is graph.weights
