"""What the plots share: one width, one colour a solver, and labels that are plain text."""

from collections.abc import Sequence
from textwrap import wrap

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from mmbp.display.escape import for_terminal

_WIDTH = 6.4
_PANEL_HEIGHT = 2.2
_LONGEST_LABEL = 28
_LONGEST_LINE = 60
# Okabe and Ito's colours, which readers with any colour vision can tell apart, and then further ones.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#7f3c8d", "#8c8c8c")
_MARKERS = "osD^v"


def figure(height: float) -> Figure:
    return Figure((_WIDTH, height), layout="constrained")


def panels(count: int, *, shared: bool = False) -> tuple[Figure, list[Axes]]:
    """`count` panels, two abreast."""
    columns, rows = min(count, 2), -(-count // 2)
    canvas = figure(_PANEL_HEIGHT * rows + 0.9)
    axes: list[Axes] = []
    for position in range(1, count + 1):
        like = axes[0] if shared and axes else None
        axes.append(canvas.add_subplot(rows, columns, position, sharex=like, sharey=like))
    return canvas, axes


def notice(text: str) -> Figure:
    """Stands in for a plot that has no data."""
    canvas = figure(0.8)
    canvas.text(0.5, 0.5, text, ha="center", va="center")
    return canvas


def label(name: str) -> str:
    text, half = for_terminal(name), _LONGEST_LABEL // 2
    return text if len(text) <= _LONGEST_LABEL else f"{text[: half - 1]}…{text[-half:]}"


def colour(position: int) -> str:
    return _COLOURS[position % len(_COLOURS)]


def marker(position: int) -> str:
    return _MARKERS[position % len(_MARKERS)]


def solver_legend(canvas: Figure, solvers: Sequence[str]) -> None:
    """Put a legend on top, and make room for it."""
    labels = list(map(label, solvers))
    columns = max(1, min(len(labels), 70 // (max(map(len, labels)) + 7)))
    lines = [Line2D([], [], color=colour(at), marker=marker(at)) for at in range(len(labels))]
    canvas.legend(lines, labels, loc="outside upper center", ncols=columns, frameon=False)
    canvas.set_figheight(canvas.get_figheight() + 0.22 * -(-len(labels) // columns))


def footer(canvas: Figure, text: str) -> None:
    """Put a line of any length at the bottom, and make room for it."""
    lines = wrap(for_terminal(text), _LONGEST_LINE)
    canvas.supxlabel("\n".join(lines), fontsize="medium")
    canvas.set_figheight(canvas.get_figheight() + 0.22 * len(lines))


def colour_bar(canvas: Figure, colours: ScalarMappable, title: str) -> None:
    """Put a logarithmic scale on top."""
    pad = 0.2 / canvas.get_figheight()
    bar = canvas.colorbar(colours, ax=canvas.axes, label=title, location="top", shrink=0.6, aspect=30, pad=pad)
    plain_log_ticks(bar.ax.xaxis)


def plain_log_ticks(axis: Axis) -> None:
    """Matplotlib's own labels need mathtext, which is off so that names stay as they are."""
    low, high = axis.get_view_interval()
    axis.set_major_locator(LogLocator(subs=(1,) if high > 30 * low else (1, 2, 5), numticks=7))
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(NullFormatter())
