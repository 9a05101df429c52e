"""What `recull solve` says while it works, all of it on standard error."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import typer
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from bot.cli.solve.tables import printable


def notice(text: str) -> None:
    typer.echo(printable(text), err=True)


@contextmanager
def progress_bar(*, log_steps: bool = False) -> Iterator[Callable[[str, float], None]]:
    """Yields a function of a label and the share done. Away from a terminal there is no bar."""
    console = Console(stderr=True)
    columns = TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn()
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("", total=1, visible=False)

        def advance(label: str, share: float) -> None:
            if log_steps and bar.disable and label != bar.tasks[0].description:
                notice(f"{label}…")
            # A task that reaches its total stops its clock, and another step may follow.
            bar.update(task, completed=min(share, 0.999), description=label, visible=True)

        yield advance


@contextmanager
def interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event. A second one quits."""
    interrupted = threading.Event()

    def stop(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, previous)

    previous = signal.signal(signal.SIGINT, stop)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, previous)
