"""Which format a file has. Content decides; the name's ending settles what content leaves open."""

import re
from dataclasses import replace

from mmbp.formats import matrix_market, metis, native, numbered
from mmbp.formats.options import Options
from mmbp.formats.text import numerals
from mmbp.formats.text.source import Rows, Source
from mmbp.formats.vertices import vertex_number
from mmbp.problem.errors import InputError

ENDINGS = {
    **dict.fromkeys((".txt", ".dat", ".gr")),
    **dict.fromkeys((".mmbp", ".rud", ".rudy", ".gset", ".mc"), "native"),
    **dict.fromkeys((".csv", ".tsv", ".tab", ".edgelist", ".edges", ".el", ".wel"), "edgelist"),
    **dict.fromkeys((".graph", ".mgraph", ".metis"), "metis"),
    **dict.fromkeys((".col", ".clq", ".dimacs"), "dimacs"),
    **dict.fromkeys((".mtx", ".mm"), "mtx"),
}

_DIMACS_HEADER = re.compile(r"p\s+(edges?|col|clq|sp|max|cut|maxcut|mc|graph)\b")
_OTHER_FORMATS = {
    "XML, such as GraphML or GEXF": re.compile(r"<(\?xml|graphml|gexf|!doctype|html)", re.IGNORECASE),
    "JSON": re.compile(r'[\[{]\s*($|[\[{"])'),
    "GML or DOT": re.compile(r'Creator "|(strict\s+)?(di)?graph\b[^,;\t]*[\[{]'),
    "Pajek": re.compile(r"\*(vertices|network)\b", re.IGNORECASE),
}


def detect(source: Source, ending: str) -> str:
    named = ENDINGS.get(ending)
    if named == "mtx" or matrix_market.BANNER.match(next(line for line in source.lines if line.strip())):
        return "mtx"
    rows = native.spaced_rows(source)
    if not rows:
        return "edgelist"
    for kind, opening in _OTHER_FORMATS.items():
        if opening.match(rows.texts[0]):
            raise InputError(f"this looks like {kind}, which is not supported: save the edges as CSV")
    if _DIMACS_HEADER.match(next((text for text in rows.texts if text[0] != "c"), "")):
        return "dimacs"
    header = numbered.counts(rows.fields(0))
    if not header or not 2 <= len(header) <= 4:
        return "dimacs" if named == "dimacs" else "edgelist"
    return _numeric_format(source, header, rows[1:], named)


def _numeric_format(source: Source, header: list[int], body: Rows, named: str | None) -> str:
    """The first line holds a few whole numbers: the size of a native or a METIS file, or an edge."""
    n, m, *more = header
    widths = {len(body.fields(row)) for row in range(min(len(body), 1000))}
    counted = not more and len(body) == m
    if counted and min(widths, default=3) > 2:
        return "native"
    unfinished = bool(more) and more[0] in metis.FORMAT_CODES and len(body) + 2 < n
    if (named == "metis" and (unfinished or widths != {len(header)})) or (unfinished and not named and not body):
        return "metis"
    if len(body) <= n and named != "native" and _is_metis(source):
        # With two neighbours a vertex, each line also reads as an edge; only for a triangle, as the same.
        if counted and widths == {2} and m > 3 and named != "metis":
            raise InputError("this reads as both METIS and native: give --input-format metis or native")
        return "metis"
    if len(body) <= n and not named and len(widths) > 2:
        return "metis"  # a damaged one, whose parser will say how
    if more:
        if 3 < len(body) == (more[0] if n == m else max(n, m)) != n and _could_be_size(n, len(body), body):
            raise source.content.error(0, "expected 'n m'; if this is an edge, give --input-format edgelist")
        return "edgelist"
    if body and not any(numerals.is_number(body.fields(row)[-1]) for row in (0, -1)):
        return "edgelist"
    if numbered.usual_width(body) > 2:
        return "native"
    return "native" if (named != "edgelist" or m > n) and _could_be_size(n, m, body) else "edgelist"


def _is_metis(source: Source) -> bool:
    """Its counts and its symmetry make METIS so strict that nothing passes by accident."""
    try:
        metis.parse(replace(source, options=Options(), note=lambda _: None))
    except InputError:
        return False
    return True


def _could_be_size(n: int, m: int, body: Rows) -> bool:
    """Whether `n m` above lines `u v` is a header, true or not, rather than the first edge."""
    if len(body) > m <= n or (n < 2 and m):
        return False
    pairs = (map(vertex_number, body.fields(row)[:2]) for row in range(len(body)))
    strays = (any(end is None or not 0 <= end <= n for end in pair) for pair in pairs)
    # Where the count is right, a rare vertex out of range is a fault of a native file.
    return sum(strays) <= (m + 5) // 10 if len(body) == m else not any(strays)
