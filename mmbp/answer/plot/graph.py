"""A small graph, vertex by vertex: two parts as columns, more as arcs of a ring."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Wedge

from mmbp.answer.plot.shades import COUNTED, PINNED, PLAIN, counts
from mmbp.display.canvas import label
from mmbp.display.words import Words
from mmbp.problem.arrays import Floats, Ints
from mmbp.problem.instance import Instance

# The vertices of a ring lie at radius 1. Around them runs a band with the parts' numbers, and then come the names.
_BAND_START, _BAND_END, _NAMES_START = 1.06, 1.2, 1.24
_GAP_BETWEEN_ARCS = 0.4  # in the widths of a vertex


def draw_columns(axes: Axes, instance: Instance, part_of: Ints, rank: Ints) -> None:
    """Edges within a part bend inwards, clear of the names. `rank` is a vertex's place in its part."""
    points = np.column_stack([part_of, rank]).astype(float)
    start, end = points[instance.edges[:, 0]], points[instance.edges[:, 1]]
    inwards = np.where(start[:, 0] == end[:, 0], 1 - 2 * start[:, 0], 0)
    pulls = (start + end) / 2
    pulls[:, 0] += inwards * (0.1 + np.abs(end - start)[:, 1] / instance.n)
    _draw_graph(axes, instance, part_of, points, pulls)
    for name, (column, row) in zip(instance.labels, points, strict=True):
        shift, align = (8, "left") if column else (-8, "right")
        axes.annotate(label(str(name)), (column, row), (shift, 0), textcoords="offset points", ha=align, va="center")
    axes.set(xlim=(-0.08, 1.08), ylim=(rank.max() + 0.5, -0.5), frame_on=False, yticks=[])
    words = Words(instance.problem)
    headings = [words.part_name(part) + ("" if part in part_of else " (empty)") for part in (0, 1)]
    axes.set_xticks((0, 1), headings, fontweight="bold")
    axes.tick_params(length=0)


def draw_ring(axes: Axes, instance: Instance, part_of: Ints, rank: Ints) -> None:
    """The parts follow each other clockwise from the top. An empty one keeps the room of one vertex."""
    widths = np.maximum(np.bincount(part_of, minlength=instance.problem.parts), 1)
    ends = np.cumsum(widths + _GAP_BETWEEN_ARCS)
    degrees_a_vertex = 360 / ends[-1]
    arc_starts = 90 - degrees_a_vertex * (ends - widths - _GAP_BETWEEN_ARCS / 2)
    angles = arc_starts[part_of] - degrees_a_vertex * (rank + 0.5)
    points = np.array([_point(angle, 1) for angle in angles])
    middles = points[instance.edges].mean(axis=1)
    _draw_graph(axes, instance, part_of, points, pulls=0.6 * middles)
    for part, (start, span) in enumerate(zip(arc_starts, degrees_a_vertex * widths, strict=True)):
        axes.add_patch(Wedge((0, 0), _BAND_END, start - span, start, width=_BAND_END - _BAND_START, color="#e6e6e6"))
        middle = _point(start - span / 2, (_BAND_START + _BAND_END) / 2)
        axes.text(*middle, str(part + 1), ha="center", va="center_baseline", fontweight="bold", fontsize="small")
    names = [label(str(name)) for name in instance.labels]
    for name, angle in zip(names, angles, strict=True):
        upright, align = (angle, "left") if angle > -90 else (angle + 180, "right")
        axes.text(*_point(angle, _NAMES_START), name, rotation=upright, rotation_mode="anchor", ha=align, va="center")
    reach = _NAMES_START + 0.06 * max(map(len, names))
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal", frame_on=False, xticks=[], yticks=[])
    axes.set_xlabel("; ".join(filter(None, ["each grey arc is a part", axes.get_xlabel()])))


def _point(degrees: float, radius: float) -> tuple[float, float]:
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def _draw_graph(axes: Axes, instance: Instance, part_of: Ints, points: Floats, pulls: Floats) -> None:
    """Each edge is a curve that leans towards its point in `pulls`."""
    start, end = points[instance.edges[:, 0]], points[instance.edges[:, 1]]
    along = np.linspace(0, 1, 25)[:, None]
    curves = (1 - along) ** 2 * start[:, None] + 2 * along * (1 - along) * pulls[:, None] + along**2 * end[:, None]
    counted = counts(instance.problem, *part_of[instance.edges.T])
    opacity = min(0.8, max(0.25, 40 / max(instance.m, 1)))
    for chosen, shade in ((~counted, PLAIN), (counted, COUNTED)):
        axes.add_collection(LineCollection(list(curves[chosen]), colors=shade, linewidths=1, alpha=opacity))
    axes.scatter(points[:, 0], points[:, 1], color="black", s=24, zorder=3)
    if pinned := [vertex for vertex, _ in instance.problem.pins]:
        axes.scatter(points[pinned, 0], points[pinned, 1], color=PINNED, marker="s", s=70, zorder=4)
        axes.set_xlabel("a green square is a pinned vertex")
