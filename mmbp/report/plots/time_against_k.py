import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from mmbp.display import canvas
from mmbp.report.results import Graph, Results
from mmbp.runner.measures import TIME_RESOLUTION, charged_time, is_proof
from mmbp.runner.record import Record

CAPTION = (
    "Time to a proof against k: a line for each graph that the solver proves at some k, coloured by density. "
    "A cross is a run that ended without a proof, drawn at its time limit."
)
_MOST_TICKS = 8
# With more graphs the lines merge, and a picture is far smaller than their vectors.
_MOST_VECTOR_GRAPHS = 60


def draw(results: Results) -> Figure:
    proved = {
        solver: {graph: runs for graph, runs in results.runs_of(solver).items() if any(map(is_proof, runs))}
        for solver in results.solvers
    }
    proved = {solver: graphs for solver, graphs in proved.items() if graphs}
    if not proved:
        return canvas.notice("No cell was proved, so there are no times to set against k.")
    degrees = [_degree(graph) for graphs in proved.values() for graph in graphs]
    colours = ScalarMappable(LogNorm(min(degrees), max(*degrees, 3 * min(degrees)) * 1.2), "viridis")
    times = [_point(run)[1] for graphs in proved.values() for runs in graphs.values() for run in runs]
    limits = {"xlim": (results.ks[0] / 1.2, results.ks[-1] * 1.2), "ylim": (min(times) / 2, max(times) * 2)}
    figure, panels = canvas.panels(len(proved), shared=True)
    for axes, (solver, graphs) in zip(panels, proved.items(), strict=True):
        axes.set(xscale="log", yscale="log", title=canvas.label(solver), xlabel="k", **limits)
        _draw_lines(axes, graphs, colours)
    ticks = results.ks[:: -(-len(results.ks) // _MOST_TICKS)]
    panels[0].set_xticks(ticks, list(map(str, ticks)))
    panels[0].set_xticks([], minor=True)
    canvas.plain_log_ticks(panels[0].yaxis)
    figure.supylabel("t_tot (s)", fontsize="medium")
    canvas.colour_bar(figure, colours, "average degree")
    return figure


def _degree(graph: Graph) -> float:
    return max(graph.degree, 1)


def _point(run: Record) -> tuple[float, float]:
    return run.k, max(charged_time(run), TIME_RESOLUTION)


def _draw_lines(axes: Axes, graphs: dict[Graph, list[Record]], colours: ScalarMappable) -> None:
    shades = colours.to_rgba(np.array(list(map(_degree, graphs))))
    crowded = len(graphs) > _MOST_VECTOR_GRAPHS
    lines = [list(map(_point, runs)) for runs in graphs.values()]
    axes.add_collection(LineCollection(lines, colors=shades, linewidths=1, rasterized=crowded))
    for proof, marker, size in ((True, "o", 6), (False, "x", 18)):
        shaded = zip(graphs.values(), shades, strict=True)
        points = [(*_point(run), shade) for runs, shade in shaded for run in runs if is_proof(run) == proof]
        if points:
            ks, times, point_shades = zip(*points, strict=True)
            axes.scatter(ks, times, size, np.array(point_shades), marker=marker, linewidths=0.9, rasterized=crowded)
