"""`mmbp check`"""

from pathlib import Path

import click

from mmbp.cli import options, reading
from mmbp.display.escape import for_terminal
from mmbp.problem.errors import InputError


@click.command("check")
@click.argument("file", type=click.Path(path_type=Path))
@click.argument("certificate", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@reading.read_options
def command(file: Path, certificate: Path, as_json: bool, read_options: dict[str, str]) -> None:
    """Check a certificate of `mmbp solve` against its graph.

    Prints the problem, the value and the bound that hold. Exits 1 if the certificate does not hold, and 2 if a file
    cannot be read.
    """
    from mmbp.checker.reading import UnreadableError
    from mmbp.checker.whole import RejectedError
    from mmbp.checks import certificates
    from mmbp.formats.reader import read

    if certificates.is_certificate(file):
        raise InputError(f"{file} is a certificate; name the graph first, and then its certificate")
    instance = read(file, note=options.note, **read_options)
    try:
        verdict = certificates.check_file(instance, certificate, options.note)
    except UnreadableError as error:
        raise InputError(f"cannot read {certificate}: {error}") from None
    except RejectedError as error:
        if as_json:
            options.show(certificates.rejection_as_json(str(error)))
        options.note(f"mmbp: {certificate} does not hold for {file}: {error}")
        click.get_current_context().exit(1)
    lines = [certificates.as_json(instance, verdict)] if as_json else certificates.describe(instance, verdict)
    options.show("\n".join(lines if as_json else map(for_terminal, lines)))
