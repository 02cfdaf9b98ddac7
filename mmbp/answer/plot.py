"""A picture of the halves and the sums."""

import warnings
from pathlib import Path

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mmbp.answer.result import Result
from mmbp.answer.text import describe_gap
from mmbp.display.canvas import colour, label
from mmbp.problem.arrays import Ints, Side
from mmbp.problem.instance import Instance

_CUT, _BOTTLENECK, _PLAIN = colour(0), colour(1), "#a6a6a6"
_MOST_VERTICES = 60  # that are drawn one by one
_MOST_CRITERIA = 30  # that are all named
_BINS_A_HALF = 20


def save_plot(instance: Instance, result: Result, path: Path) -> None:
    """Draw a result that has a bisection, in the format of the path's ending."""
    with (
        style.context(["default", {"text.parse_math": False, "svg.fonttype": "none"}]),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        _draw(instance, result).savefig(path, dpi=150)


def _draw(instance: Instance, result: Result) -> Figure:
    first = set(result.side or ())
    side = np.array([name in first for name in instance.labels])
    rank = np.where(side, np.cumsum(side), np.cumsum(~side)) - 1
    small = instance.n <= _MOST_VERTICES
    rows = max(len(first) if small else 0, min(result.k, _MOST_CRITERIA))
    figure = Figure((11, max(4.8, 1.5 + 0.22 * rows)), layout="constrained")
    halves, sums = figure.subplots(1, 2, width_ratios=(3, 2))
    (_draw_graph if small else _draw_density)(halves, instance, side, rank)
    crossing = np.count_nonzero(side[instance.edges[:, 0]] != side[instance.edges[:, 1]])
    halves.set_title(f"{crossing} of {instance.m} edges join the halves (blue)", fontsize="medium")
    _draw_sums(sums, result)
    value, bound, _ = result.exact
    verdict = "proven optimal" if result.status == "optimal" else f"gap {describe_gap(value, bound)}"
    figure.suptitle(f"{label(result.instance)}: value {value:f}, {verdict}")
    return figure


def _draw_graph(axes: Axes, instance: Instance, side: Side, rank: Ints) -> None:
    """A column a half. Edges within a half bend inwards, clear of the names."""
    points = np.column_stack([~side, rank]).astype(float)
    start, end = points[instance.edges[:, 0]], points[instance.edges[:, 1]]
    cut = start[:, 0] == 1 - end[:, 0]
    along = np.linspace(0, 1, 25)[:, None]
    curves = start[:, None] + along * (end - start)[:, None]
    reach = np.where(cut, 0, 1 - 2 * start[:, 0]) * (0.1 + np.abs(end - start)[:, 1] / instance.n)
    curves[:, :, 0] += reach[:, None] * (2 * along * (1 - along)).T
    opacity = min(0.8, max(0.25, 40 / max(instance.m, 1)))
    for chosen, shade in ((~cut, _PLAIN), (cut, _CUT)):
        axes.add_collection(LineCollection(list(curves[chosen]), colors=shade, linewidths=1, alpha=opacity))
    axes.scatter(~side, rank, color="black", s=24, zorder=3)
    for name, (column, row) in zip(instance.labels, points, strict=True):
        shift, align = (8, "left") if column else (-8, "right")
        axes.annotate(label(str(name)), (column, row), (shift, 0), textcoords="offset points", ha=align, va="center")
    axes.set(xlim=(-0.08, 1.08), ylim=(rank.max() + 0.5, -0.5), frame_on=False, yticks=[])
    axes.set_xticks((0, 1), ("Half 1", "Half 2"), fontweight="bold")
    axes.tick_params(length=0)


def _draw_density(axes: Axes, instance: Instance, side: Side, rank: Ints) -> None:
    """The adjacency matrix with the vertices sorted by half, in bins, so that any size can be read."""
    size = 2 * _BINS_A_HALF
    bins = np.where(side, 0, _BINS_A_HALF) + rank * _BINS_A_HALF // np.where(side, side.sum(), (~side).sum())
    counts = np.bincount(bins[instance.edges] @ (size, 1), minlength=size**2).reshape(size, size)
    members = np.bincount(bins)
    density = (counts + counts.T) / np.maximum(np.outer(members, members) - np.diag(members), 1)
    in_first = np.arange(size) < _BINS_A_HALF
    cut = in_first[:, None] != in_first
    for hidden, shade in ((cut, "#404040"), (~cut, _CUT)):
        shades = LinearSegmentedColormap.from_list("edges", ["white", shade])
        image = np.where(hidden, np.nan, density)
        axes.imshow(image, shades, vmin=0, vmax=density.max() or 1, extent=(0, 2, 2, 0), interpolation="nearest")
    names = (f"Half 1 ({side.sum()})", f"Half 2 ({(~side).sum()})")
    axes.set_xticks((0.5, 1.5), names)
    axes.set_yticks((0.5, 1.5), names, rotation=90, va="center")
    axes.set_xlabel("adjacency matrix; darker is denser")
    axes.tick_params(length=0)


def _draw_sums(axes: Axes, result: Result) -> None:
    shades = [_BOTTLENECK if total == result.exact.value else _PLAIN for total in result.exact.sums or ()]
    axes.barh(range(result.k), result.sums or (), color=shades)
    named = range(0, result.k, -(-result.k // _MOST_CRITERIA))
    axes.set_yticks(named, [label(result.criteria[position]) for position in named])
    spare = max(0.6, 3 - result.k / 2)  # keeps a few bars slim
    axes.set_ylim(result.k - 1 + spare, -spare)
    axes.set_title(f"Sums; the bottleneck is {label(result.bottleneck or '')}", fontsize="medium")
    axes.xaxis.set_major_locator(MaxNLocator(5))
    axes.spines[["top", "right"]].set_visible(False)
    if result.bound is not None:
        axes.axvline(result.bound, color="black", linestyle="--", linewidth=1)
        axes.set_xlabel(f"dashed: the bound, {result.exact.bound:f}")
