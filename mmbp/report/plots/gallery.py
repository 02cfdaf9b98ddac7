"""All the plots as SVG or PDF. The same results give the same bytes."""

import io
import re
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path

from matplotlib import style

from mmbp.display.canvas import footer
from mmbp.formats.saving import replacing
from mmbp.report.naming import name_for, problem_labels
from mmbp.report.plots import profile, progress, proof_map, time_against_k
from mmbp.report.results import Results, by_problem
from mmbp.runner.record import Record

_MAP = {"proofs-and-gaps": proof_map}
_TIMED = {"time-against-k": time_against_k, "performance-profile": profile, "value-and-bound": progress}
_STYLE = {
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "grid.color": "#e6e6e6",
    "pdf.fonttype": 42,  # journals refuse the default, Type 3
    "svg.fonttype": "none",
    "svg.hashsalt": "mmbp",
    "text.parse_math": False,
}
_UNDATED = {"svg": dict.fromkeys(("Date", "Creator", "Format", "Type")), "pdf": {"CreationDate": None}}
_TAG = re.compile(r"<[^>]+>")
_ID = re.compile(r'( id="|href="#|url\(#)')


def _plots(results: Results, label: str, *, times: bool, format: str) -> Iterator[tuple[str, bytes, str]]:
    """The name, file and caption of each plot. `label` is what the document calls the problem."""
    for name, plot in (_MAP | _TIMED if times else _MAP).items():
        file = io.BytesIO()
        with style.context(["default", _STYLE]), warnings.catch_warnings():
            # A letter that the font lacks is a box in a PDF; an SVG leaves it to the viewer's fonts.
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure = plot.draw(results)
            if label:
                footer(figure, f"Problem: {label}")
            figure.savefig(file, format=format, metadata=_UNDATED[format])
        yield name_for(name, label), file.getvalue(), plot.CAPTION


def save_plots(records: Iterable[Record], folder: Path, *, times: bool, format: str) -> None:
    """Write a file for each plot of each problem, in the format "svg" or "pdf"."""
    problems = by_problem(records)
    labels = problem_labels([results.problem for results in problems])
    for results in problems:
        for name, file, _ in _plots(results, labels[results.problem], times=times, format=format):
            with replacing(folder / f"{name}.{format}") as draft:
                draft.write_bytes(file)


def inline_plots(results: Results, label: str, *, times: bool) -> list[tuple[str, str]]:
    """An SVG element and a caption for each plot."""
    drawn = _plots(results, label, times=times, format="svg")
    return [(_element(name, file.decode()), caption) for name, file, caption in drawn]


def _element(name: str, svg: str) -> str:
    # Matplotlib numbers the parts of every figure alike, and the ids of one page must differ.
    element = _TAG.sub(lambda tag: _ID.sub(rf"\1{name}-", tag[0]), svg[svg.index("<svg") :])
    return element.replace("<svg", f'<svg role="img" aria-label="{name.replace("-", " ")}"', 1)
