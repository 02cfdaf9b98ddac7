"""`mmbp solve`"""

import sys
from pathlib import Path

import click

from mmbp.cli import options, reading
from mmbp.formats.saving import check_output, replacing
from mmbp.problem.errors import InputError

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
@click.option("--output", type=click.Path(path_type=Path), metavar="FILE", help="Save the halves as CSV.")
@click.option("--plot", type=click.Path(path_type=Path), metavar="FILE", help="Draw the answer as PNG, SVG or PDF.")
@reading.read_options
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
    read_options: dict[str, str],
) -> None:
    """Find the best bisection of one graph.

    Ctrl-C ends the search and prints the best so far.
    """
    from mmbp.answer import live, text
    from mmbp.answer.result import Result
    from mmbp.formats.reader import read
    from mmbp.runner.single import run_once
    from mmbp.solvers.registry import parse_spec

    parse_spec(solver)
    _check_outputs(file, output, plot)
    instance = read(file, note=options.note, **read_options)
    with live.show_steps(time_limit) as on_step:
        record = run_once(
            instance,
            k=instance.dimension if k is None else k,
            solver=solver,
            time_limit=time_limit,
            seed=seed,
            threads=threads,
            memory_limit=memory_limit,
            on_step=on_step,
        )
    result = Result.of(instance, record)
    click.echo(text.as_json(result) if as_json else text.describe(result))
    if result.message:
        options.note(f"mmbp: {result.message}")
    if result.side is None and (output or plot):
        options.note("mmbp: there is no bisection to save")
    if result.side is not None and output:
        with replacing(output) as draft:
            draft.write_bytes(text.as_csv(instance, result))
    if result.side is not None and plot:
        from mmbp.answer.plot import save_plot

        with replacing(plot) as draft:
            save_plot(instance, result, draft)
    sys.exit(_EXIT_CODES.get(result.status, 0))


def _check_outputs(file: Path, output: Path | None, plot: Path | None) -> None:
    if plot and plot.suffix.lower() not in _PLOT_ENDINGS:
        raise InputError(f"cannot draw {plot}: its name must end in one of {', '.join(_PLOT_ENDINGS)}")
    if output and plot and output.resolve() == plot.resolve():
        raise InputError(f"--output and --plot name the same file, {plot}")
    for path in filter(None, (output, plot)):
        check_output(path, source=file)
