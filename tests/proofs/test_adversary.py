"""A forged certificate is refused, or shows a bound that a brute force confirms."""

import copy
import gzip
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from mmbp.checker.reading import UnreadableError
from mmbp.checker.whole import RejectedError
from mmbp.engine.bounds.triangles import dual
from mmbp.engine.tree import core_listing, dense, wide
from mmbp.problem.definition import Problem
from mmbp.runner.proof.certificate import question
from tests.oracle import brute_force, random_instance
from tests.proofs.making import certify, leaves_of, only, read_lines, verdict_on, write_lines
from tests.proofs.samples import SAMPLES, write_sample

JUNK = [None, True, "", "7", "x", -1, 0, 0.5, 2**31, 2**63, -(2**70), 1e99, 1e308, [], [[]], {}, [0], [[0, 0, 0, 0]]]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder, kept = tmp_path_factory.mktemp("samples"), {}

    def sample(name):
        if name not in kept:
            kept[name] = write_sample(name, folder / name), read_lines(folder / name)
        return kept[name][0], copy.deepcopy(kept[name][1])

    return sample


def too_good(instance, head):
    """The header with a poor answer, and a bound just beyond the optimum. No leaves can make that true."""
    sense, optimum = instance.problem.sense, brute_force(instance)
    rng, answer = np.random.default_rng(0), np.array(head["answer"])
    free = np.setdiff1d(np.arange(instance.n), [vertex for vertex, _ in instance.problem.pins])
    while (sense * instance.sums(answer)).min() >= sense * optimum:
        answer[free] = rng.permutation(answer[free])
    return head | {"answer": answer.tolist(), "bound": f"{instance.to_decimal(optimum - sense):f}"}


def rejection(instance, file, lines):
    with pytest.raises(RejectedError) as caught:
        verdict_on(instance, write_lines(file, lines))
    return str(caught.value)


@pytest.mark.parametrize("name", SAMPLES)
def test_each_kind_of_leaf_is_written_and_holds(written, tmp_path, name):
    instance, lines = written(name)
    assert SAMPLES[name][2] <= {field for line in lines for field in line}
    verdict, sense = verdict_on(instance, write_lines(tmp_path / "c", lines)), instance.problem.sense
    assert verdict.leaves > 0
    assert sense * verdict.value <= sense * brute_force(instance) <= sense * verdict.bound


@pytest.mark.parametrize("name", SAMPLES)
def test_a_bound_one_digit_too_good_is_rejected(written, tmp_path, name):
    instance, (head, *leaves) = written(name)
    assert "its bound" in rejection(instance, tmp_path / "c", [too_good(instance, head), *leaves])


@pytest.mark.parametrize("name", SAMPLES)
def test_no_bent_number_makes_a_false_bound_hold(written, tmp_path, name):
    instance, lines = written(name)
    head, rng = too_good(instance, lines[0]), np.random.default_rng(0)
    fields = sorted({field for line in lines[1:] if "path" in line for field in line} - {"seconds", "effort"})
    for field in fields:
        for _ in range(12):
            bent = [_bent(line, field, rng) if field in line else line for line in lines[1:]]
            with pytest.raises((RejectedError, UnreadableError)):
                verdict_on(instance, write_lines(tmp_path / "c", [head, *bent]))


def _bent(line, field, rng):
    numbers = np.array(line[field], float)
    chosen = rng.random(numbers.shape) < rng.choice([0.05, 0.3, 1])
    if field == "path" and numbers.size:
        chosen[:, :3] = False  # or the leaves would no longer cover all cases, which is too easy
    others = rng.choice([0, -1, 0.5, 2, 100, -1e6]) * numbers + rng.choice([0, 0, 1, -1])
    return line | {field: np.where(chosen, others, numbers).tolist()}


@pytest.mark.parametrize("name", ["dense", "tilted", "narrow"])
def test_no_leaf_can_be_dropped_or_stand_for_its_sibling(written, tmp_path, name):
    instance, lines = written(name)
    paths = [[step[:3] for step in line.get("path", [[-1]])] for line in lines]
    is_topmost = [not any(other == path[: len(other)] != path for other in paths) for path in paths]
    places = [at for at, line in enumerate(lines) if line.get("path") and is_topmost[at]]
    assert len(places) > 1
    for at in places[:10]:
        assert "do not cover" in rejection(instance, tmp_path / "c", lines[:at] + lines[at + 1 :])
        turned = copy.deepcopy(lines)
        turned[at]["path"][-1][2] ^= 1
        assert "do not cover" in rejection(instance, tmp_path / "c", turned)


@pytest.mark.parametrize(
    ("name", "edit", "cause"),
    [
        ("cycles", lambda leaf: leaf["cycles"][3].__setitem__(0, 1 - leaf["cycles"][3][0]), "a cycle is even"),
        ("cycles", lambda leaf: leaf["cycles"][0].__setitem__(0, 1), "a cycle is not closed"),
        ("cycles", lambda leaf: leaf["cycle_prices"].__setitem__(0, -1000), "negative price"),
        ("whole", lambda leaf: leaf.get("triangle_prices", [0]).__setitem__(0, -1000), "negative price"),
        ("parts", lambda leaf: leaf["pair_prices"].__setitem__(0, -1000), "negative price"),
        ("parts", lambda leaf: leaf["diagonal"].append(1), "spare vertices"),
        ("dense", lambda leaf: leaf.get("mix", [0]).__setitem__(0, -0.1), "negative share"),
        ("dense", lambda leaf: leaf.get("order", [0]).pop(), "each group once"),
        ("core", lambda leaf: leaf.update(square=1000), "squares the imbalance"),
        ("core", lambda leaf: leaf.update(sized=True), "leaves a core"),
        ("narrow", lambda leaf: leaf["eliminate"].append(leaf["eliminate"][0]), "wrong vertex"),
        (
            "dense",
            lambda leaf: leaf.update(path=[], eliminate=[0], order=[*range(1, 15), 16]),
            "three neighbours",
        ),
    ],
)
def test_an_invalid_step_is_named(written, tmp_path, name, edit, cause):
    instance, lines = written(name)
    for line in lines[1:]:
        if "path" in line:
            edit(line)
    assert cause in rejection(instance, tmp_path / "c", lines)


@pytest.mark.parametrize("name", ["dense", "whole", "core", "narrow", "cycles", "enumerated"])
def test_under_another_problem_a_bound_is_rejected_or_true(written, tmp_path, name):
    instance, (head, *leaves) = written(name)
    first, outcomes = head["answer"].count(0), set()
    others = [Problem(name="cut"), Problem(minimise=True), Problem(name="cover", choose=first)]
    for asked in [*(replace(instance, problem=problem) for problem in others), instance.leading(1)]:
        try:
            verdict = verdict_on(asked, write_lines(tmp_path / "c", [head | question(asked) | _of(asked), *leaves]))
            assert asked.problem.sense * (verdict.bound - brute_force(asked)) >= 0
        except (RejectedError, UnreadableError):
            outcomes.add("refused")
    assert outcomes


def _of(instance):
    return {"checksum": instance.checksum}


def test_another_graph_is_rejected_even_under_the_right_checksum(written, tmp_path):
    instance, (head, *leaves) = written("dense")
    uncut = np.equal(*np.array(head["answer"])[instance.edges].T)
    other = replace(instance, weights=instance.weights * (1 + uncut[:, None]))
    assert "another graph" in rejection(other, tmp_path / "c", [head, *leaves])
    assert "its bound" in rejection(other, tmp_path / "c", [head | _of(other), *leaves])


def test_an_answer_that_is_not_allowed_is_rejected(written, tmp_path):
    instance, (head, *leaves) = written("tilted")
    assert "wrong sizes" in rejection(instance, tmp_path / "c", [head | {"answer": [0] * 7 + [1] * 7}, *leaves])
    assert "pinned" in rejection(instance, tmp_path / "c", [head | {"answer": [1] * 10 + [0] * 4}, *leaves])


@pytest.mark.parametrize(
    ("field", "cause"),
    [
        ({"value": "9999"}, "does not have the value"),
        ({"cover": "true"}, "neither true nor false"),
        ({"minimise": 1}, "neither true nor false"),
        ({"lines": 10**6}, "of the 1000000 lines"),
    ],
)
def test_a_header_that_could_mislead_its_reader_is_refused(written, tmp_path, field, cause):
    instance, lines = written("dense")
    with pytest.raises((RejectedError, UnreadableError), match=cause):
        verdict_on(instance, write_lines(tmp_path / "c", lines, **field))


def _blind_listing(monkeypatch):
    monkeypatch.setattr(core_listing, "decode", lambda *arguments: 0)


def _bounds_too_low(monkeypatch):
    confirm = dual.Dual.confirm
    monkeypatch.setattr(wide._Explorer, "_round", lambda *arguments: None)  # which would find the optimum anyway
    monkeypatch.setattr(dual.Dual, "confirm", lambda self, *rest: (confirm(self, *rest)[0] - 3, 1e-3))


def _dense_weights_too_light(monkeypatch):
    explore = dense.explore
    monkeypatch.setattr(
        dense,
        "explore",
        lambda relaxation, *rest: explore(relaxation._replace(weights=0.6 * relaxation.weights), *rest),
    )


@pytest.mark.parametrize(
    ("tree", "plant"), [("core", _blind_listing), ("whole", _bounds_too_low), ("dense", _dense_weights_too_light)]
)
def test_a_false_optimum_of_a_faulty_engine_is_rejected(monkeypatch, tmp_path, tree, plant):
    plant(monkeypatch)
    caught = 0
    for seed in range(25):
        instance, file = random_instance(seed, "positive", n=14, density=0.45, k=4), tmp_path / str(seed)
        with suppress(ValueError):  # the harness catches some false bounds itself
            value, bound = certify(only(tree, 1000), instance, file)
            if bound < brute_force(instance):
                with pytest.raises(RejectedError):
                    verdict_on(instance, file)
                caught += value == bound and bool(leaves_of(file))
    assert caught


@pytest.mark.parametrize("name", SAMPLES)
def test_junk_in_any_field_gets_a_refusal_or_a_true_bound(written, tmp_path, name):
    instance, lines = written(name)
    optimum, rng = brute_force(instance), np.random.default_rng(1)
    fields = sorted({(at > 0, field) for at, line in enumerate(lines) for field in line})
    for is_leaf, field in fields:
        for choice in rng.choice(len(JUNK), 6, replace=False):
            edited = copy.deepcopy(lines)
            line = next(line for line in edited[is_leaf:] if field in line)
            holder, key = line, field
            while isinstance(holder[key], list) and holder[key] and rng.random() < 0.6:
                holder, key = holder[key], rng.integers(len(holder[key]))
            holder[key] = JUNK[choice]
            with suppress(RejectedError, UnreadableError):
                verdict = verdict_on(instance, write_lines(tmp_path / "c", edited))
                if all(edited[0][name] == asked for name, asked in question(instance).items()):
                    assert instance.problem.sense * (verdict.bound - optimum) >= 0


@pytest.mark.parametrize("packed", [False, True], ids=["text", "gzip"])
def test_damaged_bytes_get_a_refusal_or_a_true_bound(written, tmp_path, packed):
    instance, lines = written("core")
    file, rng, refused = write_lines(tmp_path / "c", lines), np.random.default_rng(2), 0
    whole, optimum = file.read_bytes() if packed else gzip.decompress(file.read_bytes()), brute_force(instance)
    for _ in range(150):
        at, junk = rng.integers(len(whole)), bytes(rng.choice(list(b'0129-.e,[]{}":\n\xff'), rng.integers(3)).tolist())
        damaged = whole[:at] + junk + whole[at + rng.choice([0, 1, 5, len(whole)]) :]
        file.write_bytes(damaged if packed else gzip.compress(damaged, 1))
        try:
            verdict = verdict_on(instance, file)
            assert verdict.bound >= optimum or verdict.problem.sense < 0
        except (RejectedError, UnreadableError):
            refused += 1
    assert refused > 75


@pytest.mark.parametrize(
    ("body", "cause"),
    [(b" " * 2**23, "a line is longer"), (b"{}\n" * 10**6, "more than the"), (b"[" * 10**5, "damaged")],
    ids=["long", "many", "deep"],
)
def test_an_oversized_file_is_refused(written, tmp_path, body, cause):
    instance, lines = written("dense")
    file = write_lines(tmp_path / "c", lines)
    file.write_bytes(file.read_bytes() + gzip.compress(body, 1))
    with pytest.raises(UnreadableError, match=cause):
        verdict_on(instance, file)
