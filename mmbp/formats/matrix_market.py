"""Matrix Market: a square matrix whose entries are the weights.

SciPy's reader would turn weights into floats and could not name the line of a conflict.
"""

import re
from dataclasses import replace

from mmbp.formats import numbered
from mmbp.formats.builder import Listing
from mmbp.formats.text import numerals
from mmbp.formats.text.source import Rows, Source
from mmbp.problem.errors import InputError

BANNER = re.compile(r"\s*%%?MatrixMarket\b", re.IGNORECASE)

_WIDTHS = {"real": 3, "double": 3, "integer": 3, "pattern": 2}


def parse(source: Source) -> Listing:
    layout, field, symmetry = _read_banner(source)
    rows = source.content
    n, columns, *declared = numbered.read_header(rows, "rows columns" + " entries" * (layout != "array"))
    if n != columns:
        raise rows.error(0, f"the matrix is {n} by {columns}, and that of a graph is square")
    count = declared[0] if declared else n * n if symmetry == "general" else n * (n + 1) // 2
    numbered.check_header(rows, n, count)
    body = rows[1:]
    numbered.check_count(rows, count, len(body), "entries")
    if layout == "array":
        body = _coordinates(body, n, lower_only=symmetry == "symmetric")
    if body and (width := numbered.usual_width(body)) != _WIDTHS[field]:
        raise body.error(0, f"an entry of a {field} matrix has {_WIDTHS[field]} fields, not {width}")
    listing = numbered.list_edges(source, body, n, may_start_at_zero=False)
    return replace(listing, conflict="the matrix is not symmetric")


def _read_banner(source: Source) -> tuple[str, str, str]:
    banner = next(line for line in source.lines if line.strip())
    words = banner.lower().split()
    if not BANNER.match(banner) or len(words) != 5 or words[2] not in ("coordinate", "array"):
        raise InputError("line 1: expected a banner like '%%MatrixMarket matrix coordinate real symmetric'")
    layout, field, symmetry = words[2:]
    if field not in _WIDTHS or symmetry not in ("general", "symmetric"):
        raise InputError("line 1: only a real, integer or pattern matrix, general or symmetric, is a graph")
    return layout, field, symmetry


def _coordinates(values: Rows, n: int, *, lower_only: bool) -> Rows:
    """The entries of a dense matrix, which comes column by column. A zero is no edge."""
    cells = ((i, j) for j in range(1, n + 1) for i in range(j if lower_only else 1, n + 1))
    entries = {
        number: f"{i} {j} {text}"
        for (i, j), text, number in zip(cells, values.texts, values.numbers, strict=True)
        if not numerals.is_number(text) or text.lower().partition("e")[0].strip("+-.0")
    }
    return Rows(list(entries.values()), list(entries))
