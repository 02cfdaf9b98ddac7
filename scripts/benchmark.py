#!/usr/bin/env python
"""Measures the figures of docs/benchmarks.md, each beside its target. Needs the `benchmark` extra."""

from pathlib import Path

import click
from benchmarks import basics, exact, heuristic
from benchmarks.bench import Bench

SECTIONS = {
    section.__name__.replace("_", "-"): section for module in (basics, heuristic, exact) for section in module.SECTIONS
}


@click.command(epilog=f"Sections: {', '.join(SECTIONS)}.")
@click.argument("sections", metavar="[SECTION]...", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option(
    "--results",
    type=click.Path(path_type=Path),
    default="mmbp-results/benchmark",
    show_default=True,
    help="Where the runs are kept. Those that are there already are not repeated.",
)
@click.option(
    "--public",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder with gset/, biqmac/ and values.csv, which has the columns file and max_bisection.",
)
@click.option("--jobs", default=1, show_default=True, help="Runs at a time, where each lasts its whole limit.")
def main(sections: tuple[str, ...], results: Path, public: Path | None, jobs: int) -> None:
    """Print a Markdown row for each figure of the sections, or of all."""
    bench = Bench(results, public, jobs)
    click.echo("| figure | target | measured | met |\n| --- | --- | --- | --- |")
    for name in sections or SECTIONS:
        for figure in SECTIONS[name](bench):
            verdict = {True: "yes", False: "**no**", None: ""}[figure.met]
            click.echo(f"| {figure.what} | {figure.target} | {figure.measured} | {verdict} |")


if __name__ == "__main__":
    main()
