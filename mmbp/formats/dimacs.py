"""DIMACS: a line `p edge n m`, then lines `e u v`, with weights or without."""

from dataclasses import replace

import numpy as np

from mmbp.formats import numbered
from mmbp.formats.listing import Listing
from mmbp.formats.options import quote
from mmbp.formats.text.source import Rows, Source

# Geometric graphs add their dimension `d`, coordinates `v` and parameters `x`.
_KINDS = {"p": "header", "e": "edge", "a": "edge", "n": "vertex", "v": "vertex"} | dict.fromkeys("cdx", "comment")


def parse(source: Source) -> Listing:
    rows = source.content
    if not any(text[0] in "ea" for text in rows.texts):  # the PACE challenges leave the letter out
        rows = replace(rows, texts=[f"e {text}" if text[0].isdecimal() else text for text in rows.texts])
    found: dict[str, list[int]] = {kind: [] for kind in _KINDS.values()}
    for row, text in enumerate(rows.texts):
        if text[0] not in _KINDS:
            raise rows.error(row, f"a DIMACS line starts with c, p, e, a, n, d, v or x, found {quote(text)}")
        found[_KINDS[text[0]]].append(row)
    header = Rows([rows.texts[row] for row in found["header"]], [rows.numbers[row] for row in found["header"]])
    body = Rows([rows.texts[row][1:] or "e" for row in found["edge"]], [rows.numbers[row] for row in found["edge"]])
    n, m = numbered.read_header(header, "p edge n m", words=2)
    numbered.check_header(header, n, m)
    if len(header) > 1:
        raise header.error(1, "a second header")
    if found["vertex"]:
        geometric = any(text[0] == "d" for text in rows.texts)
        source.note(f"vertex {'coordinates' if geometric else 'weights'} are ignored")
    listing = numbered.list_edges(source, body, n, may_start_at_zero=True)
    # Of the files that list each edge both ways, some count the lines and some the edges.
    if len(body) != 2 * m or len(np.unique(np.sort(listing.ends), axis=0)) != m:
        numbered.check_count(header, m, len(body))
    return listing
