"""What holds in every format: loops, repeats, idle criteria and exact weights."""

import pytest

from mmbp.problem.errors import InputError
from mmbp.problem.limits import MAX_TOTAL_WEIGHT
from tests.formats.listing import edges_of


@pytest.mark.parametrize(
    ("text", "edges", "note"),
    [
        ("A,B,1\nB,B,2\n", ["A-B 1"], "dropped 1 loop, from line 2"),
        ("A,B,1.5\nB,A,1.50\n", ["A-B 1.5"], "1 pair listed both ways"),
        ("A,B,9,2\nB,C,1,2\n", ["A-B 9 2", "B-C 1 2"], "the same in 'w2' (2), which only counts edges; --weights"),
        ("A,B,9,0\nB,C,1,0\n", ["A-B 9 0", "B-C 1 0"], "every weight in 'w2' is 0"),
        (
            "Ann,Bob,1\nBob,ann,2\nCy,Bob,3\n",
            ["Ann-Bob 1", "Bob-Cy 3", "Bob-ann 2"],
            "'Ann' and 'ann' are two",
        ),
    ],
)
def test_a_rule_applies_with_one_note(load, notes, text, edges, note):
    assert edges_of(load(text)) == edges
    _how_it_was_read, rule = notes
    assert note in rule


def test_a_clean_file_has_no_notes(load, notes):
    load("5 2\n1 2 1.5\n3 4 2.5")
    assert notes == []


@pytest.mark.parametrize(
    ("text", "lines", "total"),
    [
        ("A,B,1\nA,B,1\n", "line 1 and line 2", "2"),
        ("A,B,0.1\n\nB,A,0.2\n", "line 1 and line 3", "0.3"),
        ("A,B,1\nB,A,1\nB,A,1\n", "line 1 and line 3", "3"),
    ],
)
def test_any_other_repeat_is_refused_with_both_lines_unless_summed(load, notes, text, lines, total):
    with pytest.raises(InputError, match=f"{lines}: the pair 'A' and 'B' .* --duplicates sum"):
        load(text)
    assert notes == []
    assert edges_of(load(text, duplicates="sum")) == [f"A-B {total}"]


def test_summing_adds_every_pair_of_directed_data(load):
    assert edges_of(load("A,B,1\nB,A,1\nB,C,1\nC,B,2\n", duplicates="sum")) == ["A-B 2", "B-C 3"]
    assert edges_of(load("A,B,1\nB,A,1\nB,C,4\n", duplicates="sum")) == ["A-B 2", "B-C 4"]


def test_a_file_that_lists_every_edge_both_ways_alike_is_undirected_also_when_summing(load):
    assert edges_of(load("A,B,1\nB,A,1\nB,C,2\nC,B,2\n", duplicates="sum")) == ["A-B 1", "B-C 2"]


def test_the_advice_to_sum_warns_that_it_adds_both_directions(load):
    with pytest.raises(InputError, match="is repeated; if the data are directed, --duplicates sum adds the two"):
        load("A,B,1\nB,A,1\nB,C,2\nB,C,2\n")


@pytest.mark.parametrize("duplicates", [None, "sum"])
@pytest.mark.parametrize("weights", [("0.7", "0.7000000000000001"), ("0.6999999999999999", "0.7")])
def test_float_noise_is_no_difference_and_leaves_no_trace(load, weights, duplicates):
    noisy = load("A,B,{}\nB,A,{}\nB,C,0.25\nC,B,0.25\n".format(*weights), duplicates=duplicates)
    assert noisy.checksum == load("A,B,0.7\nB,C,0.25\n").checksum


@pytest.mark.parametrize("weights", [("0.7", "0.7000001"), (10**15, 10**15 + 1)])
def test_a_small_difference_is_no_noise(load, weights):
    with pytest.raises(InputError, match="the weights differ"):
        load("A,B,{}\nB,A,{}\nB,C,0.5\n".format(*weights))


@pytest.mark.parametrize(
    ("written", "held"),
    [
        ("1000000000000001", "1000000000000001"),
        ("9007199254740993", "9007199254740993"),
        ("-123456789012345.678", "-123456789012345.678"),
        ("1.000000000000000001", "1.000000000000000001"),
        ("3.899999999999999911e+00", "3.9"),
        ("0.10000000000000001", "0.1"),
        ("2.5e-25", "0.00000000000000000000000025"),
    ],
)
def test_a_weight_is_held_exactly(load, notes, written, held):
    assert edges_of(load(f"2 1\n1 2 {written}\n")) == [f"1-2 {held}"]
    assert notes == []


def test_weights_with_too_many_digits_are_rounded_and_the_note_says_to_what(load, notes):
    instance = load("4 2\n1 2 0.123456789012345\n3 4 10000000\n")
    assert edges_of(instance) == ["1-2 0.12345678901", "3-4 10000000"]
    assert "rounded to 11 decimals" in notes[0]


def test_a_weight_too_small_for_a_float_is_not_lost_in_silence(load, notes):
    assert edges_of(load("3 2\n1 2 1e-400\n2 3 1\n")) == ["1-2 0", "2-3 1"]
    assert "rounded" in notes[0]


def test_a_criterion_that_rounding_would_wipe_out_is_refused_by_name(load):
    text = "from,to,load,risk\nA,B,7e13,2.5e-10\nB,C,3e12,4e-9\n"
    with pytest.raises(InputError, match="'risk' are too small beside those of 'load'"):
        load(text)
    assert edges_of(load(text, weights="risk")) == ["A-B 0.00000000025", "B-C 0.000000004"]


def test_the_total_weight_may_reach_its_limit_and_not_pass_it(load):
    assert load(f"4 2\n1 2 {MAX_TOTAL_WEIGHT - 1}\n3 4 -1\n").weights[0, 0] == MAX_TOTAL_WEIGHT - 1
    with pytest.raises(InputError, match="too large"):
        load(f"4 2\n1 2 {MAX_TOTAL_WEIGHT}\n3 4 -1\n")


def test_a_sum_of_repeats_does_not_wrap_round(load):
    with pytest.raises(InputError, match="too large"):
        load(f"A,B,{2**62}\n" * 4, duplicates="sum")


def test_a_finer_weight_late_in_a_long_file_sets_the_scale(load):
    m = 20_000
    rows = "".join(f"{row} {row + 1} 2\n" for row in range(1, m))
    instance = load(f"{m + 2} {m}\n{rows}{m} {m + 1} 0.25\n")
    assert (instance.decimals, instance.weights.sum()) == (2, 200 * (m - 1) + 25)
