"""The `vrpcoop` command. Each command's module imports its heavy libraries when it runs."""

import gc
import io
import os
import sys
import warnings
from typing import Any, NoReturn

import typer

from sim.cli.allocate import allocate
from sim.cli.check import check
from sim.cli.console import show_error, show_warning
from sim.cli.generate import generate
from sim.cli.import_instance import import_instance
from sim.cli.replay import replay
from sim.cli.report import report
from sim.cli.route import route
from sim.cli.run import run
from sim.cli.sweep import sweep
from sim.errors import RunError, VerificationError
from vrpcoop.errors import InputError, InputWarning

_INTERRUPTED = 130
_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # the default collects over and over while the libraries load

app = typer.Typer(
    help="Simulate freight carriers who pool a day's orders, and share the cost so that none would leave.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(run)
app.command()(sweep)
app.command()(generate)
app.command()(check)
app.command("import")(import_instance)
app.command()(route)
app.command()(allocate)
app.command()(replay)
app.command()(report)


def main() -> None:
    # Our matrices are small or never multiplied, and idle BLAS threads would spin on the searches' cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name must not crash a narrow code page
    warnings.showwarning = _show_warning
    warnings.simplefilter("default", InputWarning)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        app()
    except SystemExit as ending:
        if ending.code == _INTERRUPTED:
            sys.stdout.flush()
            os._exit(_INTERRUPTED)  # every file is closed, and Python would wait for the running searches
        gc.freeze()  # or Python would spend its last moments collecting the libraries' objects
        raise
    except InputError as error:
        _fail(str(error), 2)
    except (RunError, VerificationError) as error:
        _fail(str(error), 1)
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error), 1)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    show_warning(str(message))


def _fail(message: str, status: int) -> NoReturn:
    show_error(message)
    sys.exit(status)
