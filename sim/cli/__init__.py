"""The `vrpcoop` command. Each command's module imports its heavy libraries when it runs."""

import sys

import typer

from sim.cli.console import show_error
from sim.cli.generate import generate
from vrpcoop.errors import InputError

app = typer.Typer(
    help="Simulate freight carriers who pool a day's orders, and share the cost so that none would leave.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(generate)


def main() -> None:
    try:
        app()
    except InputError as error:
        show_error(str(error))
        sys.exit(2)
