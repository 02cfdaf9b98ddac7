"""What the formats share that declare their size and number their vertices."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from mmbp.formats import exact
from mmbp.formats.exact import Exact
from mmbp.formats.listing import Listing
from mmbp.formats.options import counted, find_columns, quote
from mmbp.formats.text import bulk, numerals, truncation
from mmbp.formats.text.source import Rows, Source
from mmbp.formats.vertices import TWO_MODES
from mmbp.problem.errors import InputError
from mmbp.problem.instance import numbered_criteria
from mmbp.problem.limits import check_size

_COUNT = re.compile(r"\d{1,30}(\.0*)?", re.ASCII)


def counts(fields: list[str]) -> list[int] | None:
    """The fields as whole numbers, or None if any is not."""
    if all(_COUNT.fullmatch(field) for field in fields):
        return [int(field.partition(".")[0]) for field in fields]
    return None


def read_header(rows: Rows, layout: str, *, words: int = 0) -> list[int]:
    """The counts on the first row, after some `words`. In `layout`, brackets mark what may be left out."""
    if not rows:
        raise InputError(f"the header {layout!r} is missing")
    fields = rows.fields(0)
    numbers = counts(fields[words:])
    if not numbers or not len(layout.partition("[")[0].split()) <= len(fields) <= len(layout.split()):
        raise rows.error(0, f"expected the header {layout!r}, found {quote(rows.texts[0])}")
    return numbers


def commented_counts(source: Source, count: int) -> Rows | None:
    """The last comment above the content that holds just so many whole numbers."""
    for number in range(source.content.numbers[0] - 1 if source.content else len(source.lines), 0, -1):
        text = source.lines[number - 1].strip().lstrip("%#").replace(",", " ")
        if len(counts(text.split()) or ()) == count:
            return Rows([text], [number])
    return None


def check_header(rows: Rows, n: int, m: int) -> None:
    try:
        check_size(n, m, 1)
    except InputError as error:
        raise rows.error(0, str(error)) from None


def check_count(header: Rows, declared: int, found: int, noun: str = "edges") -> None:
    if found != declared:
        cause = "is truncated" if found < declared else "has too many"
        raise header.error(0, f"the header declares {declared} {noun} but {found} follow: the file {cause}")


def usual_width(rows: Rows) -> int:
    widths = Counter(len(rows.fields(row)) for row in range(min(len(rows), 100)))
    return max(widths, key=widths.__getitem__, default=2)


def list_edges(source: Source, rows: Rows, n: int, *, may_start_at_zero: bool) -> Listing:
    """Rows `u v w1 ... wd` of a graph with n vertices. With no weights, every edge weighs 1."""
    width = usual_width(rows)
    if width < 2:
        row = next(row for row in range(len(rows)) if len(rows.fields(row)) < 2)
        raise rows.error(row, f"an edge needs two vertices, found {quote(rows.texts[row])}")
    check_size(n, len(rows), max(1, width - 2))
    ends, weights = bulk.parse_rows(rows, width, numerals.decimal_mark(source, rows), vertices=2)
    truncation.check_ending(source, rows, vertices=2)
    first = 0 if may_start_at_zero and (ends == 0).any() else 1
    labels = range(first, first + n)
    if (strays := (ends < first) | (ends > labels[-1]) | (ends != np.rint(ends))).any():
        row, column = np.argwhere(strays)[0]
        zero = "" if first else f" (line {rows.numbers[np.argwhere(ends == 0)[0, 0]]} has a vertex 0)"
        vertex = quote(rows.fields(row)[column])
        raise rows.error(row, f"vertex {vertex} is out of range: they run from {first} to {labels[-1]}{zero}")
    if not first:
        source.note("vertices are numbered from 0")
    criteria = numbered_criteria(width - 2)
    if (wanted := source.options.weights) is not None:
        chosen = [] if wanted == "none" else [at - 2 for at in find_columns(wanted, ("", "", *criteria))]
        if min(chosen, default=0) < 0:
            raise InputError(f"columns 1 and 2 hold vertices; {counted(width - 2, 'weight')} follow")
        weights, criteria = (
            Exact(weights.units[:, chosen], weights.decimals),
            tuple(criteria[at] for at in chosen),
        )
    return Listing(
        ends=ends.astype(np.int64) - first,
        weights=weights if criteria else exact.ones(len(rows)),
        labels=labels,
        places=rows.numbers,
        criteria=criteria,
    )


def list_two_mode_edges(source: Source, rows: Rows, left: int, right: int) -> Listing:
    """The same for a graph whose first and second vertices are of two kinds, each numbered from 1."""
    listing = list_edges(source, rows, max(left, right), may_start_at_zero=False)
    if (strays := listing.ends >= (left, right)).any():
        row, column = np.argwhere(strays)[0]
        vertex, last = quote(rows.fields(row)[column]), (left, right)[column]
        raise rows.error(row, f"vertex {vertex} is out of range: those of its column run from 1 to {last}")
    source.note(f"read as two kinds of vertices, {left} in column 1 and {right} in column 2, numbered apart")
    sides = zip(TWO_MODES, (left, right), strict=True)
    labels = tuple(f"{kind} {number}" for kind, count in sides for number in range(1, count + 1))
    return replace(listing, ends=listing.ends + np.array([0, left]), labels=labels)
