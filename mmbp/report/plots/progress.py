import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mmbp.display import canvas
from mmbp.report.results import Cell, Results
from mmbp.runner.measures import TIME_RESOLUTION, trusted_bound
from mmbp.runner.record import Record

CAPTION = (
    "Value (solid) and bound (dashed) over time, at the largest k of up to six graphs: the open ones, spread "
    "over the sizes, and then the largest proved ones. Figures far from the best value are cut off."
)
_PANELS = 6


def draw(results: Results) -> Figure:
    cells = _chosen_cells(results)
    if not cells:
        return canvas.notice(f"No run found {results.words.an_answer}, so there is no progress to show.")
    figure, panels = canvas.panels(len(cells))
    for axes, cell in zip(panels, cells, strict=True):
        axes.set(xscale="log", title=f"{canvas.label(cell.graph.label)}, k = {cell.k}", xlabel="time (s)")
        for solver, run in cell.entries.items():
            _draw_run(axes, run, results.solvers.index(solver))
        axes.set_ylim(_window(cell))
        start, end = axes.get_xlim()
        axes.set_xlim(min(start, end / 10), end)
        axes.ticklabel_format(axis="y", useOffset=False, scilimits=(-4, 9))
        canvas.plain_log_ticks(axes.xaxis)
    figure.supylabel("value and bound", fontsize="medium")
    canvas.solver_legend(figure, results.solvers)
    return figure


def _chosen_cells(results: Results) -> list[Cell]:
    last = {cell.graph: cell for cell in results.cells if cell.value is not None}.values()
    chosen = [cell for cell in last if not cell.proved]
    if len(chosen) > _PANELS:
        return [chosen[at] for at in np.linspace(0, len(chosen) - 1, _PANELS, dtype=int)]
    return (chosen + [cell for cell in reversed(last) if cell.proved])[:_PANELS]


def _draw_run(axes: Axes, run: Record, position: int) -> None:
    values = [(step.t, step.value) for step in run.history] + [(run.t_tot, run.value)]
    bounds = [(step.t, step.bound) for step in run.history] + [(run.t_tot, run.bound)]
    for points, style, fill in ((values, "-", "full"), (bounds, "--", "none")):
        if known := [(max(t, TIME_RESOLUTION), float(y)) for t, y in points if y is not None]:
            (line,) = axes.step(*np.transpose(known), where="post", color=canvas.colour(position), ls=style)
            line.set(marker=canvas.marker(position), markevery=[-1], markersize=5, fillstyle=fill)


def _window(cell: Cell) -> tuple[float, float]:
    """The best value and bound, and the other final figures within 50 % of that value."""
    best = float(cell.value or 0)
    scale = abs(best) or 1.0
    finals = (number for run in cell.entries.values() for number in (run.value, trusted_bound(run)))
    near = [float(number) for number in finals if number is not None and abs(float(number) - best) <= scale / 2]
    shown = [best, best if cell.bound is None else float(cell.bound), *near]
    low, high = min(shown), max(shown)
    margin = max(0.15 * (high - low), 0.05 * scale)
    return low - margin, high + margin
