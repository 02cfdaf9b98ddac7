"""What the text of a cell says: whether it is a number, and what a column of that name holds."""

import re
from collections.abc import Sequence

from mmbp.formats.text.numerals import is_number
from mmbp.formats.vertices import vertex_number

INDEX_NAME = re.compile(r"(edge[ _]?|su)?id|index|row|no\.?|#|unnamed: \d+|\.\.\.1", re.IGNORECASE)
TOTAL_NAMES = ("total", "totals", "sum")

_NOUN = "(?:node|vertex|person|part|name|id|item|user|employee|member|component|end|endpoint)*"
_END_NAMES = [
    (re.compile(_NOUN + first + _NOUN), re.compile(_NOUN + second + _NOUN))
    for first, second in (("(from|source|src|origin)", "(to|target|dst|dest|destination)"), ("u", "v"))
]
_TWIN = re.compile(_NOUN.removesuffix("*") + "+[12ab]")
_HEADER_WORDS = re.compile(
    r"(from|to|source|target|src|dst|node|vertex|person|part|name|id|item|user|employee|member|component"
    r"|friend|first|second|left|right|start|end|head|tail|weight|cost|value)+([0-9]*|a|b)|[uvijw]|v[0-9]+"
)
_ATTRIBUTE_NAME = re.compile(
    r"(weight|cost|value|count|score|amount|distance|length|capacity|strength)s?\d*|w\d+"
    r"|interaction|relation|relationship|predicate"
)
_PEOPLE = re.compile("(user|customer|author|student|person|actor|member|employee|worker|voter)s?(id)?")
_THINGS = re.compile("(item|movie|film|product|paper|book|course|event|group|project|task|job|tag|song)s?(id)?")
_NO_VALUE = re.compile(r"[-+]?(nan|inf|infinity)|n/?a|<na>|null|none|#[a-z/0]+[!?]?|[-?.]|", re.IGNORECASE)


def is_word(cell: str) -> bool:
    """Whether the cell is neither a number nor what programs write for lack of one."""
    return not is_number(cell) and not _NO_VALUE.fullmatch(cell)


def holds_numbers(cells: Sequence[str]) -> bool:
    return sum(map(is_number, cells)) >= max(1, sum(map(is_word, cells)))


def holds_fractions(cells: Sequence[str]) -> bool:
    """Whether most cells are fractions, apart from zeros."""
    fractions = (is_number(cell) and vertex_number(cell) is None and bool(re.search("[.,]", cell)) for cell in cells)
    return 2 * sum(fractions) > len(cells) - sum(vertex_number(cell) == 0 for cell in cells)


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2 and so on, or 1, 2, 3."""
    return any(list(cells) == [str(start + at) for at in range(len(cells))] for start in (0, 1))


def named_ends(names: Sequence[str]) -> list[int]:
    """The columns called from and to, or the like, if there is just one of each."""
    for patterns in _END_NAMES:
        found = [[at for at, name in enumerate(names) if end.fullmatch(letters(name))] for end in patterns]
        if all(len(columns) == 1 for columns in found):
            return [columns[0] for columns in found]
    return []


def ends_in_header(names: Sequence[str]) -> list[int]:
    """In a known header, also node1 and node2, part A and part B, or the like, which could be vertices elsewhere."""
    twins = [at for at, name in enumerate(names) if _TWIN.fullmatch(letters(name))]
    return named_ends(names) or (twins if len(twins) == 2 else [])


def are_twins(one: str, other: str) -> bool:
    """Whether two columns are called like gene_a and gene_b, or i and j."""
    one, other = letters(one), letters(other)
    return one[:-1] == other[:-1] and one[-1:] + other[-1:] in ("12", "ab", "ij")


def is_header_word(cell: str) -> bool:
    return bool(_HEADER_WORDS.fullmatch(letters(cell)))


def names_an_attribute(name: str) -> bool:
    return bool(_ATTRIBUTE_NAME.fullmatch(letters(name)))


def name_two_modes(names: Sequence[str]) -> bool:
    """Whether two columns are called like user and movie, which are seldom numbered together."""
    return all(any(kind.fullmatch(letters(name)) for name in names) for kind in (_PEOPLE, _THINGS))


def letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
