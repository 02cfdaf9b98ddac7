"""The rules and limits that turn any list of edges into an instance."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmbp.formats import exact
from mmbp.formats.exact import Exact
from mmbp.formats.options import Note, counted, quote
from mmbp.formats.vertices import Labels, lookalikes
from mmbp.problem.arrays import Ints
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance, numbered_criteria
from mmbp.problem.limits import check_size


@dataclass(frozen=True, kw_only=True)
class Listing:
    """Edges as a source lists them, loops and repeats included.

    Attributes:
        ends: Two indices into `labels` an edge.
        places: The number of the line, or other `place`, where each edge stands.
        conflict: What it means in this format when the two directions of a pair differ.
    """

    ends: Ints
    weights: Exact
    labels: Labels
    places: Sequence[int]
    criteria: Sequence[str] = ()
    place: str = "line"
    conflict: str = "the weights differ"


def build(listing: Listing, name: str, duplicates: str | None, note: Note) -> Instance:
    n, dimension = len(listing.labels), listing.weights.units.shape[1]
    check_size(n, len(listing.ends), dimension)
    low, high = listing.ends.min(axis=1), listing.ends.max(axis=1)
    if len(loops := np.flatnonzero(low == high)):
        first = f"{listing.place} {listing.places[loops[0]]}"
        note(f"dropped {counted(len(loops), 'loop')}, from {first} on: a loop is never cut")
    keys = low.astype(np.int64) * n + high
    rows = np.flatnonzero(low != high)
    rows = rows[np.argsort(keys[rows], kind="stable")]
    starts = np.flatnonzero(np.diff(keys[rows], prepend=-1))
    if len(starts) < len(rows):
        units = _merge_repeats(listing, rows, starts, duplicates, note)
    elif np.array_equal(rows, np.arange(len(keys))):
        units = listing.weights.units
    else:
        units = listing.weights.units[rows]
    weights, rounded = exact.fit(Exact(units, listing.weights.decimals))
    if rounded:
        note(f"weights are rounded to {counted(weights.decimals, 'decimal')}, all that exact sums can hold")
    if alike := lookalikes(listing.labels):
        note(f"{quote(alike[0])} and {quote(alike[1])} are two vertices; if they are one, spell them alike")
    if n % 2:
        note(f"{n} vertices is an odd number, so the halves differ by one: {n // 2} and {n - n // 2}")
    return Instance(
        name=name,
        n=n,
        edges=np.column_stack([low, high])[rows[starts]].astype(np.int32),
        weights=np.ascontiguousarray(weights.units),
        decimals=weights.decimals,
        labels=listing.labels,
        criteria=tuple(listing.criteria) or numbered_criteria(dimension),
    )


def _merge_repeats(listing: Listing, rows: Ints, starts: Ints, duplicates: str | None, note: Note) -> NDArray[Any]:
    """One row of weights a pair. `rows` is sorted by pair, and `starts` says where each pair begins in it."""
    units = listing.weights.units
    counts = np.diff(starts, append=len(rows))
    repeated = np.flatnonzero(counts > 1)
    first, second = rows[starts[repeated]], rows[starts[repeated] + 1]
    opposed = listing.ends[first, 0] != listing.ends[second, 0]
    mirrored = opposed & (units[first] == units[second]).all(axis=1)
    single = mirrored & (counts[repeated] == 2)
    if single.any():
        note(f"{counted(single.sum(), 'pair')} listed both ways with equal weights: each is one edge")
    if single.all():
        return units[rows[starts]]
    if duplicates != "sum":
        pair = np.flatnonzero(~single)[np.argmin(second[~single])]
        offender = rows[starts[repeated[pair]] + 1 + mirrored[pair]]
        raise _repeat_error(listing, first[pair], offender, conflict=opposed[pair] and not mirrored[pair])
    note(f"summed the weights of {counted((~single).sum(), 'repeated pair')}")
    sums: NDArray[Any] = np.add.reduceat(exact.with_room(units[rows], int(counts.max())), starts)
    sums[repeated[single]] = units[first[single]]
    return sums


def _repeat_error(listing: Listing, first: int, second: int, *, conflict: bool) -> InputError:
    pair = " and ".join(quote(listing.labels[end]) for end in listing.ends[first])
    cause = f"is listed both ways and {listing.conflict}" if conflict else "is repeated"
    places = " and ".join(f"{listing.place} {listing.places[row]}" for row in (first, second))
    return InputError(f"{places}: the pair {pair} {cause}; --duplicates sum adds the weights")
