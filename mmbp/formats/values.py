"""Python's and NumPy's values as vertices and exact weights."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmbp.formats import exact
from mmbp.formats.exact import Exact
from mmbp.formats.listing import Listing
from mmbp.formats.options import Columns, Note, find_columns, quote
from mmbp.formats.tables.words import INDEX_NAME, holds_numbers
from mmbp.formats.text.numerals import is_plain_number
from mmbp.formats.vertices import Labels, index_names
from mmbp.problem.arrays import Ints
from mmbp.problem.errors import InputError

Column = tuple[str, NDArray[Any]]
"""A criterion's name and its values."""


def index_vertices(vertices: Sequence[Any]) -> tuple[Ints, Labels]:
    """Text stays text, even where it spells a number."""
    if any(vertex is None or vertex == "" or vertex != vertex for vertex in vertices):
        raise InputError("a vertex is missing: None, NaN and empty text are not names")
    as_text = any(isinstance(vertex, str) for vertex in vertices)
    return index_names([str(vertex) for vertex in vertices], as_text=as_text)


def attribute_columns(attributes: Sequence[dict[Any, Any]]) -> list[Column]:
    """A column for each attribute that any edge has, with None where an edge lacks it."""
    keys = dict.fromkeys(key for data in attributes for key in data)
    return [(str(key), np.fromiter((data.get(key) for data in attributes), object)) for key in keys]


def choose_criteria(columns: list[Column], wanted: Columns | None, note: Note) -> list[Column]:
    """The columns that are `wanted`, by default all that hold numbers."""
    if isinstance(wanted, str) and wanted == "none":
        return []
    if wanted is not None:
        return [columns[at] for at in find_columns(wanted, [name for name, _ in columns])]
    chosen = []
    for name, values in columns:
        if holds_numbers([str(value) for value in values[:1000]]) and not INDEX_NAME.fullmatch(name):
            chosen.append((name, values))
        else:
            note(f"ignored as an index, text or empty: {quote(name)}")
    return chosen


def list_values(ends: Ints, labels: Labels, columns: list[Column]) -> Listing:
    """`ends` has the two vertices of each edge in turn. With no columns, every edge weighs 1."""
    m = len(ends) // 2
    return Listing(
        ends=ends.reshape(m, 2),
        weights=exact.join([exact_column(*column) for column in columns] or [exact.ones(m)], axis=1),
        labels=labels,
        places=range(m),
        criteria=[criterion for criterion, _ in columns],
        place="row",
    )


def exact_column(criterion: str, values: NDArray[Any]) -> Exact:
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
