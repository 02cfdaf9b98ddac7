"""Loops, and pairs of vertices that are listed more than once."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmbp.formats import exact, noise
from mmbp.formats.exact import Exact
from mmbp.formats.listing import Listing
from mmbp.formats.options import Note, Options, counted, quote
from mmbp.problem.arrays import Ints
from mmbp.problem.errors import InputError


class _Repeats(NamedTuple):
    """The pairs that are listed more than once.

    Attributes:
        pairs: Their positions among all pairs.
        first, second: The rows of the listing where each stands for the first and the second time.
        opposed: Whether those two rows have opposite directions.
        mirrored: Whether they also have the same weights.
        twice: Whether no third row has the pair.
    """

    pairs: Ints
    first: Ints
    second: Ints
    opposed: NDArray[np.bool_]
    mirrored: NDArray[np.bool_]
    twice: NDArray[np.bool_]


def simplify(listing: Listing, options: Options, note: Note) -> tuple[Ints, Exact]:
    """Each pair once, in order and smaller end first, and its weights."""
    low, high = listing.ends.min(axis=1), listing.ends.max(axis=1)
    if len(loops := np.flatnonzero(low == high)):
        first = f", from {place} on" if (place := listing.where(loops[0])) else ""
        note(f"dropped {counted(len(loops), 'loop')}{first}: a loop is never cut")
    keys = low.astype(np.int64) * len(listing.labels) + high
    rows = np.flatnonzero(low != high)
    rows = rows[np.argsort(keys[rows], kind="stable")]
    starts = np.flatnonzero(np.diff(keys[rows], prepend=-1))
    if len(starts) < len(rows):
        weights = _merge(listing, rows, starts, options, note)
    elif np.array_equal(rows, np.arange(len(keys))):
        weights = listing.weights
    else:
        weights = Exact(listing.weights.units[rows], listing.weights.decimals)
    return np.column_stack([low, high])[rows[starts]], weights


def _merge(listing: Listing, rows: Ints, starts: Ints, options: Options, note: Note) -> Exact:
    """One row of weights a pair. `rows` is sorted by pair, and `starts` says where each pair begins in it."""
    units, decimals = listing.weights
    repeats = _find_repeats(listing, rows, starts, exactly=options.first_release)
    both_ways = repeats.mirrored & repeats.twice
    symmetric = both_ways.all() and len(repeats.pairs) == len(starts)
    if symmetric or (both_ways.all() and options.duplicates != "sum"):
        note(f"{counted(len(repeats.pairs), 'pair')} listed both ways with equal weights: each is one edge")
        merged = units[rows[starts]]
        if np.array_equal(merged[repeats.pairs], units[repeats.second]):
            return Exact(merged, decimals)
        merged[repeats.pairs] = noise.plainer(units[repeats.first], units[repeats.second])
        return exact.trimmed(Exact(merged, decimals))
    if options.duplicates != "sum":
        pair = np.flatnonzero(~both_ways)[np.argmin(repeats.second[~both_ways])]
        offender = rows[starts[repeats.pairs[pair]] + 1 + repeats.mirrored[pair]]
        conflict = repeats.opposed[pair] and not repeats.mirrored[pair]
        two_way = bool(repeats.opposed.any())
        raise _repeat_error(listing, repeats.first[pair], offender, conflict=conflict, two_way=two_way)
    note(f"summed the weights of {counted(len(repeats.pairs), 'repeated pair')}")
    most = int(np.diff(starts, append=len(rows)).max())
    sums: NDArray[Any] = np.add.reduceat(exact.with_room(units[rows], most), starts)
    if options.first_release:
        sums[repeats.pairs[both_ways]] = units[repeats.first[both_ways]]
    return Exact(sums, decimals)


def _find_repeats(listing: Listing, rows: Ints, starts: Ints, *, exactly: bool) -> _Repeats:
    units, decimals = listing.weights
    counts = np.diff(starts, append=len(rows))
    pairs = np.flatnonzero(counts > 1)
    first, second = rows[starts[pairs]], rows[starts[pairs] + 1]
    opposed = listing.ends[first, 0] != listing.ends[second, 0]
    alike = units[first] == units[second] if exactly else noise.alike(units[first], units[second], decimals)
    return _Repeats(pairs, first, second, opposed, opposed & alike.all(axis=1), counts[pairs] == 2)


def _repeat_error(listing: Listing, first: int, second: int, *, conflict: bool, two_way: bool) -> InputError:
    """`two_way` says that some pair stands both ways. Summing would double it, which the user has to know."""
    pair = " and ".join(quote(listing.labels[end]) for end in listing.ends[first])
    fault = f"is listed both ways and {listing.conflict}" if conflict else "is repeated"
    advice = (
        "if the data are directed, --duplicates sum adds the two directions of every pair"
        if two_way
        else "--duplicates sum adds the weights"
    )
    return InputError(": ".join(filter(None, [listing.where(first, second), f"the pair {pair} {fault}; {advice}"])))
