"""The `vrpcoop` command. Each command's module imports its heavy libraries when it runs."""

import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import vrpcoop
from sim.cli.allocate import allocate
from sim.cli.check import check
from sim.cli.console import JsonAnswer, show, show_error, show_json, show_warning
from sim.cli.generate import generate
from sim.cli.import_instance import import_instance
from sim.cli.replay import replay
from sim.cli.report import report
from sim.cli.route import route
from sim.cli.run import run
from sim.cli.sweep import sweep
from sim.errors import RunError, VerificationError
from sim.interrupts import plain_interrupts
from vrpcoop.errors import InputError, InputWarning

_INTERRUPTED = 130
_NO_ROOM_FOR_A_LIBRARY = "failed to map segment"
_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # the default collects over and over while the libraries load

_OUT_OF_MEMORY = (
    "out of memory. Use fewer --workers or a machine with more memory, or split the day. "
    "What a run or a sweep had written is kept, and --resume goes on from there."
)


def _answer_in_json(problems: Sequence[str], status: int) -> None:
    if "--json" in sys.argv[1:] and not JsonAnswer.given:
        with suppress(OSError):  # writing to stdout may be the very thing that failed
            show_json({"error": "\n".join(problems), "problems": problems, "status": status})


def _show_version(asked: bool) -> None:
    if asked:
        show(f"vrpcoop {vrpcoop.__version__}")
        raise typer.Exit


class _Commands(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        try:
            with plain_interrupts():
                return super().invoke(ctx)
        except Exception as error:
            if hasattr(error, "format_message"):  # a wrong option; its class moves between typer's versions
                _answer_in_json([error.format_message()], 2)
            raise


app = typer.Typer(
    cls=_Commands,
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


@app.callback()
def _before_any_command(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    pass


def main() -> None:
    # Our matrices are small or never multiplied, and idle BLAS threads would spin on the searches' cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name must not crash a narrow code page
    warnings.showwarning = _show_warning
    warnings.simplefilter("default", InputWarning)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    JsonAnswer.given = False
    try:
        app()
    except SystemExit as ending:
        if ending.code == _INTERRUPTED:
            _answer_in_json(["interrupted"], _INTERRUPTED)
            os._exit(_INTERRUPTED)  # every file is closed, and Python would wait for the running searches
        gc.freeze()  # or Python would spend its last moments collecting the libraries' objects
        raise
    except InputError as error:
        problems, status = error.problems, 2
    except (RunError, VerificationError) as error:
        problems, status = (str(error),), 1
    except OSError as error:
        problems, status = (f"{error.filename}: {error.strerror}." if error.filename else str(error),), 1
    except (MemoryError, ImportError) as error:
        if isinstance(error, ImportError) and _NO_ROOM_FOR_A_LIBRARY not in str(error):
            raise
        problems, status = (_OUT_OF_MEMORY,), 1
    # Only here has the error let go of its frames, and so of the memory that they hold.
    show_error(*problems)
    _answer_in_json(problems, status)
    sys.exit(status)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    show_warning(str(message))
