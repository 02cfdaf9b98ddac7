import re
from decimal import Decimal
from pathlib import Path

import click

from mmbp.cli import records
from mmbp.cli.options import note


def share(text: str) -> Decimal:
    """A share from `0.01` or `1%`, exactly, so that a value just at the tolerance passes."""
    match = re.fullmatch(r"\s*((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)\s*(%?)\s*", text)
    if not match:
        raise click.BadParameter(f"{text!r} is not a share such as 0.01 or 1%")
    return Decimal(match[1]) / (100 if match[2] else 1)


def factor(text: str) -> float:
    """A number of at least 1."""
    if not re.fullmatch(r"\d+\.?\d*(e\d+)?x?", text) or float(text.rstrip("x")) < 1:
        raise click.BadParameter(f"{text!r} is not a factor of at least 1, such as 1.5")
    return float(text.rstrip("x"))


@click.command()
@click.argument("baseline", metavar="BASELINE_DIR", type=click.Path(path_type=Path))
@click.argument("new", metavar="NEW_DIR", type=click.Path(path_type=Path))
@click.option(
    "--tolerance",
    type=share,
    default="0",
    show_default=True,
    help="How far a value may worsen, as a share of the baseline's: 0.001 or 0.1%.",
)
@click.option("--max-slowdown", type=factor, help="Fail a run that takes more than this times as long.")
@click.option("--format", type=click.Choice(["text", "markdown"]), default="text", show_default=True)
def command(baseline: Path, new: Path, tolerance: Decimal, max_slowdown: float | None, format: str) -> None:
    """Check new runs against a baseline, as a gate for CI.

    Exits 1 on a changed optimum, a lost proof, a worse value, a new error or a missing run.
    """
    from mmbp.checks.comparison import Gate, compare
    from mmbp.report.document import WRITERS
    from mmbp.report.setup import Setup, differences

    before, after = records.load([baseline]), records.load([new])
    for difference in differences(before + after, times=max_slowdown is not None):
        note(f"warning: {difference}")
    tables, passed = compare(before, after, Gate(tolerance, max_slowdown))
    click.echo(WRITERS[format](tables, Setup({}, [])), nl=False)
    click.get_current_context().exit(0 if passed else 1)
