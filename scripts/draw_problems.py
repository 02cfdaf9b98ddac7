#!/usr/bin/env python
"""Draws docs/problems.svg: the best answer to each kind of problem on examples/six.csv."""

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

import mmbp

ROOT = Path(__file__).parents[1]
PLACES = {"A": (0, 2), "B": (1.2, 2.6), "C": (0.2, 0.7), "D": (2.6, 2.1), "E": (1.5, 0.9), "F": (2.8, 0.6)}
PART_LOOKS = [("#9ecae1", "o"), ("#fdd0a2", "s"), ("#c7e9c0", "D")]
PROBLEMS: dict[str, dict[str, Any]] = {
    "bisection": {},
    "--problem cut": {"problem": "cut"},
    "--minimise": {"minimise": True},
    "--parts 3": {"parts": 3},
    "--problem cover --choose 2": {"problem": "cover", "choose": 2},
    "--sizes 1,5": {"sizes": [1, 5]},
}


def draw(axes: Axes, graph: mmbp.Instance, title: str, result: mmbp.Result) -> None:
    assert result.parts and result.sums
    part_of = {str(vertex): number for number, part in enumerate(result.parts) for vertex in part}
    for ends, weights in zip(graph.edges, graph.weights, strict=True):
        names = [str(graph.labels[end]) for end in ends]
        parts = {part_of[name] for name in names}
        counts = 0 in parts if result.problem == "cover" else len(parts) > 1
        places, colour = np.array([PLACES[name] for name in names]), "black" if counts else "#aaaaaa"
        axes.plot(*places.T, color=colour, linewidth=2 if counts else 1, linestyle="-" if counts else ":")
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        x, y = places.mean(axis=0)
        axes.text(x, y, ", ".join(map(str, weights)), color=colour, size=8, ha="center", va="center", bbox=box)
    for name, (x, y) in PLACES.items():
        colour, marker = PART_LOOKS[part_of[name]]
        axes.plot(x, y, marker, color=colour, markeredgecolor="black", markersize=15)
        axes.text(x, y, name, size=9, ha="center", va="center_baseline")
    first, second = result.sums
    axes.set_title(f"{title}\nsums {first:g} and {second:g}, value {result.value:g}", size=9)
    axes.margins(0.12)
    axes.set_axis_off()


def main() -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "mmbp"})
    graph = mmbp.read(ROOT / "examples" / "six.csv")
    figure, panels = plt.subplots(2, 3, figsize=(7.5, 4.6), layout="constrained")
    for axes, (title, keywords) in zip(panels.flat, PROBLEMS.items(), strict=True):
        draw(axes, graph, title, mmbp.solve(graph, **keywords))
    figure.savefig(ROOT / "docs" / "problems.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
