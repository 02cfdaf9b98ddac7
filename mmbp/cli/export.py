"""`mmbp export`"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from mmbp.cli import asking, options, reading
from mmbp.formats.saving import check_output, replacing
from mmbp.problem.errors import InputError

if TYPE_CHECKING:
    from mmbp.problem.request import Request


@click.command("export")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("-k", type=int, metavar="K", help="How many leading weights count.  [default: all]")
@click.option("--output", type=click.Path(path_type=Path), required=True, metavar="MODEL.lp|MODEL.mps")
@reading.read_options
@asking.problem_options
def command(file: Path, k: int | None, output: Path, read_options: dict[str, str], request: "Request") -> None:
    """Write the paper's MILP model as an LP or MPS file.

    x(i) is 1 where vertex i is in the first of two parts; with more parts, x(i_p) is 1 where it is in part p.
    y(e) tells whether edge e counts. Vertices, parts and edges are counted from 0.
    """
    from mmbp.formats.reader import read
    from mmbp.problem.request import uneven_note

    if output.suffix.lower() not in (".lp", ".mps"):
        raise InputError(f"cannot tell the format of {output}: its name must end in .lp or .mps")
    check_output(output, source=file)
    instance = request.ask(read(file, note=options.note, **read_options))
    cell = instance if k is None else instance.leading(k)
    if uneven := uneven_note(cell):
        options.note(uneven)

    from mmbp.solvers.milp.export import write_model

    with replacing(output) as draft:
        write_model(cell, draft)
