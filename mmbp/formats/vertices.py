"""From the vertices that a source names to the numbers 0 to n - 1."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from mmbp.problem.arrays import Ints

Labels = Sequence[int] | Sequence[str]

TWO_MODES = ("left", "right")

# Programs write whole numbers as 7, 7.0 or 7.0e+00. Only a person writes 007 or 7E3, and means a name.
_NUMBERED = re.compile(r"(0|-?[1-9]\d{0,17})(\.0{1,30})?|\d(\.\d{1,30})?[eE]\+(0\d|1[0-7])", re.ASCII)


def vertex_number(name: str) -> int | None:
    if _NUMBERED.fullmatch(name) and (number := Decimal(name)) == int(number):
        return int(number)
    return None


def index_names(names: Sequence[str], *, as_text: bool = False) -> tuple[Ints, Labels]:
    """An index for each name, and the labels: sorted integers if all are, else text as first met."""
    distinct = list(dict.fromkeys(names))
    numbers = [number for name in distinct if (number := vertex_number(name)) is not None]
    labels: Labels
    if len(numbers) == len(distinct) and not as_text:
        unique, inverse = np.unique(np.array(numbers, np.int64), return_inverse=True)
        index, labels = dict(zip(distinct, inverse.tolist(), strict=True)), tuple(unique.tolist())
    else:
        spellings: dict[str, str] = {}
        first = {name: spellings.setdefault(_appearance(name), name) for name in distinct}
        labels = tuple(spellings.values())
        position = {label: at for at, label in enumerate(labels)}
        index = {name: position[first[name]] for name in distinct}
    return np.fromiter(map(index.__getitem__, names), np.int64, len(names)), labels


def index_two_modes(
    left: Sequence[str], right: Sequence[str], kinds: Sequence[str], *, paired: bool = True
) -> tuple[Ints, Labels]:
    """Vertices of two kinds, which are different even where their names are not.

    If any name is of both kinds, each label says its kind. The indices are a row an edge if the names are `paired`,
    and else those of `left` and then those of `right`.
    """
    (tails, tail_labels), (heads, head_labels) = index_names(left), index_names(right)
    sides = [list(map(str, labels)) for labels in (tail_labels, head_labels)]
    if not set(sides[0]).isdisjoint(sides[1]):
        kinds = kinds if all(kinds) and kinds[0] != kinds[1] else TWO_MODES
        sides = [[f"{kind} {label}" for label in side] for kind, side in zip(kinds, sides, strict=True)]
    indices = [tails, heads + len(tail_labels)]
    return np.column_stack(indices) if paired else np.concatenate(indices), (*sides[0], *sides[1])


def _appearance(name: str) -> str:
    """Spellings that no reader can tell apart are one vertex: accents stored apart, no-break spaces."""
    return unicodedata.normalize("NFC", name).replace("\u00a0", " ")


def lookalikes(labels: Labels) -> tuple[str, str] | None:
    """Two names that differ only as slips of typing do, in letter case, spaces or a final stop."""
    seen: dict[str, str] = {}
    for label in labels:
        if not isinstance(label, str):
            break
        gist = "".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")
        if seen.setdefault(gist, label) != label:
            return seen[gist], label
    return None
