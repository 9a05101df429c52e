"""Keeps a second bot off a database."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from storage.errors import StorageError


@contextmanager
def sole_use(path: Path) -> Iterator[None]:
    """Holds SQLite's own lock on a side file: it works everywhere and dies with the process."""
    side_file = Path(f"{path.resolve()}.lock")
    try:
        side_file.parent.mkdir(parents=True, exist_ok=True)
        side_file.touch(mode=0o600)
        connection = sqlite3.connect(side_file, timeout=0.5, isolation_level=None)
    except (OSError, sqlite3.Error) as error:
        raise StorageError(f"Cannot write beside the database {path}: {error}.") from error
    with closing(connection):
        try:
            connection.execute("PRAGMA journal_mode=OFF")
            connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            raise StorageError(f"Recull is already running on {path}. Stop it first.") from error
        yield
