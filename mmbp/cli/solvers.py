"""`mmbp solvers`"""

import click


@click.command("solvers")
def command() -> None:
    """List the solvers, with their versions and settings."""
    from tabulate import tabulate

    from mmbp.solvers.registry import catalogue

    rows = [
        (
            entry.name,
            f"{entry.package} {entry.version}" if entry.version else f"not installed: {entry.install}",
            "\n".join([entry.summary, *(f"  {name}={values}" for name, values in entry.settings.items())]),
        )
        for entry in catalogue()
    ]
    click.echo(tabulate(rows, headers=("solver", "version", "method and settings")))
