"""The `mmbp` command: one module a subcommand, and the exit codes that they share."""

import io
import signal
import sys
from importlib import import_module
from typing import NoReturn

import click

from mmbp import __version__
from mmbp.cli.options import note
from mmbp.problem.errors import InputError

_COMMANDS = ("generate", "solve", "run", "report", "reproduce", "compare", "verify", "check", "export", "solvers")


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"mmbp.cli.{cmd_name}").command if cmd_name in _COMMANDS else None


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="mmbp %(version)s")
def group() -> None:
    """Solvers, experiments and reports for the multidimensional maximum bisection problem.

    Exit codes: 0 done, 1 a check failed or a run ended in error, 2 bad usage or input, 130 interrupted.
    """


def main() -> NoReturn:
    """Run the command line, and turn each expected failure into one line and an exit code."""
    # A batch system's SIGTERM ends a command as Ctrl-C does. Shells start background jobs deaf to SIGINT.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name that the terminal cannot show must not cost the answer
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        sys.exit(group.main(prog_name="mmbp", standalone_mode=False))
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        sys.exit(2)
    except click.ClickException as error:
        _fail(" ".join(error.format_message().split()), error.exit_code)
    except InputError as error:
        _fail(str(error), 2)
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error), 2)
    except MemoryError:
        _fail("out of memory", 1)
    except (click.Abort, KeyboardInterrupt):
        _fail("interrupted", 130)


def _fail(message: str, code: int) -> NoReturn:
    note(f"mmbp: {message}")
    sys.exit(code)
