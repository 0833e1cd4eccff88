"""What the user sees while a search runs."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from sim.cli.console import console, show_notice


def announce_compiling() -> None:
    from vrpcoop.routing.cache import cache_folder, needs_compiling

    if needs_compiling():
        often = "once" if cache_folder() else "in every run until VRPCOOP_CACHE_DIR names a writable folder"
        show_notice(
            f"Compiling the routing search for this machine. That takes about 20 s and happens {often}."
        )


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """Gives a function that takes a label and the share of the whole that is done."""
    out = console(stderr=True)
    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
    )
    with Progress(
        *columns, console=out, transient=True, refresh_per_second=4, disable=not out.is_terminal
    ) as bar:
        task = bar.add_task("starting", total=1.0)
        yield lambda label, done: bar.update(task, description=label, completed=done)
