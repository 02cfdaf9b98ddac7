"""Every method's leaves pass the checker, on every problem, whether its run ends, stops early or is resumed."""

import pytest

from mmbp.solvers import auto
from tests.oracle import KINDS, VARIANTS, brute_force, random_instance, with_random_problem
from tests.proofs.making import TREES, certify, only, semidefinite_only, verdict_on

TINY_BUDGET = 30


def cases(variant, n, densities, parts=2, kinds=KINDS):
    for seed, kind in enumerate(kinds, 100 * VARIANTS.index(variant)):
        graph = random_instance(seed, kind, n=n + seed % 3, density=densities[seed % len(densities)])
        yield seed, with_random_problem(graph, variant, seed, parts)


def some_kinds(variant, tree):
    """Each kind of weights meets each tree, and each variant, several times over all cases."""
    return KINDS[(VARIANTS.index(variant) + TREES.index(tree)) % 2 :: 2]


def assert_holds(instance, file, claims):
    verdict, sense = verdict_on(instance, file), instance.problem.sense
    assert (verdict.value, verdict.bound) == claims
    assert sense * verdict.value <= sense * brute_force(instance) <= sense * verdict.bound
    return verdict


@pytest.mark.parametrize("tree", TREES)
@pytest.mark.parametrize("variant", VARIANTS)
def test_a_tree_that_ends_proves_the_optimum(tmp_path, variant, tree):
    for seed, instance in cases(variant, 11, (0.2, 0.35, 0.6), kinds=some_kinds(variant, tree)):
        file = tmp_path / str(seed)
        verdict = assert_holds(instance, file, certify(only(tree), instance, file, threads=1 + seed % 2))
        assert verdict.value == verdict.bound, seed


@pytest.mark.parametrize("tree", TREES)
@pytest.mark.parametrize("variant", VARIANTS)
def test_a_deep_tree_holds_wherever_it_is_stopped_and_is_resumed_to_its_end(tmp_path, variant, tree):
    for seed, instance in cases(variant, 7, (0.3, 0.4, 0.55), kinds=some_kinds(variant, tree)):
        file = tmp_path / str(seed)
        for nodes in (1, 2, 5, 10**9):
            verdict = assert_holds(instance, file, certify(only(tree, TINY_BUDGET), instance, file, nodes=nodes))
            if verdict.value == verdict.bound:
                break
        assert verdict.value == verdict.bound, seed


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_bound_of_cycles_holds(tmp_path, variant):
    for seed, instance in cases(variant, 10, (0.25, 0.5)):
        assert_holds(instance, tmp_path / str(seed), certify(only("cycles"), instance, tmp_path / str(seed)))


@pytest.mark.parametrize("variant", VARIANTS)
def test_auto_proves_tiny_graphs_in_two_parts_and_in_three(tmp_path, variant):
    for parts in (2,) if "cover" in variant else (2, 3):
        for seed, instance in cases(variant, 5, (0.0, 0.3, 0.7), parts):
            file = tmp_path / f"{seed}-{parts}"
            verdict = assert_holds(instance, file, certify(auto.solve, instance, file))
            assert verdict.value == verdict.bound, seed


@pytest.mark.parametrize("variant", [variant for variant in VARIANTS if "cover" not in variant])
def test_the_semidefinite_bound_holds_in_more_parts(tmp_path, variant):
    for parts, n in ((3, 7), (4, 5)):
        for seed, instance in cases(variant, n, (0.5, 0.9), parts, KINDS[parts % 2 :: 2]):
            file = tmp_path / f"{seed}-{parts}"
            assert_holds(instance, file, certify(semidefinite_only, instance, file))
