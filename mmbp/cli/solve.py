"""`mmbp solve`"""

import sys
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING

import click

from mmbp.cli import asking, options, reading
from mmbp.formats.saving import check_output, replacing
from mmbp.problem.errors import InputError

if TYPE_CHECKING:
    from mmbp.problem.request import Request

_PLOT_ENDINGS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
_EXIT_CODES = {"error": 1, "interrupted": 130}


@click.command("solve")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("-k", type=int, metavar="K", help="How many leading weights count.  [default: all]")
@click.option("--solver", default="auto", show_default=True, metavar="SPEC", help="See `mmbp solvers`.")
@options.time_limit
@options.memory_limit
@click.option("--seed", type=int, default=1, show_default=True, metavar="S")
@options.threads
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("--output", type=click.Path(path_type=Path), metavar="FILE", help="Save the parts as CSV.")
@click.option("--plot", type=click.Path(path_type=Path), metavar="FILE", help="Draw the answer as PNG, SVG or PDF.")
@click.option(
    "--start", type=click.Path(path_type=Path), metavar="FILE", help="An answer to improve on, as --output saves it."
)
@click.option(
    "--certificate",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Keep a proof of the bound here, for `mmbp check`. The same command carries on from it.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Share the proof among the workers of this Dask cluster.")
@reading.read_options
@asking.problem_options
def command(
    file: Path,
    k: int | None,
    solver: str,
    time_limit: float,
    memory_limit: int | None,
    seed: int,
    threads: int,
    as_json: bool,
    output: Path | None,
    plot: Path | None,
    start: Path | None,
    certificate: Path | None,
    scheduler: str | None,
    read_options: dict[str, str],
    request: "Request",
) -> None:
    """Find the best bisection, or other partition, of one graph.

    Ctrl-C ends the search and prints the best so far.
    """
    from mmbp.answer import live, text
    from mmbp.answer.result import Result
    from mmbp.formats.assignment import load_assignment
    from mmbp.formats.reader import read
    from mmbp.problem.request import check_start
    from mmbp.runner.machine import check_platform
    from mmbp.runner.single import run_once
    from mmbp.solvers.registry import parse_spec

    check_platform()
    parse_spec(solver)
    _check_outputs(file, output, plot, certificate)
    placements = load_assignment(start, "start", read_options.get("encoding")) if start else None
    instance = request.ask(read(file, note=options.note, **read_options))
    start_parts = check_start(instance, placements) if placements else None
    with live.show_steps(time_limit) as on_step:
        record = run_once(
            instance,
            k=instance.dimension if k is None else k,
            solver=solver,
            time_limit=time_limit,
            seed=seed,
            threads=threads,
            memory_limit=memory_limit,
            start=start_parts,
            certificate=certificate,
            scheduler=scheduler,
            on_step=on_step,
            note=options.note,
        )
    result = Result.of(instance, record)
    options.show(text.as_json(result) if as_json else text.describe(instance, result))
    if result.message:
        options.note(f"mmbp: {result.message}")
    if result.parts is None and (output or plot):
        options.note("mmbp: there is no answer to save")
    if result.parts is not None and output:
        with replacing(output) as draft:
            draft.write_bytes(text.as_csv(instance, result))
    if result.parts is not None and plot:
        from mmbp.answer.plot.figure import save_plot

        with replacing(plot) as draft:
            save_plot(instance, result, draft)
    sys.exit(_EXIT_CODES.get(result.status, 2 if certificate and not record.certificate else 0))


def _check_outputs(file: Path, output: Path | None, plot: Path | None, certificate: Path | None) -> None:
    if plot and plot.suffix.lower() not in _PLOT_ENDINGS:
        raise InputError(f"cannot draw {plot}: its name must end in one of {', '.join(_PLOT_ENDINGS)}")
    named = {flag: path for flag, path in (("output", output), ("plot", plot), ("certificate", certificate)) if path}
    for (flag, path), (other_flag, other) in combinations(named.items(), 2):
        if path.resolve() == other.resolve():
            raise InputError(f"--{flag} and --{other_flag} name the same file, {other}")
    for path in named.values():
        # A start may be improved in place, but an answer saved over the pins would pin every vertex next time.
        for source in filter(None, (file, asking.pins_file())):
            check_output(path, source=source)
