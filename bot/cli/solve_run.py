"""Solving at the terminal. Standard output holds the plan and nothing else."""

import json
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from bot.cli.solve_tables import show
from solver import Day, Options, Plan, solve


def run(day: Day, options: Options, *, as_json: bool) -> None:
    plan = _solve_with_progress(day, options)
    if as_json:
        print(json.dumps(plan.model_dump(mode="json", exclude_none=True)))
    else:
        show(day, plan, Console(markup=False, emoji=False, highlight=False))


def _solve_with_progress(day: Day, options: Options) -> Plan:
    console = Console(stderr=True)
    columns = TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn()
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    with bar, _interrupt() as interrupted:
        task = bar.add_task("Searching", total=1)

        def advance(share: float, reward: float) -> None:
            bar.update(task, completed=share, description=f"Searching: reward {reward:,.0f}")

        plan = solve(day, options, progress=advance, cancel=interrupted.is_set)
    if interrupted.is_set():
        console.print("Stopped early: this is the best plan so far.")
    return plan


@contextmanager
def _interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C ends the search and keeps its result. A second one quits."""
    interrupted = threading.Event()

    def stop(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, previous)

    previous = signal.signal(signal.SIGINT, stop)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, previous)
