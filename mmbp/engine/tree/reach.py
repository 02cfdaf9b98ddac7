"""How wide a gap a listing closes within its budget. It is learnt as the tree goes, and bears on speed alone."""

_FIRST = 1.0  # in spreads
_LARGEST_BUDGET = 50_000_000  # steps, which take about a second


def raised_budget(budget: int) -> int:
    return min(2 * budget, _LARGEST_BUDGET)


class Reach:
    def __init__(self) -> None:
        self._gap = _FIRST
        self._refused, self._patience = 0, 1

    @property
    def easy_gap(self) -> float:
        """A gap that is likely to take a small part of the budget."""
        return 0.7 * self._gap

    def is_worth_trying(self, gap: float) -> bool:
        """A wider gap is tried too, ever more rarely while that fails, since the reach may be far too short."""
        self._refused += gap > self._gap
        return gap <= self._gap or self._refused > self._patience

    def learn(self, gap: float, *, finished: bool) -> None:
        if gap <= self._gap:
            self._gap = 1.03 * self._gap if finished else 0.85 * gap
        else:
            self._gap = gap if finished else self._gap
            self._refused, self._patience = 0, 1 if finished else 4 * self._patience
