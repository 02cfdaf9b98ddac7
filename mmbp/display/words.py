"""The words that depend on the problem, so that no table or text has to ask which one it shows."""

from dataclasses import dataclass

from mmbp.problem.definition import BISECTION, Problem


@dataclass(frozen=True)
class Words:
    """How to speak of one problem."""

    problem: Problem

    @property
    def answer(self) -> str:
        return "bisection" if self.problem == BISECTION else "answer"

    @property
    def an_answer(self) -> str:
        return "a bisection" if self.problem == BISECTION else "an answer"

    @property
    def part(self) -> str:
        return "half" if self._has_halves else "part"

    @property
    def parts(self) -> str:
        return "halves" if self._has_halves else "parts"

    @property
    def better_side(self) -> str:
        """Where a better value lies, seen from a worse one. A true bound lies there too."""
        return "below" if self.problem.minimise else "above"

    @property
    def worse_side(self) -> str:
        return "above" if self.problem.minimise else "below"

    @property
    def better(self) -> str:
        """As in "no solver found more"."""
        return "less" if self.problem.minimise else "more"

    @property
    def tightest(self) -> str:
        """Of several bounds."""
        return "highest" if self.problem.minimise else "lowest"

    def difference(self, better: str, worse: str) -> str:
        """The subtraction whose result is positive."""
        return f"({worse} - {better})" if self.problem.minimise else f"({better} - {worse})"

    def part_name(self, part: int) -> str:
        """The heading of a part, which counts from 0."""
        role = (", chosen", ", not chosen")[part] if self.problem.covers else ""
        return f"{self.part.capitalize()} {part + 1}{role}"

    @property
    def _has_halves(self) -> bool:
        return self.problem == Problem(minimise=self.problem.minimise, pins=self.problem.pins)
