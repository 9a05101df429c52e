"""Runs tasks so that they are sure to stop, even if a library swallows a cancellation."""

import asyncio
from collections.abc import Collection, Coroutine
from typing import Any

_PATIENCE_SECONDS = 4.0  # longer than the sender gives the messages that are under way


async def run_together(*parts: Coroutine[Any, Any, None]) -> None:
    """Until all have ended, one has raised, or the caller is cancelled."""
    tasks = [asyncio.create_task(part) for part in parts]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_EXCEPTION)
        for task in done:
            task.result()
    finally:
        await stop(tasks)


async def stop(tasks: Collection[asyncio.Task[None]]) -> None:
    while running := [task for task in tasks if task.cancel()]:
        await asyncio.wait(running, timeout=_PATIENCE_SECONDS)
