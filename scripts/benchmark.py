#!/usr/bin/env python
"""Measures the figures of docs/benchmarks.md, each beside what is expected of it. Needs the `benchmark` extra."""

from pathlib import Path
from typing import Any

import click
from benchmarks import (
    basics,
    certificates,
    exact,
    frontier,
    heuristic,
    parts,
    related,
    release,
    shrinking,
    sparse,
    waiting,
)
from benchmarks.bench import Bench

from mmbp.cli.options import integer_list

MODULES = (basics, waiting, heuristic, exact, release, related, sparse, shrinking, parts, frontier, certificates)
SECTIONS = {section.__name__.replace("_", "-"): section for module in MODULES for section in module.SECTIONS}
NARROWED = "release-*, related-*, sparse-*, parts-*, frontier-* and certificates-*"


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
    help="A folder of public graphs, with their values in values.csv (columns file and max_bisection) "
    "and related.csv (file, flags and value).",
)
@click.option(
    "--release",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    help="A checkout of the last release, to time beside this one.",
)
@click.option("--jobs", default=1, show_default=True, help="Runs at a time, where each lasts its whole limit.")
@click.option(
    "--graph", "graphs", metavar="NAME", multiple=True, help=f"Only these graphs in {NARROWED}. A * matches any text."
)
@click.option("-k", "ks", type=integer_list, metavar="LIST", help="These k for the suite's graphs in those sections.")
@click.option("--longest", type=float, metavar="SECONDS", help="Shorten longer time limits to this, for a trial.")
def main(sections: tuple[str, ...], **options: Any) -> None:
    """Print a Markdown row for each figure of the sections, or of all."""
    bench = Bench(**options)
    if bench.release and not (bench.release / "mmbp" / "__init__.py").exists():
        raise click.BadParameter("it holds no package mmbp, so this one would be timed twice", param_hint="--release")
    if bench.longest:
        click.echo(f"A trial: time limits were shortened to {bench.longest:g} s, whatever a row says.\n")
    click.echo("| figure | target | measured | met |\n| --- | --- | --- | --- |")
    for name in sections or SECTIONS:
        for figure in SECTIONS[name](bench):
            verdict = {True: "yes", False: "**no**", None: ""}[figure.met]
            click.echo(f"| {figure.what} | {figure.target} | {figure.measured} | {verdict} |")


if __name__ == "__main__":
    main()
