from pathlib import Path

import click

from mmbp.cli import records
from mmbp.cli.options import note
from mmbp.formats.saving import check_output, replacing
from mmbp.problem.errors import InputError

_TABLES = ("1", "2", "3", "4", "5", "6", "summary", "best", "runs")
_FORMATS = {".txt": "text", ".md": "markdown", ".tex": "latex", ".csv": "csv", ".html": "html"}


@click.command()
@records.folders
@click.option(
    "--table",
    "tables",
    type=click.Choice(_TABLES),
    multiple=True,
    help="A table to show; may be repeated. [default: 1 to 6]",
)
@click.option(
    "--problem",
    "problems",
    metavar="WORDS",
    multiple=True,
    help='A problem to show, in the words of the headings, such as "cut, minimised"; may be repeated. [default: all]',
)
@click.option(
    "--format",
    type=click.Choice(list(_FORMATS.values())),
    help="[default: by the ending of --output, else text]",
)
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), help="Write here, not to standard output.")
@click.option("--bounds", is_flag=True, help="Add the best bound and the gap to Tables 4-6.")
@click.option("--paper", is_flag=True, help="Add a comparison with the paper, and a test of its conclusion.")
@click.option("--no-times", is_flag=True, help="Leave out times, memory, machine and versions.")
@click.option("--plots", metavar="DIR", type=click.Path(file_okay=False, path_type=Path), help="Save the plots here.")
@click.option("--plot-format", type=click.Choice(["svg", "pdf"]), help="For --plots. [default: svg]")
@records.instances
def command(
    folders: tuple[Path, ...],
    tables: tuple[str, ...],
    problems: tuple[str, ...],
    format: str | None,
    output: Path | None,
    bounds: bool,
    paper: bool,
    no_times: bool,
    plots: Path | None,
    plot_format: str | None,
    instances: tuple[Path, ...],
) -> None:
    """Turn results folders into tables and plots.

    Tables 1-3 hold the cells that some solver proved, and Tables 4-6 the others. Each problem gets its own tables
    and plots.
    """
    from mmbp.report.document import render
    from mmbp.report.finder import InstanceFinder
    from mmbp.report.naming import choose_runs
    from mmbp.runner.store import RECORDS_FILE

    if plot_format and not plots:
        raise InputError("--plot-format needs --plots DIR")
    runs = records.load(folders)
    if problems:
        runs = choose_runs(runs, problems)
    if plots:
        plots.mkdir(parents=True, exist_ok=True)
    if output:
        for folder in folders:
            check_output(output, source=folder / RECORDS_FILE)
    document = render(
        runs,
        tables=tables,
        format=format or _FORMATS.get(output.suffix.lower() if output else "", "text"),
        times=not no_times,
        bounds=bounds,
        paper=paper,
        finder=InstanceFinder(folders, instances),
        warn=lambda warning: note(f"warning: {warning}"),
    ).encode()
    if plots:
        from mmbp.report.plots.gallery import save_plots

        save_plots(runs, plots, times=not no_times, format=plot_format or "svg")
    if output:
        with replacing(output) as draft:
            draft.write_bytes(document)
    else:
        click.echo(document, nl=False)
