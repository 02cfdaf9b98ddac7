import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from mmbp.display import canvas
from mmbp.report.results import Cell, Results

CAPTION = (
    "Proofs and gaps. Blue (opt): proved optimal. Otherwise the gap in per cent between the best value and "
    "the best bound of any solver; grey: no gap is known; white: not run."
)
_PROVED, _NO_GAP = (0.62, 0.79, 0.91, 1), (0.85, 0.85, 0.85, 1)
_SMALLEST_GAP, _LARGEST_GAP = 0.1, 100
_DARK_FROM = 0.15
# A larger map has no room for text in its cells, or for every label.
_MOST_ROWS, _MOST_COLUMNS = 50, 12


def draw(results: Results) -> Figure:
    graphs, ks = list(results.graphs), results.ks
    figure = canvas.figure(1.5 + 0.2 * min(len(graphs), _MOST_ROWS))
    axes = figure.add_subplot(xlabel="k")
    colours = ScalarMappable(LogNorm(_SMALLEST_GAP, _LARGEST_GAP), "YlOrRd")
    shades = colours.to_rgba(np.clip([100 * (cell.gap or 0) for cell in results.cells], _SMALLEST_GAP, _LARGEST_GAP))
    has_room = len(graphs) <= _MOST_ROWS and len(ks) <= _MOST_COLUMNS
    pixels = np.ones((len(graphs), len(ks), 4))
    row_of = {graph: row for row, graph in enumerate(graphs)}
    for cell, shade in zip(results.cells, shades, strict=True):
        row, column = row_of[cell.graph], ks.index(cell.k)
        pixels[row, column] = _PROVED if cell.proved else _NO_GAP if cell.gap is None else shade
        if has_room:
            ink = "white" if (cell.gap or 0) > _DARK_FROM else "black"
            axes.text(column, row, _text(cell), ha="center", va="center", fontsize="small", color=ink)
    axes.pcolormesh(
        np.arange(len(ks) + 1) - 0.5,
        np.arange(len(graphs) + 1) - 0.5,
        pixels,
        edgecolors="white" if has_room else "none",
        linewidth=0.5,
        rasterized=not has_room,
    )
    rows = range(0, len(graphs), -(-len(graphs) // _MOST_ROWS))
    columns = range(0, len(ks), -(-len(ks) // _MOST_COLUMNS))
    axes.set_yticks(rows, [canvas.label(graphs[row].label) for row in rows])
    axes.set_xticks(columns, [str(ks[column]) for column in columns])
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.grid(False)
    axes.invert_yaxis()
    canvas.colour_bar(figure, colours, "gap (%)")
    return figure


def _text(cell: Cell) -> str:
    if cell.proved:
        return "opt"
    if cell.gap is None:
        return "-"
    return ">999" if cell.gap > 9.99 else f"{100 * cell.gap:.{0 if cell.gap >= 0.1 else 2}f}"
