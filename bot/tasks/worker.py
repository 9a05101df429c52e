"""One child process for heavy work. It is replaced when it dies or hangs."""

import asyncio
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar, cast

import solver
from bot.logs import describe

T = TypeVar("T")

_START_SECONDS = 240  # the first start compiles the search


class WorkerFailed(Exception):
    """The message is safe to log."""


class Worker:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._child: tuple[BaseProcess, Connection] | None = None
        self._ready = False
        self._closed = False

    @property
    def pid(self) -> int | None:
        return self._child[0].pid if self._child else None

    def start(self) -> Connection:
        """Worth calling early, so that the first plan need not wait for compilation."""
        if self._child is None or not self._child[0].is_alive():
            self._kill()
            context = multiprocessing.get_context("spawn")
            ours, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs,), daemon=True)
            process.start()
            theirs.close()
            self._child, self._ready = (process, ours), False
        return self._child[1]

    async def run(self, seconds: float, work: Callable[[], T]) -> T:
        """`work` must pickle: a partial of a module's function will."""
        return cast(T, await asyncio.to_thread(self._run, seconds, work))

    def close(self) -> None:
        self._closed = True
        self._kill()

    def _run(self, seconds: float, work: Callable[[], Any]) -> Any:
        with self._lock:
            if self._closed:
                raise WorkerFailed("it was stopped")
            try:
                pipe = self.start()
                with self._deadline(_START_SECONDS):
                    self._ready = self._ready or pipe.recv()
                with self._deadline(seconds):
                    pipe.send(work)
                    succeeded, result = pipe.recv()
            except (EOFError, OSError):
                self._kill()
                raise WorkerFailed("it died, or hung and was stopped") from None
        if not succeeded:
            raise WorkerFailed(result)
        return result

    @contextmanager
    def _deadline(self, seconds: float) -> Iterator[None]:
        """Killing the child ends a read or a write that waits on it."""
        timer = threading.Timer(seconds, self._kill)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()

    def _kill(self) -> None:
        child, self._child = self._child, None
        if child:
            child[0].kill()
            child[0].join()


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    with suppress(AttributeError, OSError):
        os.nice(10)  # replies come first
    threading.Thread(target=_die_with_parent, daemon=True).start()
    solver.warm_up()
    with suppress(EOFError, BrokenPipeError):
        pipe.send(True)
        while True:
            work = pipe.recv()
            try:
                reply = (True, work())
            except Exception as error:
                reply = (False, describe(error))
            pipe.send(reply)


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
