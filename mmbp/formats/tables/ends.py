"""The evidence on which two columns of a table hold the vertices."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from mmbp.formats.readings import Evidence
from mmbp.formats.tables import words
from mmbp.formats.tables.columns import Table
from mmbp.formats.vertices import vertex_number
from mmbp.problem.errors import InputError

_PAIRED_COLUMNS = 12  # only so many of a kind are tried in pairs

Ends = tuple[int, int]


@dataclass(frozen=True)
class Pair:
    """Two columns, seen as the ends of edges."""

    tails: list[str]
    heads: list[str]

    @cached_property
    def edges(self) -> list[tuple[str, str]]:
        return list(zip(self.tails, self.heads, strict=True))

    @property
    def has_loops(self) -> bool:
        return any(tail == head for tail, head in self.edges)

    @property
    def has_repeats(self) -> bool:
        return len(set(self.edges)) < len(self.edges)

    @property
    def is_simple(self) -> bool:
        """No gap, loop or repeat, which columns of weights or of categories soon have."""
        return all(map(all, self.edges)) and not self.has_loops and not self.has_repeats

    @property
    def shares_names(self) -> bool:
        return not set(self.tails).isdisjoint(self.heads)

    @property
    def has_hubs(self) -> bool:
        """Whether both columns repeat a name, which a column of remarks or dates seldom does."""
        return all(len(set(cells)) < len(cells) for cells in (self.tails, self.heads))

    def renames(self, other: "Pair") -> bool:
        """Whether both are the same graph, such as numbers of people and then their names."""
        mine, theirs = self.tails + self.heads, other.tails + other.heads
        return len(set(mine)) == len(set(theirs)) == len(set(zip(mine, theirs, strict=True)))


def candidates(table: Table, *, summed: bool) -> dict[Ends, Evidence]:
    """The pairs that may be the vertices. The customary one is the first two columns after any index.

    `summed` says that the user expects repeated pairs, so that they are no evidence.
    """
    if named := words.ends_in_header(table.names):
        return {(named[0], named[1]): Evidence.CERTAIN}
    order = _after_index(table)
    if len(order) < 2:
        raise InputError(f"line {table.start}: an edge needs two columns of vertices")
    first = order[0], order[1]
    found = {first: _as_customary(table, first)}
    is_convincing = _are_named_as_ends(table, first) and _pair(table, first).is_simple and found[first]
    for ends, evidence in _rivals(table, order, summed=summed):
        is_outweighed = evidence == Evidence.LIKELY and is_convincing
        # Of several pairs that share names, the others are attributes of the first.
        is_attribute = evidence == Evidence.STRONG and Evidence.STRONG in found.values()
        if not (is_outweighed or is_attribute):
            found[ends] = max(evidence, found.get(ends, evidence))
    if not any(found.values()):
        weighty = next(at for at in first if words.holds_fractions(table.columns[at]))
        raise InputError(f"column {weighty + 1} looks like weights: name the columns of vertices with --ends")
    return found


def _pair(table: Table, ends: Ends) -> Pair:
    return Pair(table.columns[ends[0]], table.columns[ends[1]])


def _is_text(cells: list[str]) -> bool:
    return any(map(words.is_word, cells))


def _are_named_as_ends(table: Table, ends: Ends) -> bool:
    names = [table.names[at] for at in ends]
    return words.are_twins(*names) and len(names[0]) != 2  # c1 and c2 are rather criteria


def _after_index(table: Table) -> list[int]:
    order = list(table.columns)
    while len(order) > 2 and table.headed and table.is_index(order[0]):
        pair = _pair(table, (order[0], order[1]))
        holds_vertices = _is_text(pair.tails) and _is_text(pair.heads) and pair.is_simple and pair.shares_names
        if holds_vertices or not table.names[order[1]]:  # an index of two levels is a pair of vertices
            break
        del order[0]
    return order


def _as_customary(table: Table, ends: Ends) -> Evidence:
    pair = _pair(table, ends)
    if words.holds_fractions(pair.tails) or words.holds_fractions(pair.heads):
        return Evidence.NONE
    if _is_text(pair.tails) and _is_text(pair.heads) and pair.shares_names:
        return Evidence.CERTAIN
    return Evidence.LIKELY


def _rivals(table: Table, order: list[int], *, summed: bool) -> Iterator[tuple[Ends, Evidence]]:
    first = order[0], order[1]
    customary = _pair(table, first)
    texts = [at for at in order if _is_text(table.columns[at])][:_PAIRED_COLUMNS]
    for ends in sorted(combinations(texts, 2), key=lambda ends: order.index(ends[1]) - order.index(ends[0])):
        pair = _pair(table, ends)
        if ends != first and not (customary.shares_names and pair.renames(customary)):
            judge = _as_linked_names if pair.shares_names and pair.is_simple else _as_only_names
            yield ends, judge(table, ends, first, order)
    if _is_doubtful(table, first, summed=summed):
        wholes = [at for at in order[:_PAIRED_COLUMNS] if None not in map(vertex_number, table.columns[at])]
        yield from ((ends, _as_numbers(table, ends)) for ends in combinations(wholes, 2) if ends != first)
    if len(order) > 2:
        yield (order[0], order[2]), _as_triple(table, order, summed=summed)
    plain = [at for at in order if not _is_attribute(table, at, order)]
    if len(plain) > 1 and plain[:2] != order[:2] and _is_text(table.columns[plain[0]]) == (plain[1] in texts):
        ends = plain[0], plain[1]  # the first two columns that are not called like weights
        yield ends, Evidence.STRONG if _as_customary(table, ends) else Evidence.NONE


def _is_attribute(table: Table, at: int, order: list[int]) -> bool:
    """`w` is a weight where it leads, and a vertex in `v,w`."""
    return words.names_an_attribute(table.names[at]) or (at == order[0] and table.names[at].lower() == "w")


def _as_linked_names(table: Table, ends: Ends, first: Ends, order: list[int]) -> Evidence:
    """Two columns of text that share names and have no loop or repeat, as attributes would."""
    customary = _pair(table, first)
    between = [table.columns[at] for at in order if ends[0] < at < ends[1]]
    if between and ends[0] != first[0] and _is_text(customary.tails) and _is_text(customary.heads):
        return Evidence.NONE  # a remark after the weights, which happens to name a vertex
    if any(_is_text(cells) and len(set(cells)) > 1 for cells in between):
        return Evidence.NONE  # left to `_as_triple`
    has_own_weights = any(words.holds_numbers(table.columns[at]) for at in order[2:] if at < ends[0])
    is_sound = customary.shares_names and customary.is_simple and not words.counts_up(customary.tails)
    return Evidence.LIKELY if is_sound and has_own_weights and not table.headed else Evidence.STRONG


def _as_only_names(table: Table, ends: Ends, first: Ends, order: list[int]) -> Evidence:
    """The first two columns of text, beside numbers. Their graph has repeats, or two kinds of vertices."""
    pair, customary = _pair(table, ends), _pair(table, first)
    only_numbers_before = all(words.holds_numbers(table.columns[at]) for at in order if ends[0] != at < ends[1])
    are_names = not any(re.match(r"\d", cell) for cell in pair.tails + pair.heads)  # as dates and times are not
    are_categories = pair.has_loops and (pair.has_repeats or len({*pair.tails, *pair.heads}) < 4)
    if are_categories or not (only_numbers_before and are_names):
        return Evidence.NONE
    if not _as_customary(table, first):
        return Evidence.LIKELY
    ends_the_table = not any(words.holds_numbers(table.columns[at]) for at in order if at > ends[1])
    if ends[0] == first[1] and not words.counts_up(customary.tails):  # the customary pair is a number and a name
        return Evidence.STRONG if pair.shares_names else Evidence.LIKELY if ends_the_table else Evidence.NONE
    is_better = pair.is_simple and not customary.is_simple
    is_graph = pair.shares_names or (pair.is_simple and pair.has_hubs)
    return Evidence.LIKELY if ends_the_table and (is_better or (is_graph and table.headed)) else Evidence.NONE


def _as_triple(table: Table, order: list[int], *, summed: bool) -> Evidence:
    """Two vertices around their relation, as in `Ann knows Bob`."""
    customary, pair = _pair(table, (order[0], order[1])), _pair(table, (order[0], order[2]))
    relations = customary.heads
    are_alike = _is_text(pair.tails) == _is_text(pair.heads) and not words.holds_fractions(pair.heads)
    if not (are_alike and pair.is_simple and _is_text(relations)) or customary.shares_names:
        return Evidence.NONE
    is_linked = pair.shares_names and (_is_text(pair.tails) or len(set(relations)) < len(relations))
    is_refused = customary.has_repeats and not summed
    return Evidence.LIKELY if is_refused or (is_linked and not table.headed) else Evidence.NONE


def _is_doubtful(table: Table, first: Ends, *, summed: bool) -> bool:
    """Whether the first two columns make so poor a graph that later columns of whole numbers may be the vertices."""
    pair = _pair(table, first)
    if all(words.is_header_word(table.names[at]) for at in first) or (_is_text(pair.tails) and _is_text(pair.heads)):
        return False
    return table.headed and ((pair.has_repeats and not summed) or not pair.shares_names)


def _as_numbers(table: Table, ends: Ends) -> Evidence:
    """Two columns of whole numbers that make a graph, in which most vertices stand on both sides."""
    pair, names = _pair(table, ends), [table.names[at] for at in ends]
    named_as_weights = any(words.names_an_attribute(name) or name == "w" or name.isdecimal() for name in names)
    if named_as_weights or not pair.is_simple:
        return Evidence.NONE
    shared = set(pair.tails) & set(pair.heads)
    is_graph = len(pair.edges) > 3 and 2 * len(shared) >= len(set(pair.tails + pair.heads))
    return Evidence.LIKELY if is_graph or (shared and _are_named_as_ends(table, ends)) else Evidence.NONE
