"""Instances from NumPy arrays, pandas frames and NetworkX graphs, by the rules that hold for files."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mmbp.formats import exact
from mmbp.formats.builder import Listing, build
from mmbp.formats.exact import Exact
from mmbp.formats.options import Columns, Note, Options, find_columns, print_note, quote
from mmbp.formats.tables.columns import INDEX_NAME
from mmbp.formats.tables.heading import ends_in_header, holds_numbers
from mmbp.formats.text.numerals import is_plain_number
from mmbp.formats.vertices import Labels, index_names
from mmbp.problem.arrays import Ints
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance, numbered_criteria
from mmbp.problem.limits import check_size

if TYPE_CHECKING:
    import pandas as pd

_Column = tuple[str, NDArray[Any]]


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
        raise InputError(f"edges must be m pairs of vertices, not an array of shape {pairs.shape}")
    m = pairs.size // 2
    table = np.ones(m, np.int64) if weights is None else _array(weights)
    if table.ndim not in (1, 2) or len(table) != m:
        raise InputError(f"{m} edges need {m} rows of weights, not an array of shape {table.shape}")
    table = table[:, None] if table.ndim == 1 else table
    check_size(2 if n is None else n, m, table.shape[1])
    criteria = numbered_criteria(table.shape[1]) if criteria is None else criteria
    if len(criteria) != table.shape[1]:
        raise InputError(f"{len(criteria)} criteria are named for {table.shape[1]} columns of weights")
    ends, labels = _index(pairs.ravel().tolist())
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
    indices, labels = _index(frame.iloc[:, pair].to_numpy(object).ravel().tolist())
    return _build(indices, labels, _choose(others, weights, note), name, duplicates, note)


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
    indices, labels = _index(list(graph.nodes))
    if len(labels) != len(indices):
        raise InputError("two vertices are written alike, such as 1 and '1': rename one")
    index = dict(zip(graph.nodes, indices.tolist(), strict=True))
    edges = list(graph.edges(data=True))
    ends = np.array([index[end] for u, v, _ in edges for end in (u, v)], np.int64)
    keys = dict.fromkeys(key for _, _, data in edges for key in data)
    columns = [(str(key), np.fromiter((data.get(key) for _, _, data in edges), object)) for key in keys]
    name = name or str(graph.name or "graph")
    return _build(ends, labels, _choose(columns, weights, note), name, duplicates, note)


def _array(values: ArrayLike) -> NDArray[Any]:
    """Lists keep their Python objects, since NumPy would turn large integers beside a float into floats."""
    return np.asarray(values, None if isinstance(values, np.ndarray) else object)


def _index(vertices: list[Any]) -> tuple[Ints, Labels]:
    """Text stays text, even where it spells a number."""
    if any(vertex is None or vertex == "" or vertex != vertex for vertex in vertices):
        raise InputError("a vertex is missing: None, NaN and empty text are not names")
    as_text = any(isinstance(vertex, str) for vertex in vertices)
    return index_names([str(vertex) for vertex in vertices], as_text=as_text)


def _choose(columns: list[_Column], wanted: Columns | None, note: Note | None) -> list[_Column]:
    if wanted is not None:
        names = [name for name, _ in columns]
        return (
            [] if isinstance(wanted, str) and wanted == "none" else [columns[at] for at in find_columns(wanted, names)]
        )
    chosen = []
    for name, values in columns:
        if holds_numbers([str(value) for value in values[:1000]]) and not INDEX_NAME.fullmatch(name):
            chosen.append((name, values))
        else:
            (note or print_note)(f"ignored as an index, text or empty: {quote(name)}")
    return chosen


def _build(
    ends: Ints, labels: Labels, columns: list[_Column], name: str, duplicates: str | None, note: Note | None
) -> Instance:
    m = len(ends) // 2
    listing = Listing(
        ends=ends.reshape(m, 2),
        weights=exact.join([_exact(*column) for column in columns] or [exact.ones(m)], axis=1),
        labels=labels,
        places=range(m),
        criteria=[criterion for criterion, _ in columns],
        place="row",
    )
    return build(listing, name, Options(duplicates=duplicates).duplicates, note or print_note)


def _exact(criterion: str, values: NDArray[Any]) -> Exact:
    if values.dtype.kind in "biu" or not len(values):
        return Exact(exact.with_room(values[:, None], 1), 0)
    plain = values.dtype == np.float64 and np.isfinite(values).all()
    short = exact.from_floats(values[:, None]) if plain else None
    return short or exact.from_texts([[text] for text in _numerals(criterion, values)])


def _numerals(criterion: str, values: Iterable[Any]) -> Iterable[str]:
    for row, value in enumerate(values):
        text = str(value)
        if not is_plain_number(text):
            raise InputError(f"row {row}: the weight {quote(text)} in {quote(criterion)} is not a number")
        yield text
