"""Matrix Market: a square matrix whose entries are the weights.

SciPy's reader would turn weights into floats and could not name the line of a conflict.
"""

import re
from dataclasses import replace

from mmbp.formats import numbered
from mmbp.formats.listing import Listing
from mmbp.formats.text import numerals
from mmbp.formats.text.source import Rows, Source
from mmbp.problem.errors import InputError

BANNER = re.compile(r"\s*%%?MatrixMarket\b", re.IGNORECASE)

_WIDTHS = {"real": 3, "double": 3, "integer": 3, "pattern": 2}


def parse(source: Source) -> Listing:
    layout, field, symmetry = _read_banner(source)
    rows, body = _size_and_entries(source, layout, field)
    n, columns, *declared = numbered.read_header(rows, "rows columns" + " entries" * (layout != "array"))
    two_mode = source.options.two_mode == "yes"
    if n != columns and not two_mode:
        advice = "if its rows and columns are different things, give --two-mode yes"
        raise rows.error(0, f"the matrix is {n} by {columns}, and that of a graph is square; {advice}")
    if two_mode and symmetry != "general":
        raise InputError("line 1: the rows and columns of a symmetric matrix are the same vertices")
    count = declared[0] if declared else n * columns if symmetry == "general" else n * (n + 1) // 2
    numbered.check_header(rows, n + columns if two_mode else n, count)
    numbered.check_count(rows, count, len(body), "entries")
    if layout == "array":
        body = _coordinates(body, n, columns, lower_only=symmetry == "symmetric")
    if body and (width := numbered.usual_width(body)) != _WIDTHS[field]:
        raise body.error(0, f"an entry of a {field} matrix has {_WIDTHS[field]} fields, not {width}")
    if two_mode:
        return numbered.list_two_mode_edges(source, body, n, columns)
    listing = numbered.list_edges(source, body, n, may_start_at_zero=False)
    return replace(listing, conflict="the matrix is not symmetric")


def _size_and_entries(source: Source, layout: str, field: str) -> tuple[Rows, Rows]:
    """Collections that offer a matrix as a list of edges turn its size into a comment."""
    rows = source.content
    if layout == "coordinate" and rows and (commented := numbered.commented_counts(source, 3)):
        first = numbered.counts(rows.fields(0)) or []
        states_size = len(first) == 3 and (field == "pattern" or first[0] == first[1] or first[2] == len(rows) - 1)
        counts_every_row = commented.fields(0)[2] == str(len(rows))
        if counts_every_row or not states_size:
            source.note(f"the size is taken from the comment in line {commented.numbers[0]}")
            return commented, rows
    return rows, rows[1:]


def _read_banner(source: Source) -> tuple[str, str, str]:
    banner = next(line for line in source.lines if line.strip())
    words = banner.lower().split()
    if not BANNER.match(banner) or len(words) != 5 or words[2] not in ("coordinate", "array"):
        raise InputError("line 1: expected a banner like '%%MatrixMarket matrix coordinate real symmetric'")
    layout, field, symmetry = words[2:]
    if field not in _WIDTHS or symmetry not in ("general", "symmetric"):
        raise InputError("line 1: only a real, integer or pattern matrix, general or symmetric, is a graph")
    return layout, field, symmetry


def _coordinates(values: Rows, n: int, columns: int, *, lower_only: bool) -> Rows:
    """The entries of a dense matrix, which comes column by column. A zero is no edge."""
    cells = ((i, j) for j in range(1, columns + 1) for i in range(j if lower_only else 1, n + 1))
    entries = {
        number: f"{i} {j} {text}"
        for (i, j), text, number in zip(cells, values.texts, values.numbers, strict=True)
        if not numerals.is_zero(text)
    }
    return Rows(list(entries.values()), list(entries))
