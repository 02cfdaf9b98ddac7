import hashlib
from pathlib import Path

import pytest

from mmbp.formats.native import encode
from mmbp.problem.errors import InputError
from mmbp.suite.generator import generate
from mmbp.suite.sizes import SIZES

INSTANCES = Path(__file__).parents[2] / "instances"
CHECKSUMS = {line[66:]: line[:64] for line in (INSTANCES / "SHA256SUMS").read_text().splitlines()}


@pytest.mark.parametrize("name", SIZES)
def test_the_suite_has_the_committed_checksums(name):
    assert hashlib.sha256(encode(generate(*SIZES[name]))).hexdigest() == CHECKSUMS[f"{name}.txt"]


@pytest.mark.parametrize("name", [name for name, size in SIZES.items() if size.n <= 100])
def test_the_small_graphs_are_committed(name):
    assert (INSTANCES / f"{name}.txt").read_bytes() == encode(generate(*SIZES[name]))


def test_a_complete_graph_has_every_pair_once():
    assert generate(30, 435).edges.tolist() == [[u, v] for u in range(30) for v in range(u + 1, 30)]


def test_a_lower_dimension_keeps_the_leading_weights():
    assert generate(9, 12, dimension=3).checksum == generate(9, 12).leading(3).checksum


def test_the_seed_changes_the_graph():
    assert generate(9, 12, seed=2).edges.tolist() != generate(9, 12).edges.tolist()


@pytest.mark.parametrize(
    ("n", "m", "dimension", "cause"),
    [
        (1, 0, 1, "at least 2 vertices"),
        (4, -1, 1, "negative"),
        (4, 7, 1, "at most 6 edges"),
        (4, 3, 0, "at least 1 weight"),
        (4, 3, 1001, "1001 weights an edge"),
        (10**8, 3, 1, "vertices pass the limit"),
        (10**6, 10**9, 1, "edges pass the limit"),
        (10**6, 10**8, 20, "weights in all"),
    ],
)
def test_an_impossible_size_is_refused_with_the_reason(n, m, dimension, cause):
    with pytest.raises(InputError, match=cause):
        generate(n, m, dimension=dimension)
