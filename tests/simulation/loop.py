"""An event loop with no threads and no waiting, so that a story always plays the same way."""

import asyncio
from concurrent.futures import Future, ThreadPoolExecutor
from selectors import SelectSelector

_PATIENCE = 30  # seconds of the loop's own time
_MOST_ROUNDS = 5_000


class InstantLoop(asyncio.SelectorEventLoop):
    def __init__(self):
        self._skipper = _Skipper(self)
        super().__init__(self._skipper)
        self.set_default_executor(_Inline())

    def time(self):
        return self._skipper.now

    def run_until(self, is_done):
        """`is_done` is asked whenever every task is waiting."""
        skipper = self._skipper
        skipper.is_done, skipper.deadline, skipper.rounds = is_done, skipper.now + _PATIENCE, 0
        try:
            self.run_forever()
        finally:
            skipper.is_done = None
        if not is_done():
            raise TimeoutError


class _Skipper(SelectSelector):
    """Moves time on to the next timer, where a real one would sleep."""

    def __init__(self, loop):
        super().__init__()
        self._loop, self.is_done = loop, None
        self.now = self.deadline = self.rounds = 0

    def select(self, timeout=None):
        self.rounds += 1
        stuck = timeout is None or self.now > self.deadline or self.rounds > _MOST_ROUNDS
        if self.is_done and (stuck or (timeout and self.is_done())):
            self._loop.stop()
        else:
            self.now += timeout
        return []


class _Inline(ThreadPoolExecutor):
    def submit(self, work, *args):
        future = Future()
        try:
            future.set_result(work(*args))
        except Exception as error:
            future.set_exception(error)
        return future
