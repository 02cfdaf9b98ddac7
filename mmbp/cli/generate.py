"""`mmbp generate`"""

from pathlib import Path

import click

from mmbp.cli import options
from mmbp.problem.errors import InputError
from mmbp.suite.sizes import SIZES, SUITE_DIMENSION, SUITE_SEED


@click.command("generate")
@click.argument("names", metavar="[NAME]...", nargs=-1)
@click.option("--vertices", type=int, metavar="N", help="With --edges: one graph of any size.")
@click.option("--edges", type=int, metavar="M")
@click.option("--dimension", type=int, metavar="D", help=f"Weights an edge.  [default: {SUITE_DIMENSION}]")
@click.option("--out", type=click.Path(path_type=Path), default="instances", show_default=True, metavar="DIR")
@click.option("--seed", type=click.IntRange(min=0), default=SUITE_SEED, show_default=True, metavar="S")
def command(
    names: tuple[str, ...],
    vertices: int | None,
    edges: int | None,
    dimension: int | None,
    out: Path,
    seed: int,
) -> None:
    """Write random graphs: the suite, some of it, or any size.

    Prints each file's path. A file that exists is never changed.
    """
    from mmbp.suite.files import write_graphs, write_suite
    from mmbp.suite.generator import generate

    if (vertices, edges, dimension) == (None, None, None):
        files = write_suite(out, names or SIZES, seed)
    elif names:
        raise InputError("give either names of the suite or --vertices and --edges, not both")
    elif vertices is None or edges is None:
        raise InputError("a graph of your own size needs both --vertices and --edges")
    else:
        graph = generate(vertices, edges, dimension=SUITE_DIMENSION if dimension is None else dimension, seed=seed)
        files = write_graphs(out, {graph.name: graph})
    for file in files:
        options.show(click.format_filename(file))
