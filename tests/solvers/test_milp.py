import math
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from itertools import product

import highspy
import numpy as np
import pytest

from mmbp.engine.context import Context, FalseBoundError, LicenceLimitError
from mmbp.problem.definition import Problem
from mmbp.problem.partition import InvalidAnswerError, evaluate
from mmbp.solvers import registry
from mmbp.solvers.milp import highs
from mmbp.solvers.milp.export import write_model
from mmbp.solvers.milp.model import build_model, least_size, to_columns
from mmbp.solvers.milp.precision import Precision
from mmbp.solvers.milp.program import compile_model
from mmbp.suite.generator import generate
from mmbp.suite.sizes import SIZES
from tests.oracle import VARIANTS, brute_force, make_instance, random_instance, with_random_problem


@pytest.fixture(params=[entry for entry in registry.catalogue() if entry.milp], ids=lambda entry: entry.name)
def solve(request):
    pytest.importorskip(request.param.package)
    return import_module(f"mmbp.solvers.{request.param.module}").solve


def run(solve, instance, time_limit=60, **settings):
    events = []
    context = Context(instance, time_limit=time_limit, listener=events.append, **settings)
    solve(instance, context)
    return context, events


def test_the_model_is_the_papers_with_nothing_added():
    program = compile_model(build_model(make_instance(2, [(0, 1)], [[1500, 2250]]), 1000), None)
    assert list(zip(program.matrix.toarray().tolist(), program.senses, program.right, strict=True)) == [
        ([0, 0, 1.5, -1], ">", 0),
        ([0, 0, 2.25, -1], ">", 0),
        ([1, 1, -1, 0], ">", 0),
        ([1, 1, 1, 0], "<", 2),
        ([1, 1, 0, 0], "=", 1),
    ]
    assert program.objective.tolist() == [0, 0, 0, 1]
    assert program.integer.tolist() == [True, True, True, False]
    assert (program.lower.tolist(), program.upper.tolist()) == ([0, 0, 0, 0], [1, 1, 1, math.inf])


def random_cases(parts, kinds):
    for seed, (variant, kind) in enumerate(product(VARIANTS, kinds)):
        if parts == 2 or "cover" not in variant:
            graph = random_instance(seed, kind, n=parts + seed % (5 if parts > 2 else 8))
            yield with_random_problem(graph, variant, seed, parts)


@pytest.mark.parametrize(
    ("parts", "kinds"),
    [(2, ("positive", "signed", "zeros", "disconnected")), (3, ("positive", "signed")), (4, ("signed",))],
)
def test_every_problem_is_proved_at_its_optimum(solve, parts, kinds):
    for instance in random_cases(parts, kinds):
        context, _ = run(solve, instance)
        assert context.best.value == context.bound == brute_force(instance), instance.problem


@pytest.mark.parametrize("parts", [2, 3])
def test_long_weights_give_no_false_bound_for_any_problem(solve, parts):
    for instance in random_cases(parts, kinds=("huge", "heavy")):
        context, _ = run(solve, instance)
        assert instance.problem.sense * (context.bound - brute_force(instance)) >= 0, instance.problem


@pytest.mark.parametrize("parts", [2, 3])
def test_every_answer_is_a_feasible_start(parts):
    for instance in random_cases(parts, kinds=("signed",)):
        program = compile_model(build_model(instance, 1), None)
        assert least_size(instance) <= max(program.matrix.shape)
        for numbers in product(range(parts), repeat=instance.n):
            with suppress(InvalidAnswerError):
                assert is_feasible(program, to_columns(instance, evaluate(instance, numbers), 1))


def test_of_the_renamings_of_an_answer_the_model_admits_one():
    instance = replace(make_instance(4, [(0, 1)], [[1]]), problem=Problem(name="cut", parts=3))
    program = compile_model(build_model(instance, 1), None)
    places = (np.eye(3)[list(numbers)].ravel() for numbers in product(range(3), repeat=4))
    assert sum(is_feasible(program, np.append(x, [0, 0])) for x in places) == 1 + 7 + 6  # into 1, 2 and 3 parts


def is_feasible(program, columns):
    excess, senses = program.matrix @ columns - program.right, np.array(program.senses)
    return (excess[senses != ">"] <= 0).all() and (excess[senses != "<"] >= 0).all()


@pytest.mark.parametrize(("ending", "parts"), list(product(["lp", "mps"], [2, 3])))
def test_an_exported_model_has_the_problems_optimum(tmp_path, ending, parts):
    for instance in random_cases(parts, kinds=("signed",)):
        write_model(replace(instance, decimals=0), tmp_path / f"model.{ending}")
        reader = highspy.Highs()
        highs.set_options(reader, output_flag=False, mip_rel_gap=0.0)
        reader.readModel(str(tmp_path / f"model.{ending}"))
        reader.run()
        assert reader.getObjectiveValue() == pytest.approx(brute_force(instance), abs=0.1), instance.problem


def test_a_fixed_vertex_keeps_its_column():
    model = build_model(make_instance(2, [(0, 1)], [[1]]), 1)
    model.x[0].fix(1)
    assert compile_model(model, None).lower.tolist() == [1, 0, 0, 0]


@pytest.mark.parametrize(
    ("bound", "safe"),
    [(76.688, 76688), (76.68799999, 76688), (76.6885, 76688), (-0.0015, -2), (1e75, None), (math.nan, None)],
)
def test_a_float_bound_is_rounded_down_after_a_margin(bound, safe):
    assert Precision.of(generate(10, 15)).safe_bound(bound) == safe


@pytest.mark.parametrize(("bound", "safe"), [(-76.688, 76688), (-76.68800001, 76688), (-76.6885, 76689), (0.0015, -1)])
def test_a_bound_on_a_minimum_is_rounded_up_after_a_margin(bound, safe):
    assert Precision.of(replace(generate(10, 15), problem=Problem(minimise=True))).safe_bound(bound) == safe


def test_a_bound_is_a_multiple_of_the_common_divisor():
    precision = Precision.of(make_instance(3, [(0, 1), (1, 2)], [[2 * 10**15], [3 * 10**15]]))
    assert precision.safe_bound(4.9) == 4 * 10**15


@pytest.mark.parametrize("name", [name for name, size in SIZES.items() if size.m <= 3000])
def test_the_suite_is_solved_in_the_papers_units_and_can_be_proved(name):
    precision = Precision.of(generate(*SIZES[name]))
    assert precision.unit == 1000
    assert precision.margin < 0.3


@pytest.mark.parametrize("heavy", [10**5, 10**7, 10**9])
def test_light_weights_beside_heavy_ones_never_give_a_false_bound(solve, heavy):
    for seed in range(6):
        rng, graph = np.random.default_rng(seed), random_instance(seed, "positive", n=8, density=0.6)
        shape = graph.weights.shape
        instance = replace(graph, weights=heavy * (rng.random(shape) < 0.15) + rng.integers(0, 9, shape))
        context, _ = run(solve, instance)
        assert context.bound >= brute_force(instance)


def test_weights_finer_than_the_tolerances_are_not_proved(solve):
    context, _ = run(solve, random_instance(0, "huge", n=8, density=0.6))
    assert context.bound > context.best.value


def test_the_gap_is_closed_beyond_the_libraries_default(solve):
    graph = random_instance(3, "positive", n=10, density=0.9, k=2)
    instance = replace(graph, weights=100_000 + graph.weights % 3)
    context, _ = run(solve, instance)
    assert context.best.value == context.bound == brute_force(instance)


def test_progress_is_reported_during_the_search(solve):
    _, events = run(solve, generate(20, 70).leading(3))
    assert events[0].kind == "built"
    assert len({event.bound for event in events if event.bound}) > 1
    assert len({event.best.value for event in events if event.best}) > 1


def test_a_seed_repeats_its_search(solve):
    first, second = (run(solve, generate(20, 30), seed=2**31 - 1)[1] for _ in range(2))
    values = [[event.best.value for event in events if event.kind == "answer"] for events in (first, second)]
    assert values[0] == values[1] != []


def test_the_thread_count_can_change_within_a_process(solve):
    assert [run(solve, generate(10, 15).leading(1), threads=count)[0].bound for count in (1, 2, 65)] == [76688] * 3


def test_a_limit_before_any_incumbent_is_no_error(solve, monkeypatch):
    monkeypatch.setattr(Context, "should_stop", lambda self: False)  # so that the library is reached
    context, events = run(solve, generate(30, 400), time_limit=0)
    assert events[0].kind == "built"
    assert context.bound is None or context.bound >= 1164211


@pytest.mark.parametrize(("variant", "parts"), [("bisection", 2), ("cover-minimise-pins", 2), ("cut", 3)])
def test_starts_from_the_best_answer(solve, monkeypatch, variant, parts):
    instance = with_random_problem(generate(12, 30), variant, 1, parts)
    optimum = run(highs.solve, instance)[0].best
    context, offered = Context(instance, time_limit=60), []
    context.offer(optimum.part_of)
    monkeypatch.setattr(context, "offer", lambda side: offered.append(evaluate(instance, side).value))
    solve(instance, context)
    assert set(offered) == {optimum.value}


def test_an_error_in_a_callback_is_raised(solve):
    instance = generate(20, 70)
    context = Context(instance, time_limit=60)
    context.offer_bound(0)
    with pytest.raises(FalseBoundError):
        solve(instance, context)


@pytest.mark.parametrize(("name", "package"), [("cplex", "cplex"), ("gurobi", "gurobipy")])
def test_a_licence_limit_is_met_before_the_model_is_built(name, package):
    pytest.importorskip(package)
    with pytest.raises(LicenceLimitError):  # with the licence that comes from pip
        run(import_module(f"mmbp.solvers.milp.{name}").solve, generate(300, 2000), time_limit=0)


@pytest.mark.parametrize(("name", "package", "edges"), [("cplex", "cplex", 499), ("gurobi", "gurobipy", 999)])
def test_the_free_licences_admit_the_documented_edges(name, package, edges):
    pytest.importorskip(package)
    solve = import_module(f"mmbp.solvers.milp.{name}").solve
    context = Context(admitted := generate(60, edges, dimension=1), time_limit=60)
    context.should_stop = lambda: context.best is not None
    solve(admitted, context)
    assert context.best
    with pytest.raises(LicenceLimitError):
        run(solve, generate(60, edges + 1, dimension=1))


def test_a_misspelt_option_of_highs_is_refused():
    with pytest.raises(ValueError, match="mip_rel_gapp"):
        highs.set_options(highspy.Highs(), mip_rel_gapp=0.0)
