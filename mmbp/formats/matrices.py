"""Instances from NumPy and SciPy matrices, one a coordinate."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from mmbp.formats import exact
from mmbp.formats.builder import build
from mmbp.formats.exact import Exact
from mmbp.formats.listing import Listing
from mmbp.formats.options import Note, Options, print_note, quote
from mmbp.formats.repeats import simplify
from mmbp.formats.text.numerals import is_plain_number
from mmbp.formats.values import exact_column, index_vertices
from mmbp.formats.vertices import Labels
from mmbp.problem.arrays import Ints
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance, numbered_criteria
from mmbp.problem.limits import check_size


def from_matrices(
    matrices: Any,
    *,
    labels: Sequence[Any] | None = None,
    criteria: Sequence[str] | None = None,
    name: str = "graph",
    duplicates: str | None = None,
    note: Note | None = None,
) -> Instance:
    """An instance from one square matrix, or from a list of them, one a coordinate, or a dictionary by criterion.

    A matrix is a NumPy array, a SciPy sparse matrix, a pandas frame or a list of rows, and is symmetric or
    triangular. A pair is an edge if any matrix has an entry for it other than zero. `labels` names the vertices,
    by default as a frame does or from 0; `duplicates` and `note` are as in `read`.
    """
    options, note = Options(duplicates=duplicates), note or print_note
    if isinstance(matrices, Mapping):
        criteria, matrices = list(map(str, matrices)) if criteria is None else criteria, list(matrices.values())
    given = [matrices] if _is_one_matrix(matrices) else list(matrices)
    layers = [matrix if hasattr(matrix, "tocoo") else _dense(matrix) for matrix in given]
    n = _order(layers)
    check_size(n, 0, len(layers))
    criteria = numbered_criteria(len(layers)) if criteria is None else list(criteria)
    if len(criteria) != len(layers):
        raise InputError(f"{len(criteria)} criteria are named for {len(layers)} matrices")
    frame_labels = _frame_labels(given)
    vertices = _vertices(frame_labels if labels is None else list(labels), n)
    parts = [
        _edges(layer, vertices, criterion, options, note) for layer, criterion in zip(layers, criteria, strict=True)
    ]
    ends, weights = _overlay(parts, n)
    return build(Listing(ends=ends, weights=weights, labels=vertices, criteria=criteria), name, options, note)


def _is_one_matrix(matrices: Any) -> bool:
    if hasattr(matrices, "ndim"):
        return bool(matrices.ndim != 3)
    if not isinstance(matrices, Sequence) or not matrices:
        raise InputError("expected a matrix, or a list or a dictionary of matrices")
    first = matrices[0]
    return bool((first if hasattr(first, "ndim") else np.asarray(first, object)).ndim < 2)


def _dense(matrix: Any) -> NDArray[Any]:
    """Lists keep their Python objects, since NumPy would turn large integers beside a float into floats."""
    if isinstance(matrix, np.ma.MaskedArray):
        return np.asarray(matrix.filled(0))
    return np.asarray(matrix, None if hasattr(matrix, "ndim") else object)


def _order(layers: Sequence[Any]) -> int:
    shapes = list(dict.fromkeys(tuple(layer.shape) for layer in layers))
    if len(shapes) != 1 or len(shapes[0]) != 2 or shapes[0][0] != shapes[0][1]:
        raise InputError(f"matrices must be square and of one size, not {', '.join(map(str, shapes)) or 'none'}")
    return int(shapes[0][0])


def _frame_labels(matrices: Sequence[Any]) -> list[Any] | None:
    frames = [matrix for matrix in matrices if hasattr(matrix, "columns")]
    if len({tuple(map(str, axis)) for frame in frames for axis in (frame.index, frame.columns)}) > 1:
        raise InputError("the rows and columns of frames must name the same vertices in the same order")
    return list(frames[0].index) if frames else None


def _vertices(labels: list[Any] | None, n: int) -> Labels:
    if labels is None:
        return range(n)
    indices, distinct = index_vertices(labels)
    if not len(labels) == len(distinct) == n:
        raise InputError(f"{n} vertices need {n} different labels, not {len(distinct)} among {len(labels)}")
    return cast(Labels, tuple(distinct[at] for at in indices))


def _edges(matrix: Any, labels: Labels, criterion: str, options: Options, note: Note) -> tuple[Ints, Exact]:
    ends, values = _entries(matrix)
    for at in _may_be_no_numbers(values):
        if not is_plain_number(text := str(values[at])):
            raise InputError(f"the entry {ends[at].tolist()} of {quote(criterion)} is {quote(text)}, not a number")
    weights = exact_column(criterion, values)
    # In a matrix that is not triangular, an entry that faces a zero differs from it.
    if (ends[:, 0] < ends[:, 1]).any() and (ends[:, 0] > ends[:, 1]).any():
        size = np.array([len(labels), 1])
        faced = ends[~np.isin(ends[:, ::-1] @ size, ends @ size)][:, ::-1]
        ends = np.concatenate([ends, faced])
        weights = exact.join([weights, Exact(np.zeros((len(faced), 1), np.int64), 0)], axis=0)
    conflict = f"the matrix {quote(criterion)} is not symmetric"
    listing = Listing(ends=ends, weights=weights, labels=labels, conflict=conflict)
    return simplify(listing, options, lambda text: note(f"{quote(criterion)}: {text}"))


def _may_be_no_numbers(values: NDArray[Any]) -> Iterable[int]:
    if values.dtype.kind in "biuf":
        return map(int, np.flatnonzero(~np.isfinite(values)))
    return range(len(values))


def _entries(matrix: Any) -> tuple[Ints, NDArray[Any]]:
    """The positions and the values of the entries that are not zero."""
    if hasattr(matrix, "tocoo"):
        sparse = matrix.tocoo(copy=True)
        sparse.sum_duplicates()
        kept = sparse.data != 0
        return np.column_stack([sparse.row, sparse.col]).astype(np.int64)[kept], sparse.data[kept]
    kept = matrix != 0
    return np.argwhere(kept), matrix[kept]


def _overlay(parts: Sequence[tuple[Ints, Exact]], n: int) -> tuple[Ints, Exact]:
    """The edges of any part, with a weight of 0 in the parts that lack them."""
    keys = [ends[:, 0] * n + ends[:, 1] for ends, _ in parts]
    union = np.unique(np.concatenate(keys))
    check_size(n, len(union), len(parts))
    columns = []
    for own, (_, weights) in zip(keys, parts, strict=True):
        units = np.zeros((len(union), 1), weights.units.dtype)
        units[np.searchsorted(union, own)] = weights.units
        columns.append(Exact(units, weights.decimals))
    return np.column_stack(np.divmod(union, n)), exact.join(columns, axis=1)
