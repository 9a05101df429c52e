"""Copies of the database, safe to take while the bot writes."""

import os
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from storage import schema, sequences
from storage.errors import StorageError
from storage.lock import sole_use

DAILY_KEPT = 7


def folder_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.backups")


def back_up(path: Path, target: Path | None = None, *, label: str = "manual") -> Path:
    if not path.is_file():
        raise StorageError(f"There is no database at {path}. Set RECULL_DB.")
    if target is None or target.is_dir():
        name = f"{label}-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}.db"
        target = (target or folder_of(path)) / name
    if target.exists():
        raise StorageError(f"{target} already exists. Give a new name for the backup.")
    partial = target.with_name(f"{target.name}.partial")
    try:
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        _copy(path, partial)
        with closing(sqlite3.connect(partial)) as copy:
            copy.execute("PRAGMA journal_mode=DELETE")  # one self-contained file
        partial.replace(target)
    except (OSError, sqlite3.Error) as error:
        partial.unlink(missing_ok=True)
        raise StorageError(f"Cannot write the backup {target}: {error}.") from error
    return target


def back_up_daily(path: Path) -> None:
    for leftover in folder_of(path).glob("daily-*.partial*"):
        leftover.unlink()
    back_up(path, label="daily")
    for old in sorted(folder_of(path).glob("daily-*.db"))[:-DAILY_KEPT]:
        old.unlink()


def restore(backup: Path, path: Path) -> Path | None:
    """Replaces the database, and returns where the replaced one was saved."""
    if not backup.is_file():
        raise StorageError(f"There is no backup at {backup}.")
    if backup.resolve() == path.resolve():
        raise StorageError(f"{backup} is the database itself. Name a backup of it.")
    check(backup)
    with sole_use(path):
        staged = back_up(backup, folder_of(path) / f"staged-{os.getpid()}.db")
        _skip_used_ids(staged, path)
        saved = _set_aside(path) if path.exists() else None
        # A log left by the old database would be replayed into the new one.
        for suffix in ("-wal", "-shm"):
            Path(f"{path}{suffix}").unlink(missing_ok=True)
        staged.replace(path)
    return saved


def check(path: Path) -> None:
    try:
        if schema.version_of(path) is None:
            raise StorageError(f"{path} is empty.")
        with closing(sqlite3.connect(path)) as connection:
            (verdict,) = connection.execute("PRAGMA quick_check(1)").fetchone()
    except sqlite3.Error as error:
        raise StorageError(f"{path} is damaged or not a database: {error}.") from error
    if verdict != "ok":
        raise StorageError(f"{path} is damaged.")


def _skip_used_ids(staged: Path, path: Path) -> None:
    """Or a button from the days that are lost would come to mean another row."""
    try:
        check(path)
        with closing(sqlite3.connect(path)) as connection:
            replaced = sequences.last_ids(connection)
    except (StorageError, sqlite3.Error):
        replaced = None
    try:
        with closing(sqlite3.connect(staged)) as connection, connection:
            ids = sequences.last_ids(connection)
            sequences.advance(connection, sequences.after_restore(ids, replaced, datetime.now(UTC)))
    except sqlite3.Error as error:
        staged.unlink()
        raise StorageError(f"Cannot write {staged}: {error}. Nothing was restored.") from error


def _set_aside(path: Path) -> Path:
    try:
        return back_up(path, label="before-restore")
    except StorageError:
        # Too damaged for SQLite to copy, so keep its bytes.
        return path.replace(folder_of(path) / f"damaged-{datetime.now(UTC):%Y%m%d-%H%M%S}.db")


def _copy(source: Path, target: Path) -> None:
    target.touch(mode=0o600)
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)
