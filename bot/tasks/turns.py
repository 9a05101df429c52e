"""Long work takes short turns, in the time that replies leave free."""

import asyncio
import threading
import time
from contextlib import suppress

TURN_SECONDS = 0.008
_QUIET_SECONDS = 0.003
_LONGEST_WAIT_SECONDS = 0.15  # a flood of messages slows long work, but cannot stop it


async def after_replies() -> None:
    """Waits until the event loop has a quiet moment, so that long work takes only spare time."""
    clock = asyncio.get_running_loop().time
    deadline = clock() + _LONGEST_WAIT_SECONDS
    while True:
        started = clock()
        await asyncio.sleep(_QUIET_SECONDS)
        if clock() - started < 2 * _QUIET_SECONDS or clock() > deadline:
            return


class Turns:
    """Made on the event loop for a thread, which would else take half the interpreter from it."""

    def __init__(self) -> None:
        self._loop, self._loop_thread = asyncio.get_running_loop(), threading.get_ident()
        self._ends = time.monotonic() + TURN_SECONDS

    def give_way(self) -> None:
        """Once this turn is over, waits for the next."""
        if time.monotonic() < self._ends or threading.get_ident() == self._loop_thread:
            return
        quiet = threading.Event()
        with suppress(RuntimeError):  # the loop has closed
            self._loop.call_soon_threadsafe(self._set_when_quiet, quiet)
            # Not for ever: the loop may need a lock that this thread holds.
            quiet.wait(2 * _LONGEST_WAIT_SECONDS)
        self._ends = time.monotonic() + TURN_SECONDS

    def _set_when_quiet(self, quiet: threading.Event) -> None:
        self._waiting = asyncio.create_task(after_replies())
        self._waiting.add_done_callback(lambda _: quiet.set())
