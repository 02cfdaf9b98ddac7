"""A picture of the parts and the sums."""

import warnings
from collections.abc import Callable
from pathlib import Path
from textwrap import wrap

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mmbp.answer.plot.graph import draw_columns, draw_ring
from mmbp.answer.plot.matrix import draw_matrix
from mmbp.answer.plot.shades import BOTTLENECK, PLAIN, counts
from mmbp.answer.result import Result
from mmbp.answer.text import describe_gap, part_numbers
from mmbp.display.canvas import label
from mmbp.display.words import Words
from mmbp.problem.arrays import Ints
from mmbp.problem.definition import BISECTION
from mmbp.problem.instance import Instance

_MOST_VERTICES = 60  # that are drawn one by one
_MOST_CRITERIA = 30  # that are all named
_ROW_HEIGHT, _SQUARE_HEIGHT = 0.22, 8.0  # inches
_TITLE_WIDTH = 80  # characters


def save_plot(instance: Instance, result: Result, path: Path) -> None:
    """Draw a result that has an answer, in the format of the path's ending."""
    with (
        style.context(["default", {"text.parse_math": False, "svg.fonttype": "none"}]),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        _draw(instance, result).savefig(path, dpi=150)


def _draw(instance: Instance, result: Result) -> Figure:
    problem, number_of = instance.problem, part_numbers(result)
    part_of = np.array([number_of[name] - 1 for name in instance.labels])
    draw_parts, height = _layout(instance, part_of)
    height = max(4.8, height, 1.5 + _ROW_HEIGHT * min(result.k, _MOST_CRITERIA))
    figure = Figure((11, height), layout="constrained")
    parts, sums = figure.subplots(1, 2, width_ratios=(3, 2) if problem.parts == 2 else (5, 2))
    draw_parts(parts, instance, part_of, _ranks(part_of))
    counted = np.count_nonzero(counts(problem, *part_of[instance.edges.T]))
    how = "touch the chosen vertices" if problem.covers else f"join the {Words(problem).parts}"
    parts.set_title(f"{counted} of {instance.m} edges {how} (blue)", fontsize="medium")
    _draw_sums(sums, result)
    value, bound, _ = result.exact
    verdict = "proven optimal" if result.status == "optimal" else f"gap {describe_gap(value, bound)}"
    asked = [] if problem == BISECTION else wrap(f"Problem: {problem.describe(mark_pins=False)}", _TITLE_WIDTH)
    figure.suptitle("\n".join([f"{label(result.instance)}: value {value:f}, {verdict}", *asked]))
    return figure


def _layout(instance: Instance, part_of: Ints) -> tuple[Callable[[Axes, Instance, Ints, Ints], None], float]:
    """The drawing that suits the parts, and the height in inches that it needs."""
    many_parts = instance.problem.parts > 2
    if instance.n > _MOST_VERTICES:
        return draw_matrix, _SQUARE_HEIGHT if many_parts else 0
    if many_parts:
        return draw_ring, _SQUARE_HEIGHT
    return draw_columns, 1.5 + _ROW_HEIGHT * np.bincount(part_of).max()


def _ranks(part_of: Ints) -> Ints:
    """The place of each vertex in its part, from 0."""
    rank = np.empty_like(part_of)
    for part, size in enumerate(np.bincount(part_of)):
        rank[part_of == part] = np.arange(size)
    return rank


def _draw_sums(axes: Axes, result: Result) -> None:
    shades = [BOTTLENECK if total == result.exact.value else PLAIN for total in result.exact.sums or ()]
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
        axes.set_xlabel(f"dashed: the {'lower bound' if result.minimise else 'bound'}, {result.exact.bound:f}")
