"""How every open question about a file is settled: its format, its header, its columns of vertices.

The first rows suggest readings, each with some evidence and with the flags that ask for it. Those with the
strongest evidence are tested against the whole file. The customary one, which is listed first, is taken if it
stands and no other gives a different graph. Otherwise the file is refused, with the flags of the readings that stand.
"""

import shlex
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from mmbp.formats.listing import Listing
from mmbp.formats.text.source import Source
from mmbp.problem.errors import InputError

Parser = Callable[[Source], Listing]


class Evidence(IntEnum):
    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    STRONG = 3
    CERTAIN = 4


@dataclass(frozen=True)
class Reading:
    """One way to read a file.

    Attributes:
        meaning: What the reading holds true, as a clause: "line 1 is an edge".
        flags: The options that choose it. `parse` gets them, so advice leads to the very graph that was tested.
        note: Said if the reading is taken.
    """

    meaning: str
    evidence: Evidence
    flags: Mapping[str, str]
    parse: Parser
    note: str = ""

    @property
    def advice(self) -> str:
        flags = " ".join(f"--{name.replace('_', '-')} {shlex.quote(value)}" for name, value in self.flags.items())
        return f"if {self.meaning}, give {flags}"


class UndecidedError(InputError):
    """Several readings stand. To an enclosing question, this is a reading that needs one more flag."""


class _Trial(NamedTuple):
    reading: Reading
    outcome: Listing | InputError
    notes: list[str]

    @property
    def stands(self) -> bool:
        return isinstance(self.outcome, Listing | UndecidedError)


def settle(source: Source, readings: Iterable[Reading]) -> Listing:
    readings = list(readings)
    strongest = max(reading.evidence for reading in readings)
    customary, *others = (_test(source, reading) for reading in readings if reading.evidence == strongest)
    rivals = [trial for trial in others if trial.stands and not _same_graph(trial.outcome, customary.outcome)]
    advice = "; ".join(trial.reading.advice for trial in rivals)
    if rivals and customary.stands:
        raise UndecidedError(f"the file can be read in more than one way: {customary.reading.advice}; {advice}")
    if isinstance(customary.outcome, InputError):
        # A rival is never taken in its place, or a damaged file would pass for another graph.
        raise InputError(f"{customary.outcome}; {advice}") if rivals else customary.outcome
    for text in filter(None, [customary.reading.note, *customary.notes]):
        source.note(text)
    return customary.outcome


def _test(source: Source, reading: Reading) -> _Trial:
    notes: list[str] = []
    try:
        return _Trial(reading, reading.parse(source.given(notes.append, **reading.flags)), notes)
    except InputError as fault:
        return _Trial(reading, fault, notes)


def _same_graph(one: Listing | InputError, other: Listing | InputError) -> bool:
    if isinstance(one, InputError) or isinstance(other, InputError) or len(one.ends) != len(other.ends):
        return False
    return list(one.labels) == list(other.labels) and _edges(one) == _edges(other)


def _edges(listing: Listing) -> tuple[int, list[list[int]]]:
    return listing.weights.decimals, sorted(np.hstack([np.sort(listing.ends), listing.weights.units]).tolist())
