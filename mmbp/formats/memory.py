"""Instances from NumPy arrays, pandas frames and NetworkX graphs, by the rules that hold for files."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mmbp.formats.builder import build
from mmbp.formats.options import Columns, Note, Options, find_columns, print_note, quote
from mmbp.formats.tables.words import INDEX_NAME, ends_in_header
from mmbp.formats.values import Column, attribute_columns, choose_criteria, index_vertices, list_values
from mmbp.formats.vertices import Labels
from mmbp.problem.arrays import Ints
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance, numbered_criteria
from mmbp.problem.limits import check_size

if TYPE_CHECKING:
    import pandas as pd


def from_arrays(
    edges: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    n: int | None = None,
    criteria: Sequence[str] | None = None,
    name: str = "graph",
    duplicates: str | None = None,
    note: Note | None = None,
) -> Instance:
    """An instance from m pairs of vertices and m weights, or m rows of weights. With none, edges weigh 1.

    The vertices are the numbers or names that occur, or 0 to n - 1 if `n` is given.
    `criteria` names the columns of weights; `duplicates` and `note` are as in `read`.
    """
    pairs = _array(edges)
    if pairs.size and pairs.shape[1:] != (2,):
        advice = "; from_matrices takes an adjacency matrix" if pairs.shape[:1] == pairs.shape[1:] else ""
        raise InputError(f"edges must be m pairs of vertices, not an array of shape {pairs.shape}{advice}")
    m = pairs.size // 2
    table = np.ones(m, np.int64) if weights is None else _array(weights)
    if table.ndim not in (1, 2) or len(table) != m:
        raise InputError(f"{m} edges need {m} rows of weights, not an array of shape {table.shape}")
    table = table[:, None] if table.ndim == 1 else table
    check_size(2 if n is None else n, m, table.shape[1])
    criteria = numbered_criteria(table.shape[1]) if criteria is None else criteria
    if len(criteria) != table.shape[1]:
        raise InputError(f"{len(criteria)} criteria are named for {table.shape[1]} columns of weights")
    ends, labels = index_vertices(pairs.ravel().tolist())
    if n is not None:
        if strays := [label for label in labels if label not in range(n)]:
            raise InputError(f"vertex {quote(strays[0])} is out of range: they run from 0 to {n - 1}")
        ends, labels = np.array(labels, np.int64)[ends], range(n)
    return _build(ends, labels, list(zip(criteria, table.T, strict=True)), name, duplicates, note)


def from_frame(
    frame: "pd.DataFrame",
    *,
    ends: Columns | None = None,
    weights: Columns | None = None,
    name: str = "graph",
    duplicates: str | None = None,
    note: Note | None = None,
) -> Instance:
    """An instance from a frame with an edge a row.

    `ends` are the columns of vertices: by default those called from and to, or the like, or the first two.
    `weights` are by default all other columns of numbers; `duplicates` and `note` are as in `read`.
    """
    names = [str(column) for column in frame.columns]
    indexes = [at for at, column in enumerate(names) if INDEX_NAME.fullmatch(column) and frame.iloc[:, at].is_unique]
    order = [at for at in range(len(names)) if len(names) == 2 or at not in indexes]
    pair = find_columns(ends, names) if ends is not None else ends_in_header(names) or order[:2]
    if len(pair) != 2:
        raise InputError("an edge needs two columns of vertices")
    if len(gaps := np.argwhere(frame.iloc[:, pair].isna().to_numpy())):
        raise InputError(f"row {gaps[0, 0]}: a vertex is missing (pandas reads the name NA as missing)")
    others = [(column, frame.iloc[:, at].to_numpy()) for at, column in enumerate(names) if at not in pair]
    indices, labels = index_vertices(frame.iloc[:, pair].to_numpy(object).ravel().tolist())
    return _build(indices, labels, choose_criteria(others, weights, note or print_note), name, duplicates, note)


def from_networkx(
    graph: Any,
    *,
    weights: Columns | None = None,
    name: str | None = None,
    duplicates: str | None = None,
    note: Note | None = None,
) -> Instance:
    """An instance from a NetworkX graph of any class, isolated vertices included.

    `weights` are attributes of the edges, by default all that hold numbers; `duplicates` and `note` are as
    in `read`.
    """
    indices, labels = index_vertices(list(graph.nodes))
    if len(labels) != len(indices):
        raise InputError("two vertices are written alike, such as 1 and '1': rename one")
    index = dict(zip(graph.nodes, indices.tolist(), strict=True))
    edges = list(graph.edges(data=True))
    ends = np.array([index[end] for u, v, _ in edges for end in (u, v)], np.int64)
    columns = attribute_columns([data for _, _, data in edges])
    name = name or str(graph.name or "graph")
    return _build(ends, labels, choose_criteria(columns, weights, note or print_note), name, duplicates, note)


def _array(values: ArrayLike) -> NDArray[Any]:
    """Lists keep their Python objects, since NumPy would turn large integers beside a float into floats."""
    return np.asarray(values, None if isinstance(values, np.ndarray) else object)


def _build(
    ends: Ints, labels: Labels, columns: list[Column], name: str, duplicates: str | None, note: Note | None
) -> Instance:
    return build(list_values(ends, labels, columns), name, Options(duplicates=duplicates), note or print_note)
