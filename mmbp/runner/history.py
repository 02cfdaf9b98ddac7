"""Keeping a run's history short."""

from mmbp.runner.record import Step

MOST_STEPS = 48


def thin(history: list[Step], most: int = MOST_STEPS) -> list[Step]:
    """At most `most` steps: those at which the first and the best value and bound came, and the ones that
    stood longest on a logarithmic time axis."""
    if len(history) <= most:
        return history
    kept = {len(history) - 1}
    for series in ([step.value for step in history], [step.bound for step in history]):
        first = next((number for number in series if number is not None), None)
        kept |= {series.index(first), series.index(series[-1])}
    others = sorted(set(range(len(history))) - kept, key=lambda at: history[at].t / (history[at + 1].t + 1e-6))
    return [history[at] for at in sorted(kept.union(others[: most - len(kept)]))]


def without_bounds(history: list[Step]) -> list[Step]:
    """The improvements of the value alone."""
    before = [None, *(step.value for step in history)]
    return [Step(step.t, step.value, None) for at, step in enumerate(history) if step.value != before[at]]
