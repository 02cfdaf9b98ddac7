"""Does a measure of difficulty grow with k, and faster on dense graphs?"""

import math
from statistics import linear_regression, median
from typing import NamedTuple

from scipy import stats

SIGNIFICANCE = 0.05
# With fewer graphs, a two-sided sign test cannot reach that level.
FEWEST_GRAPHS = 6


class Series(NamedTuple):
    """A positive measure at two or more k of one graph."""

    degree: float
    by_k: dict[int, float]

    @property
    def growth(self) -> float:
        """The factor for each doubling of k, from a straight line on logarithmic axes."""
        line = linear_regression([math.log2(k) for k in self.by_k], [math.log2(y) for y in self.by_k.values()])
        # Rounding keeps the noise of a constant series from counting as a trend.
        return round(math.exp2(line.slope), 9)


class Finding(NamedTuple):
    statistic: float | None
    p: float | None
    verdict: str


def growth_with_k(series: list[Series]) -> Finding:
    """The median growth, and a sign test of graphs that get harder against graphs that get easier."""
    growths = [one.growth for one in series]
    harder, changed = sum(growth > 1 for growth in growths), sum(growth != 1 for growth in growths)
    p = float(stats.binomtest(harder, changed).pvalue) if changed else None
    return Finding(median(growths), p, _verdict(len(series), p, 2 * harder > changed))


def growth_with_density(series: list[Series]) -> Finding:
    """Kendall's rank correlation between a graph's average degree and its growth."""
    degrees, growths = [one.degree for one in series], [one.growth for one in series]
    if len(series) < 3 or len(set(degrees)) == 1 or len(set(growths)) == 1:
        return Finding(None, None, _verdict(len(series), None, False))
    tau, p = map(float, stats.kendalltau(degrees, growths))
    return Finding(tau, p, _verdict(len(series), p, tau > 0))


def _verdict(graphs: int, p: float | None, agrees: bool) -> str:
    if graphs < FEWEST_GRAPHS:
        return "too few graphs"
    if p is None or p >= SIGNIFICANCE:
        return "not shown"
    return "yes" if agrees else "no, the reverse"
