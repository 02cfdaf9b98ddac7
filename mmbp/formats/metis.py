"""METIS: a line `n m [fmt [ncon]]`, then a line a vertex that lists its neighbours."""

import re
from dataclasses import replace

import numpy as np

from mmbp.formats import numbered
from mmbp.formats.exact import Exact
from mmbp.formats.listing import Listing
from mmbp.formats.text.source import Rows, Source

FORMAT_CODES = (0, 1, 10, 11, 100, 101, 110, 111)  # the digits: vertex sizes, vertex weights, edge weights

_COMMENT = re.compile(r"\s*[%#]")


def parse(source: Source) -> Listing:
    header = source.content
    n, m, code, constraints = [*numbered.read_header(header, "n m [fmt [ncon]]"), 0, 0][:4]
    numbered.check_header(header, n, m)
    if code not in FORMAT_CODES:
        raise header.error(0, f"{code} is not a METIS format code")
    skipped = code // 100 + code // 10 % 10 * max(constraints, 1)
    entries = _entries(_vertex_rows(source, n), skipped, step=1 + code % 10)
    # A cut anywhere breaks the symmetry, so the last line needs no scrutiny.
    listing = numbered.list_edges(replace(source, lines=[]), entries, n, may_start_at_zero=False)
    _check_symmetry(listing, entries)
    tails, heads = listing.ends.T
    found = int((tails < heads).sum())
    if len(entries) != 2 * m and m == 2 * found:
        source.note(f"the header counts each edge twice: there are {found} edges, not {m}")
    elif len(entries) != 2 * m and m != found:
        raise header.error(0, f"the header declares {m} edges but {found} follow, and no vertex lacks its line")
    if skipped:
        source.note("vertex weights are ignored")
    kept = tails <= heads
    return replace(
        listing,
        ends=listing.ends[kept],
        weights=Exact(listing.weights.units[kept], listing.weights.decimals),
        places=np.array(entries.numbers)[kept].tolist(),
    )


def _vertex_rows(source: Source, n: int) -> Rows:
    """The n lines after the header. A blank one is a vertex with no neighbours."""
    after = range(source.content.numbers[0] + 1, len(source.lines) + 1)
    numbers = [number for number in after if not _COMMENT.match(source.lines[number - 1])]
    rows = Rows([source.lines[number - 1] for number in numbers], numbers)
    filled = max((row + 1 for row, text in enumerate(rows.texts) if text.strip()), default=0)
    if not filled <= n <= len(rows):
        numbered.check_count(source.content, n, filled, "vertices")
    return rows[:n]


def _entries(rows: Rows, skipped: int, step: int) -> Rows:
    """A row `u v [w]` for each neighbour that is listed."""
    texts: list[str] = []
    numbers: list[int] = []
    for row in range(len(rows)):
        fields = rows.fields(row)
        if len(fields) < skipped or (len(fields) - skipped) % step:
            raise rows.error(row, "a weight is missing: the line is truncated, or the header is wrong")
        starts = range(skipped, len(fields), step)
        texts += [f"{row + 1} {' '.join(fields[start : start + step])}" for start in starts]
        numbers += [rows.numbers[row]] * len(starts)
    return Rows(texts, numbers)


def _check_symmetry(listing: Listing, entries: Rows) -> None:
    tails, heads = listing.ends.T
    ranks = np.unique(listing.weights.units[:, 0], return_inverse=True)[1]
    forward, backward = np.lexsort((ranks, heads, tails)), np.lexsort((ranks, tails, heads))
    listed = np.column_stack([tails, heads, ranks])[forward]
    mirrored = np.column_stack([heads, tails, ranks])[backward]
    if len(differing := np.flatnonzero((listed != mirrored).any(axis=1))):
        at = differing[0]
        row = forward[at] if listed[at].tolist() < mirrored[at].tolist() else backward[at]
        tail, head = listing.ends[row] + 1
        raise entries.error(
            row,
            f"vertex {tail} lists {head}, which does not list it alike: the file is truncated or asymmetric",
        )
