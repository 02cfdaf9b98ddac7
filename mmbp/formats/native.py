"""The G-set layout with any number of weights: a line `n m`, then m lines `u v w1 ... wd`."""

import re

import numpy as np
from numpy.typing import NDArray

from mmbp.formats import numbered
from mmbp.formats.listing import Listing
from mmbp.formats.text.source import Rows, Source
from mmbp.problem.arrays import Ints
from mmbp.problem.instance import Instance

_EDGES_A_CHUNK = 1 << 12
_SPREADSHEET_HEADER = re.compile(r"(\d+)(?P<separator>[,;]) ?(\1[,;] ?)?\d+[,; ]*")


def spaced_rows(source: Source) -> Rows:
    """The content with spaces between fields, also where a spreadsheet has put commas or semicolons."""
    rows = source.content
    if rows and (header := _SPREADSHEET_HEADER.fullmatch(rows.texts[0])):
        texts = [text.rstrip(",; ").replace(header["separator"], " ") for text in rows.texts]
        numbers = [number for number, text in zip(rows.numbers, texts, strict=True) if text]
        return Rows([text for text in texts if text], numbers)
    return rows


def parse(source: Source) -> Listing:
    rows = spaced_rows(source)
    n, m, *more = numbered.read_header(rows, "n m [d [...]]")
    body = rows[1:]
    if more and source.options.two_mode == "yes":
        numbered.check_header(rows, n + m, more[0])
        numbered.check_count(rows, more[0], len(body))
        return numbered.list_two_mode_edges(source, body, n, m)
    if more and n == m != len(body):  # `n n m`, as a matrix states its size
        m = more[0]
    numbered.check_header(rows, n, m)
    numbered.check_count(rows, m, len(body))
    return numbered.list_edges(source, body, n, may_start_at_zero=True)


def encode(instance: Instance) -> bytes:
    """The instance as a file: vertices from 1, every decimal of its scale, single spaces and line feeds."""
    parts = [f"{instance.n} {instance.m}\n".encode()]
    for start in range(0, instance.m, _EDGES_A_CHUNK):
        chunk = slice(start, start + _EDGES_A_CHUNK)
        lines = np.hstack([_spell(instance.edges[chunk] + 1, 0), _spell(instance.weights[chunk], instance.decimals)])
        lines[:, -1] = ord("\n")
        parts.append(lines.tobytes().replace(b"\0", b""))
    return b"".join(parts)


def _spell(units: Ints, decimals: int) -> NDArray[np.uint8]:
    """The characters of each row, a space after each number, padded with zero bytes to one width."""
    rest = np.abs(units)
    backwards = [np.full(units.shape, ord(" "), np.uint8)]
    for place in range(max(len(str(rest.max())), decimals + 1)):
        if place == decimals > 0:
            backwards.append(np.full(units.shape, ord("."), np.uint8))
        shown = (rest > 0) | (place <= decimals)
        rest, digit = np.divmod(rest, 10)
        backwards.append(((digit + ord("0")) * shown).astype(np.uint8))
    backwards.append(((units < 0) * ord("-")).astype(np.uint8))
    return np.stack(backwards[::-1], axis=-1).reshape(len(units), -1)
