import csv
import io
from contextlib import suppress
from itertools import combinations

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from mmbp.formats.native import encode
from mmbp.formats.options import CHOICES
from mmbp.problem.errors import InputError
from mmbp.suite.generator import generate
from tests.formats.listing import edges_of
from tests.formats.tables.test_edges import SAVED
from tests.formats.test_documents import SAVED as DOCUMENTS
from tests.formats.test_numbered import UNWEIGHTED, WEIGHTED
from tests.formats.test_readings import CYTOSCAPE
from tests.oracle import make_instance

# Each example overwrites the one file that `load` keeps.
seeded = settings(derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
OTHER_LAYOUTS = [
    ",A,B,C\nA,0,2,0\nB,2,0,1.5\nC,0,1.5,0\n",
    "0 3 0 8\n3 0 5 0\n0 5 0 7\n8 0 7 0\n",
    "3\n0 5\n8 0 7\n",
    "p: q, r\nq: r\nt:\n",
    "p pp q r\nq pd r\n",
    "% bip weighted\n% 2 2 3\n1 1 4\n2 3 5\n",
    "(1, 2) (1, 3) {'weight': 5}\n(1, 3) (2, 3) {'weight': 7}\n",
    CYTOSCAPE,
]
SAMPLES = [
    text if isinstance(text, bytes) else text.encode()
    for text in (*WEIGHTED.values(), *UNWEIGHTED.values(), *SAVED.values(), *DOCUMENTS.values(), *OTHER_LAYOUTS)
]


@st.composite
def instances(draw):
    n = draw(st.integers(2, 12))
    pairs = draw(st.lists(st.sampled_from(list(combinations(range(n), 2))), min_size=1, unique=True))
    largest = draw(st.sampled_from([9, 10**6, 10**15 - 1]))
    dimension = draw(st.integers(1, 3))
    row = st.lists(st.integers(-largest, largest), min_size=dimension, max_size=dimension)
    return make_instance(n, pairs, [draw(row) for _ in pairs], draw(st.sampled_from([0, 1, 3, 12, 30])))


@seeded
@given(instances())
def test_a_native_file_is_read_back(load, instance):
    assert load(encode(instance)).checksum == instance.checksum


@seeded
@given(
    instances(),
    st.lists(st.text("abé07,;\"' =", max_size=5).map("N{}x".format), min_size=12, max_size=12, unique=True),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_a_table_is_read_back(load, instance, names, separator, encoding):
    rows = [
        [names[u], names[v], *(instance.to_decimal(units) for units in weights)]
        for (u, v), weights in zip(instance.edges.tolist(), instance.weights.tolist(), strict=True)
    ]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([["from", "to", *instance.criteria], *rows])
    copy = load(text.getvalue().encode(encoding), "table.csv", decimal="point")
    assert {
        (frozenset(copy.labels[end] for end in ends), *map(copy.to_decimal, weights))
        for ends, weights in zip(copy.edges, copy.weights, strict=True)
    } == {(frozenset(row[:2]), *row[2:]) for row in rows}


@settings(seeded, max_examples=1000)
@given(st.data())
def test_damaged_bytes_give_a_sound_graph_or_one_line_of_error(load, data):
    content = bytearray(data.draw(st.sampled_from(SAMPLES)))
    pieces = st.one_of(st.binary(max_size=2), st.text('019 \n\t,;."-e#{}', max_size=4).map(str.encode))
    for _ in range(data.draw(st.integers(1, 4))):
        start = data.draw(st.integers(0, len(content)))
        content[start : start + data.draw(st.sampled_from([0, 1, 3, 10, 1000]))] = data.draw(pieces)
    input_format = data.draw(st.one_of(st.none(), st.sampled_from(CHOICES["input_format"])))
    try:
        instance = load(bytes(content), input_format=input_format)
    except InputError as error:
        assert str(error).isprintable()
    else:
        pairs = set(map(tuple, instance.edges.tolist()))
        assert len(pairs) == len(instance.weights)
        assert all(0 <= u < v < instance.n for u, v in pairs)


@pytest.mark.parametrize(
    "text",
    [
        encode(generate(10, 15, dimension=2)).decode(),
        *(WEIGHTED[kind] for kind in ("native", "metis", "metis with vertex weights", "dimacs", "mtx")),
        *(UNWEIGHTED[kind] for kind in ("native", "metis", "dimacs counting lines", "mtx")),
    ],
    ids=lambda text: text[:12],
)
def test_a_file_cut_anywhere_after_its_header_is_never_another_graph(load, text):
    # The start of this one is also a sound list of edges, so only its ending can tell.
    name = "cut.graph" if text == WEIGHTED["metis with vertex weights"] else "cut"
    whole = load(text, name)
    for length in range(text.index("\n", text.index(str(whole.n))) + 1, len(text)):
        with suppress(InputError):
            cut = load(text[:length], name)
            assert (cut.n, edges_of(cut)) == (whole.n, edges_of(whole)), text[:length]


def test_the_writer_spells_signs_and_leading_zeros():
    instance = make_instance(10, [(0, 9), (1, 2)], [[-5, 0], [123456, -1000]], decimals=3)
    assert encode(instance) == b"10 2\n1 10 -0.005 0.000\n2 3 123.456 -1.000\n"
