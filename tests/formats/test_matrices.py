import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from mmbp import InputError, from_arrays, from_matrices
from tests.formats.listing import edges_of

HEAT = np.array([[0, 1.5, 0, 0], [1.5, 0, 0.1, 0], [0, 0.1, 0, 0], [0, 0, 0, 0]])
WIRES = np.array([[0, 2, 7, 0], [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]])


@pytest.mark.parametrize(
    "kind", [np.array, np.float32, np.ndarray.tolist, np.tril, scipy.sparse.csr_array, scipy.sparse.coo_matrix]
)
def test_one_matrix_is_one_criterion(kind):
    instance = from_matrices(kind(HEAT))
    assert (instance.n, edges_of(instance)) == (4, ["0-1 1.5", "1-2 0.1"])


@pytest.mark.parametrize("matrices", [[HEAT, scipy.sparse.csc_array(WIRES)], np.stack([HEAT, WIRES])])
def test_a_pair_is_an_edge_if_any_matrix_has_it(matrices):
    assert edges_of(from_matrices(matrices)) == ["0-1 1.5 2", "0-2 0 7", "1-2 0.1 0"]


def test_a_dictionary_names_the_criteria_and_a_frame_the_vertices():
    instance = from_matrices({"heat": pd.DataFrame(HEAT, list("DCBA"), list("DCBA")), "wires": WIRES})
    assert (instance.criteria, edges_of(instance)) == (("heat", "wires"), ["B-C 0.1 0", "B-D 0 7", "C-D 1.5 2"])


def test_labels_keep_their_order():
    assert edges_of(from_matrices(WIRES > 0, labels=[9, 3, 5, 1])) == ["3-9 1", "5-9 1"]


def test_a_directed_matrix_is_refused_unless_summed():
    directed = [[0, 3, 1], [3, 0, 0], [0, 2, 0]]
    with pytest.raises(InputError, match="not symmetric"):
        from_matrices(directed)
    assert edges_of(from_matrices(directed, duplicates="sum")) == ["0-1 6", "0-2 1", "1-2 2"]


@pytest.mark.parametrize(
    ("matrices", "arguments", "message"),
    [
        (HEAT[:3], {}, "square"),
        ([HEAT, WIRES[:3, :3]], {}, "of one size"),
        ([], {}, "expected a matrix"),
        (np.where(HEAT == 0.1, np.nan, HEAT), {}, r"\[1, 2\] .* 'nan'"),
        (HEAT, {"labels": "AABC"}, "4 different labels"),
        (HEAT, {"criteria": ["a", "b"]}, "2 criteria"),
    ],
)
def test_bad_matrices_are_refused(matrices, arguments, message):
    with pytest.raises(InputError, match=message):
        from_matrices(matrices, **arguments)


def test_a_matrix_given_as_edges_is_refused_with_the_function_that_takes_it():
    with pytest.raises(InputError, match="from_matrices"):
        from_arrays(HEAT)
