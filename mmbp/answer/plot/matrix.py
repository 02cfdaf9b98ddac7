"""A large graph as its adjacency matrix, with the vertices sorted by part and binned, so that any size can be read."""

from collections import Counter

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap

from mmbp.answer.plot.shades import COUNTED, PLAIN, counts
from mmbp.display.words import Words
from mmbp.problem.arrays import Floats, Ints
from mmbp.problem.instance import Instance

_PIXELS = 40  # along a side, shared equally among the parts
_LONGEST_LINE = 20  # characters of a name beside half a side
_MANY_PARTS = 20  # above which their names need smaller type


def draw_matrix(axes: Axes, instance: Instance, part_of: Ints, rank: Ints) -> None:
    """Every part is as wide as the others, so that a small or empty one shows too."""
    parts = instance.problem.parts
    sizes = np.bincount(part_of, minlength=parts)
    pixels_a_part = max(1, _PIXELS // parts)
    density = _density(instance, part_of, rank, sizes, pixels_a_part)
    part_at = np.arange(parts).repeat(pixels_a_part)
    counted = counts(instance.problem, part_at[:, None], part_at)
    for hidden, shade in ((counted, "#404040"), (~counted, COUNTED)):
        shades = LinearSegmentedColormap.from_list("edges", ["white", shade])
        image, extent = np.where(hidden, np.nan, density), (0, parts, parts, 0)
        axes.imshow(image, shades, vmin=0, vmax=density.max() or 1, extent=extent, interpolation="nearest")
    middles, names = np.arange(parts) + 0.5, _part_names(instance, sizes)
    if parts == 2:
        names = [name.replace(" (", "\n(") if len(name) > _LONGEST_LINE else name for name in names]
        axes.set_xticks(middles, names)
        axes.set_yticks(middles, names, rotation=90, va="center", multialignment="center")
    else:
        axes.set_xticks(middles, [str(part + 1) for part in range(parts)], rotation=90 if parts > _MANY_PARTS else 0)
        axes.set_yticks(middles, names)
        axes.tick_params(labelsize="x-small" if parts > _MANY_PARTS else "medium")
        for draw_borders in (axes.hlines, axes.vlines):
            draw_borders(range(1, parts), 0, parts, color=PLAIN, linewidth=0.5)
    axes.set_xlabel("adjacency matrix; darker is denser")
    axes.tick_params(length=0)


def _density(instance: Instance, part_of: Ints, rank: Ints, sizes: Ints, pixels_a_part: int) -> Floats:
    """For each pixel, the share of its pairs of vertices that an edge joins."""
    side = len(sizes) * pixels_a_part
    # A part with fewer vertices than pixels has a bin a vertex, and each bin spreads over several pixels.
    bins_in = np.clip(sizes, 1, pixels_a_part)
    bin_of = part_of * pixels_a_part + rank * bins_in[part_of] // sizes[part_of]
    edges = np.bincount(bin_of[instance.edges] @ (side, 1), minlength=side**2).reshape(side, side)
    members = np.bincount(bin_of, minlength=side)
    density = (edges + edges.T) / np.maximum(np.outer(members, members) - np.diag(members), 1)
    part_at, place = np.divmod(np.arange(side), pixels_a_part)
    bin_at = part_at * pixels_a_part + place * bins_in[part_at] // pixels_a_part
    by_pixel: Floats = density[np.ix_(bin_at, bin_at)]
    return by_pixel


def _part_names(instance: Instance, sizes: Ints) -> list[str]:
    words, pinned = Words(instance.problem), Counter(part for _, part in instance.problem.pins)
    notes = [f"{size}, {pinned[part]} pinned" if pinned[part] else size or "empty" for part, size in enumerate(sizes)]
    return [f"{words.part_name(part)} ({note})" for part, note in enumerate(notes)]
