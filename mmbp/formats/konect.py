"""KONECT: `% bip weighted`, perhaps `% m rows columns`, then lines `u v [weight [time]]`."""

import re
from dataclasses import replace

from mmbp.formats import numbered
from mmbp.formats.listing import Listing
from mmbp.formats.tables import edges
from mmbp.formats.text.source import Rows, Source
from mmbp.problem.errors import InputError

BANNER = re.compile(
    r"\s*%\s*(sym|asym|bip)(\s+\w*(weighted|positive|signed|dynamic|rating)\w*)?[\s,;]*$", re.IGNORECASE
)


def parse(source: Source) -> Listing:
    banner = BANNER.match(next(line for line in source.lines if line.strip()))
    two_mode = source.options.two_mode or ("yes" if banner and banner[1].lower() == "bip" else "no")
    rows = source.content
    rows = replace(rows, texts=[text.replace(",", " ") for text in rows.texts]) if _has_commas(rows) else rows
    weights = source.options.weights
    if weights is None and numbered.usual_width(rows) > 3:
        source.note("column 4 holds times, and is ignored; --weights chooses the columns")
        weights = "3"
    source = source.given(source.note, two_mode=two_mode, weights=weights)
    if not (size := _size_line(source)):
        return edges.parse(source.given(source.note, header="no", ends=source.options.ends or "1,2"))
    m, left, right = numbered.read_header(size, "m rows columns")
    if len(rows) < m:
        numbered.check_count(size, m, len(rows))
    if two_mode == "yes":
        numbered.check_header(size, left + right, m)
        return numbered.list_two_mode_edges(source, rows, left, right)
    numbered.check_header(size, max(left, right), m)
    return numbered.list_edges(source, rows, max(left, right), may_start_at_zero=True)


def _has_commas(rows: Rows) -> bool:
    return bool(rows) and len(rows.fields(0)) == 1


def _size_line(source: Source) -> Rows | None:
    if not source.content:
        raise InputError("no edges found: expected lines of two vertices and a weight")
    return numbered.commented_counts(source, 3)
