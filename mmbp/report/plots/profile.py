import numpy as np
from matplotlib.figure import Figure

from mmbp.display import canvas
from mmbp.report.results import Results
from mmbp.runner.measures import TIME_RESOLUTION, is_proof

CAPTION = (
    "Performance profile (Dolan and Moré): the share of all cells that a solver proves within a factor of "
    "the fastest solver's time. Its height at the right is the share that it proves at all."
)


def time_ratios(results: Results) -> dict[str, list[float]]:
    """For each solver, in rising order, its time over the fastest on each cell that it proved."""
    ratios: dict[str, list[float]] = {solver: [] for solver in results.solvers}
    for cell in results.cells:
        times = {name: max(run.t_tot, TIME_RESOLUTION) for name, run in cell.entries.items() if is_proof(run)}
        for solver, time in times.items():
            ratios[solver].append(time / min(times.values()))
    return {solver: sorted(factors) for solver, factors in ratios.items()}


def draw(results: Results) -> Figure:
    ratios = time_ratios(results)
    if not any(ratios.values()):
        return canvas.notice("No cell was proved, so there is no performance profile.")
    end = 2 * max(factors[-1] for factors in ratios.values() if factors)
    figure = canvas.figure(3.6)
    axes = figure.add_subplot(xscale="log", xlim=(1, end), ylim=(-2, 102))
    for position, factors in enumerate(ratios.values()):
        steps = np.unique([1, *factors, end])
        shares = 100 * np.searchsorted(factors, steps, side="right") / len(results.cells)
        (line,) = axes.step(steps, shares, where="post", color=canvas.colour(position), clip_on=False)
        line.set(marker=canvas.marker(position), markevery=[0, -1], markersize=5)
    axes.set(xlabel="time, as a multiple of the fastest solver's", ylabel="cells proved (%)")
    canvas.plain_log_ticks(axes.xaxis)
    canvas.solver_legend(figure, results.solvers)
    return figure
