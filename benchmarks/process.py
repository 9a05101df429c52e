"""The real `recull run` as a child process, talking to a stand-in over HTTP."""

import json
import os
import signal
import sqlite3
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

from bot.rehearsal.stage import COORDINATOR, at_rest
from bot.rehearsal.standin import StandIn

RECULL = str(Path(sys.executable).with_name("recull"))


def until(condition: Callable[[], object], seconds: float = 180) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"still waiting after {seconds} s")
        time.sleep(0.01)


def midday_zone() -> str:
    """A real process has a real clock. In this zone, no run crosses midnight or the cutoff."""
    return f"Etc/GMT{datetime.now(UTC).hour - 12:+d}"


class Bot:
    def __init__(self, folder: Path, api: StandIn, **variables: str) -> None:
        self.api = api
        self.db = folder / "recull.db"
        self.log = folder / "recull.log"
        self.variables = {k: v for k, v in os.environ.items() if not k.startswith("RECULL_")} | {
            "RECULL_TOKEN": api.token,
            "RECULL_DB": str(self.db),
            "RECULL_TIMEZONE": midday_zone(),
            "RECULL_COORDINATORS": str(COORDINATOR),
            "RECULL_API_URL": api.url,
            **variables,
        }
        self.process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop(signal.SIGKILL)

    def start(self) -> Self:
        """Returns once it is polling."""
        if self.process is None:
            said = self._said().count("is running")
            with self.log.open("ab") as log:
                process = subprocess.Popen(
                    [RECULL, "run"], env=self.variables, stdout=log, stderr=log
                )
            self.process = process
            until(lambda: self._said().count("is running") > said or process.poll() is not None)
        return self

    def stop(self, how: int = signal.SIGTERM) -> int | None:
        process, self.process = self.process, None
        if process is None:
            return None
        process.send_signal(how)
        return process.wait(timeout=30)

    def settle(self) -> None:
        self.start()
        until(lambda: not self.api.pending and at_rest(self.db))

    def command(self, *arguments: str, **variables: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [RECULL, *arguments],
            env=self.variables | variables,
            capture_output=True,
            text=True,
            timeout=120,
        )

    def status(self) -> Any:
        return json.loads(self.command("status", "--json").stdout)

    def query(self, sql: str) -> list[Any]:
        with closing(sqlite3.connect(self.db)) as connection:
            return connection.execute(sql).fetchall()

    def _said(self) -> str:
        return self.log.read_text() if self.log.exists() else ""
