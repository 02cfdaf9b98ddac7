"""A first line of a few whole numbers: the size of a native or a METIS file, or just the first edge."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from mmbp.formats import metis, native, numbered
from mmbp.formats.readings import Evidence, Reading
from mmbp.formats.text.numerals import is_number
from mmbp.formats.text.source import Rows, Source
from mmbp.formats.vertices import vertex_number
from mmbp.problem.errors import InputError


class Readings(NamedTuple):
    """The readings that are more customary than a list of edges, and those that are less so."""

    before_edges: list[Reading]
    after_edges: list[Reading]


NO_READINGS = Readings([], [])


def counts_of(source: Source) -> list[int]:
    rows = native.spaced_rows(source)
    counts = numbered.counts(rows.fields(0)) if rows else None
    return counts if counts and 2 <= len(counts) <= 4 else []


def readings(source: Source, named: str | None) -> Readings:
    """`named` is the format that the file's ending suggests."""
    if not (counts := counts_of(source)):
        return NO_READINGS
    rows = native.spaced_rows(source)
    first = _FirstLine(source, counts, rows[1:], named)
    line = f"line {rows.numbers[0]}"
    as_metis = Reading("it is a METIS file", first.as_metis(), {"input_format": "metis"}, metis.parse)

    def as_native(layout: str, evidence: Evidence, **flags: str) -> Reading:
        doubt = f"{line} is read as the header {layout!r}; if it is an edge, give --input-format edgelist"
        note = doubt if first.resembles_an_edge else ""
        flags = {"input_format": "native", **flags}
        return Reading(f"{line} is the header {layout!r}", evidence, flags, native.parse, note)

    if len(counts) == 2:
        return Readings([as_metis, as_native("n m", first.as_n_m())], [])
    two_mode = as_native("rows columns m", first.as_rows_columns_m(), two_mode="yes")
    return Readings([as_metis, as_native("n n m", first.as_n_n_m())], [as_native("n m", first.as_n_m_more()), two_mode])


@dataclass(frozen=True)
class _FirstLine:
    """The evidence for each meaning of the line. Counts that come true are the best."""

    source: Source
    counts: list[int]
    body: Rows
    named: str | None

    @cached_property
    def widths(self) -> set[int]:
        return {len(self.body.fields(row)) for row in range(min(len(self.body), 1000))}

    @property
    def resembles_an_edge(self) -> bool:
        n, m = self.counts[:2]
        return self.widths == {len(self.counts)} and 0 < m <= n

    @property
    def counts_weighted_edges(self) -> bool:
        return self.counts[1:] == [len(self.body)] and min(self.widths, default=3) > 2

    def as_metis(self) -> Evidence:
        n, _, *more = self.counts
        if self.counts_weighted_edges:
            return Evidence.NONE
        unfinished = bool(more) and more[0] in metis.FORMAT_CODES and len(self.body) + 2 < n
        if self.named == "metis" and (unfinished or self.widths != {len(self.counts)}):
            return Evidence.CERTAIN
        may_be_whole = len(self.body) <= n and self.named != "native"
        if may_be_whole and self._is_sound_metis():
            return Evidence.CERTAIN
        damaged = (unfinished and not self.body) or (may_be_whole and len(self.widths) > 2)
        return Evidence.STRONG if damaged and not self.named else Evidence.NONE

    def as_n_m(self) -> Evidence:
        n, m = self.counts
        if self.counts_weighted_edges:
            may_be_matrix = self.widths == {n} == {m}
            return Evidence.STRONG if may_be_matrix else Evidence.CERTAIN
        if self.body and not any(is_number(self.body.fields(row)[-1]) for row in (0, -1)):
            return Evidence.NONE
        if numbered.usual_width(self.body) > 2:
            return Evidence.STRONG
        # With no weights, the header looks like any edge.
        impossible = len(self.body) > m <= n or (n < 2 and m > 0)
        first_edge_of_table = self.named == "csv" and m <= n
        if impossible or first_edge_of_table or not self._within(n, n, counted=len(self.body) == m):
            return Evidence.NONE
        if len(self.body) == m:
            return Evidence.STRONG if self.named == "metis" or m <= 3 else Evidence.CERTAIN
        return Evidence.STRONG if self.named == "native" else Evidence.LIKELY

    def as_n_n_m(self) -> Evidence:
        """As an edge, this line would be a loop at the very last vertex."""
        rows, columns, m, *more = self.counts
        if more or rows != columns or not 0 < len(self.body) <= m or not self._within(rows, rows):
            return Evidence.NONE
        return Evidence.STRONG if len(self.body) == m else Evidence.LIKELY

    def as_n_m_more(self) -> Evidence:
        """Some programs add the number of weights, or a 1 to say that there are any."""
        n, m, more = self.counts[:3]
        telling = m > max(n, 3) or (m > 2 and more in (1, numbered.usual_width(self.body) - 2))
        return Evidence.LIKELY if len(self.body) == m and telling and self._within(n, n) else Evidence.NONE

    def as_rows_columns_m(self) -> Evidence:
        rows, columns, *m = self.counts
        fits = rows != columns and m == [len(self.body)] and len(self.body) > 2 and self._within(rows, columns)
        return Evidence.LIKELY if fits and self.source.options.two_mode != "no" else Evidence.NONE

    def _within(self, tails: int, heads: int, *, counted: bool = False) -> bool:
        """Whether the vertices are in range. Where the count is right, a rare one that is not is a fault."""

        if self.body and max(tails, heads) < 2:
            return False
        number = cache(vertex_number)  # each vertex stands in many rows

        def is_stray(text: str) -> bool:
            ends = zip(map(number, text.split()), (tails, heads), strict=False)
            return any(end is None or not 0 <= end <= last for end, last in ends)

        strays = map(is_stray, self.body.texts)
        return sum(strays) <= (len(self.body) + 5) // 10 if counted else not any(strays)

    def _is_sound_metis(self) -> bool:
        """Its counts and its symmetry make METIS so strict that nothing passes by accident."""
        try:
            tails, heads = metis.parse(self.source.given(lambda _: None, weights=None, decimal=None)).ends.T
        except InputError:
            return False
        may_be_native = self.counts[1:] == [len(self.body)] and self.widths == {2}
        return not (may_be_native and (tails == heads).any())  # the edges of a triangle pass, with loops
