"""What every format hands to the builder."""

from collections.abc import Sequence
from dataclasses import dataclass

from mmbp.formats.exact import Exact
from mmbp.formats.vertices import Labels
from mmbp.problem.arrays import Ints


@dataclass(frozen=True, kw_only=True)
class Listing:
    """Edges as a source lists them, loops and repeats included.

    Attributes:
        ends: Two indices into `labels` an edge.
        places: The number of the line, or other `place`, where each edge stands. Empty if that is unknown.
        conflict: What it means in this format when the two directions of a pair differ.
    """

    ends: Ints
    weights: Exact
    labels: Labels
    places: Sequence[int] = ()
    criteria: Sequence[str] = ()
    place: str = "line"
    conflict: str = "the weights differ"

    def where(self, *rows: int) -> str:
        """Such as "line 3 and line 8", or nothing."""
        return " and ".join(dict.fromkeys(f"{self.place} {self.places[row]}" for row in rows if len(self.places)))
