"""Starts the bot and the page, and clears both away."""

import logging
import os
import signal
import socket
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from werkzeug.serving import WSGIRequestHandler, make_server

from bot import logs
from bot.rehearsal.stage import ZONE, Stage
from bot.rehearsal.web.director import Director
from bot.rehearsal.web.routes import create_app
from bot.tasks.worker import Worker

_LOOPBACK = "127.0.0.1"


def serve(port: int = 0) -> None:
    """Until Ctrl-C or SIGTERM. Port 0 takes any free one."""
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    afternoon = datetime.now(ZoneInfo(ZONE)).replace(hour=16, minute=0, second=0, microsecond=0)
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        listener = stack.enter_context(listen(port))
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="recull-")))
        worker = stack.enter_context(closing(Worker()))
        worker.start()
        stage = stack.enter_context(Stage(folder, afternoon, worker))
        logs.configure(stage.api.token)
        director = stack.enter_context(closing(Director(stage)))
        stack.callback(_abandon_plan, worker)
        url = stack.enter_context(page(director, listener))
        print(f"Rehearsal: {url}\nOpen it in a browser. Ctrl-C stops it.", flush=True)
        while True:
            time.sleep(60)


def listen(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise SystemExit(f"The port must be from 0 to 65535, not {port}.")
    try:
        return socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise SystemExit(f"Cannot listen on port {port}: {cause}. Try another.") from None


@contextmanager
def page(director: Director, listener: socket.socket) -> Iterator[str]:
    """Serves in the background, and yields the address."""
    app, port = create_app(director), listener.getsockname()[1]
    server = make_server(_LOOPBACK, port, app, True, request_handler=_Quiet, fd=listener.fileno())
    threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
    try:
        yield f"http://{_LOOPBACK}:{port}/"
    finally:
        server.shutdown()


def _abandon_plan(worker: Worker) -> None:
    """The bot would otherwise wait for a plan under way, or report its end as a fault."""
    logging.disable()
    worker.close()


class _Quiet(WSGIRequestHandler):
    def log(self, type: str, message: str, *args: Any) -> None:
        """The page asks for news every second."""
