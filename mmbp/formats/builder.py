"""The rules and limits that turn any list of edges into an instance."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from mmbp.formats import exact
from mmbp.formats.exact import Exact
from mmbp.formats.listing import Listing
from mmbp.formats.options import Note, Options, counted, quote, quote_all
from mmbp.formats.repeats import simplify
from mmbp.formats.vertices import lookalikes
from mmbp.problem.errors import InputError
from mmbp.problem.instance import Instance, numbered_criteria
from mmbp.problem.limits import check_size

_ROUNDING_ALLOWED = 10_000  # rounding may move a criterion by one part in so many


def build(listing: Listing, name: str, options: Options, note: Note) -> Instance:
    n, dimension = len(listing.labels), listing.weights.units.shape[1]
    check_size(n, len(listing.ends), dimension)
    criteria = tuple(listing.criteria) or numbered_criteria(dimension)
    edges, written = simplify(listing, options, note)
    weights, rounded = exact.fit(written)
    if rounded:
        if not options.first_release:
            _check_rounding(written, weights, criteria)
        note(f"weights are rounded to {counted(weights.decimals, 'decimal')}, all that exact sums can hold")
    _note_constant_criteria(weights, criteria, note)
    if alike := lookalikes(listing.labels):
        note(f"{quote(alike[0])} and {quote(alike[1])} are two vertices; if they are one, spell them alike")
    return Instance(
        name=name,
        n=n,
        edges=edges.astype(np.int32),
        weights=np.ascontiguousarray(weights.units),
        decimals=weights.decimals,
        labels=listing.labels,
        criteria=criteria,
    )


def _check_rounding(written: Exact, held: Exact, criteria: Sequence[str]) -> None:
    """All criteria share one scale, so large weights in one can round another away."""
    units = written.units.astype(object)
    sizes = np.abs(units).sum(axis=0)
    losses = np.abs(units - held.units.astype(object) * 10 ** (written.decimals - held.decimals)).sum(axis=0)
    for at in np.flatnonzero(losses * _ROUNDING_ALLOWED > sizes).tolist():
        largest = int(np.argmax(sizes))
        beside = f" beside those of {quote(criteria[largest])}" if largest != at else ""
        raise InputError(
            f"the weights of {quote(criteria[at])} are too small{beside}: exact sums hold"
            f" {counted(held.decimals, 'decimal')}, which would round them away; write them in a smaller unit"
        )


def _note_constant_criteria(weights: Exact, criteria: Sequence[str], note: Note) -> None:
    """Such a column is seldom meant as a criterion, yet its sum is often the smallest."""
    units = weights.units
    if not len(units):
        return
    suspects = np.flatnonzero((units[:64] == units[0]).all(axis=0)).tolist()  # as a rule none, which spares a pass
    constant = [at for at in suspects if (units[:, at] == units[0, at]).all()]
    advice = "; --weights chooses the criteria" if len(criteria) > 1 else ""
    if zeros := [criteria[at] for at in constant if units[0, at] == 0]:
        note(f"every weight in {quote_all(zeros)} is 0, so its sum is always 0{advice}")
    unweighted = len(criteria) == 1 and abs(int(units[0, 0])) == 10**weights.decimals
    if len(units) > 1 and not unweighted and (others := [at for at in constant if units[0, at] != 0]):
        values = dict.fromkeys(f"{Decimal(f'{units[0, at]}e-{weights.decimals}').normalize():f}" for at in others)
        names = quote_all([criteria[at] for at in others])
        note(f"every edge weighs the same in {names} ({', '.join(list(values)[:8])}), which only counts edges{advice}")
