"""What every solver of the registry must do."""

from decimal import Decimal
from functools import cache

import numpy as np
import pytest

from mmbp.engine import kits
from mmbp.engine.context import Context
from mmbp.solvers import registry
from mmbp.suite.generator import generate
from mmbp.suite.sizes import SIZES
from tests.oracle import KINDS, REFERENCE, VARIANTS, brute_force, make_instance, random_instance, with_random_problem

HEURISTIC = "search:sweeps=2000"
INSTALLED = [entry for entry in registry.catalogue() if entry.module and entry.version]
MILP = [entry.name + setting for entry in INSTALLED if entry.milp for setting in ("", ":formulation=cycles")]
SPECS = [HEURISTIC if entry.name == "search" else entry.name for entry in INSTALLED if not entry.milp] + MILP
FINER_THAN_TOLERANCES = ("huge", "scales", "heavy")

CORNERS = {
    "two vertices": make_instance(2, [(0, 1)], [[-7, 3]]),
    "no edges": make_instance(5, [], np.empty((0, 2))),
    "all weights zero": make_instance(4, [(0, 1), (2, 3)], [[0], [0]]),
    "isolated vertices": make_instance(9, [(3, 4), (3, 5), (4, 5)], [[1], [2], [4]]),
    "first vertex in the smaller half": make_instance(3, [(0, 1), (0, 2)], [[2], [3]]),
    "first vertex in the larger half": make_instance(3, [(0, 2), (1, 2)], [[2], [3]]),
    "sums past 32 bits": make_instance(4, [(0, 1), (1, 2), (0, 2)], [[3 * 10**9], [5 * 10**9], [4 * 10**9]]),
    "the largest weights": make_instance(3, [(0, 1), (1, 2)], [[2**60, -(2**60)], [2**60, 2**60]]),
}


@cache
def load(spec):
    kits.prepare(list(kits.KITS))
    return registry.load(registry.parse_spec(spec))


def run(spec, instance, time_limit=60, seed=1):
    solver = load(spec)
    context = Context(instance, time_limit=time_limit, seed=seed)
    solver(instance, context)
    return context


def assert_solved(spec, context, optimum):
    assert context.best.value == optimum
    assert context.bound == optimum or (spec == HEURISTIC and context.bound is None)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("spec", SPECS)
def test_agrees_with_brute_force(spec, kind):
    for seed in range(4 if spec in MILP else 12):
        instance = random_instance(seed, kind)
        context, optimum = run(spec, instance, seed=seed), brute_force(instance)
        if spec in MILP and kind in FINER_THAN_TOLERANCES:
            assert context.bound >= optimum
            assert context.best.value == pytest.approx(optimum, rel=1e-6)
        else:
            assert_solved(spec, context, optimum)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("spec", [spec for spec in SPECS if spec not in MILP] + ["highs:formulation=cycles"])
def test_solves_every_problem(spec, variant):
    kinds = [kind for kind in KINDS if spec not in MILP or kind not in FINER_THAN_TOLERANCES]
    for seed, kind in enumerate(kinds if spec in MILP else 2 * kinds):
        instance = with_random_problem(random_instance(seed, kind), variant, seed)
        assert_solved(spec, run(spec, instance, seed=seed), brute_force(instance))


@pytest.mark.parametrize("corner", CORNERS)
@pytest.mark.parametrize("spec", SPECS)
def test_solves_corner_cases(spec, corner):
    assert_solved(spec, run(spec, CORNERS[corner]), brute_force(CORNERS[corner]))


@pytest.mark.parametrize(("name", "k"), [("010_015", 1), ("010_040", 20), ("020_030", 3), ("030_050", 10)])
@pytest.mark.parametrize("spec", SPECS)
def test_agrees_with_the_reference(spec, name, k):
    optimum = Decimal(REFERENCE[name, k]["value"]).scaleb(3)
    assert_solved(spec, run(spec, generate(*SIZES[name]).leading(k)), optimum)


@pytest.mark.parametrize("name", [name for name, size in SIZES.items() if size.n <= 20] + ["030_400"])
def test_enumeration_agrees_with_the_reference_at_every_k(name):
    instance = generate(*SIZES[name])
    for k in (k for graph, k in REFERENCE if graph == name):
        assert instance.to_decimal(run("enum", instance.leading(k)).bound) == Decimal(REFERENCE[name, k]["value"])


@pytest.mark.parametrize("spec", SPECS)
def test_stops_by_itself_with_a_bound_that_holds(spec):
    instance = generate(*SIZES["050_300"])
    context = run(spec, instance, time_limit=0.3)
    assert context.bound is None or instance.to_decimal(context.bound) >= Decimal(REFERENCE["050_300", 20]["value"])
