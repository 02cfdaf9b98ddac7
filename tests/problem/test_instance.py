from dataclasses import replace

import numpy as np
import pytest

from mmbp.problem.errors import InputError
from mmbp.suite.generator import generate
from tests.oracle import make_instance

PATH = make_instance(3, [(0, 1), (1, 2)], [[15, 2], [-5, 30]], decimals=1)


def test_leading_keeps_the_first_coordinates():
    assert PATH.leading(1).weights.tolist() == [[15], [-5]]
    assert PATH.leading(1).criteria == ("w1",)


@pytest.mark.parametrize("k", [-1, 0, 3])
def test_a_k_out_of_range_is_refused(k):
    with pytest.raises(InputError, match="out of range"):
        PATH.leading(k)


def test_cut_sums_cover_every_chunk_of_edges():
    instance, side = generate(600, 140_000, dimension=2), np.arange(600) % 3 == 0
    cut = side[instance.edges].sum(axis=1) == 1
    assert instance.cut_sums(side).tolist() == instance.weights[cut].sum(axis=0).tolist()


def test_decimals_keep_every_digit():
    assert f"{replace(PATH, decimals=30).to_decimal(-(2**61) + 1):f}" == "-0.000000000002305843009213693951"


def test_the_checksum_ignores_names_order_and_trailing_zeros():
    same = replace(PATH, name="other", edges=PATH.edges[::-1], weights=PATH.weights[::-1] * 100, decimals=3)
    assert same.checksum == PATH.checksum


@pytest.mark.parametrize(
    "change",
    [{"n": 4}, {"decimals": 2}, {"weights": PATH.weights[::-1]}, {"edges": np.array([[0, 1], [0, 2]])}],
)
def test_the_checksum_sees_any_change_of_content(change):
    assert replace(PATH, **change).checksum != PATH.checksum
