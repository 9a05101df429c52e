"""The format's version, and upgrades through Alembic."""

import sqlite3
from contextlib import closing
from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from storage.errors import StorageError

MIGRATIONS = Path(__file__).with_name("migrations")


@cache
def versions() -> list[str]:
    """Newest first."""
    return [script.revision for script in ScriptDirectory(str(MIGRATIONS)).walk_revisions()]


def latest() -> str:
    return versions()[0]


def version_of(path: Path) -> str | None:
    """None for an empty file. Refuses, without writing, any file that is not ours to change."""
    with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=rw", uri=True)) as connection:
        tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
        if not tables:
            return None
        row = None
        if {"alembic_version", "person"} <= tables:
            row = connection.execute("SELECT version_num FROM alembic_version").fetchone()
    if row is None:
        raise StorageError(f"{path} is not a Recull database. Point RECULL_DB at another file.")
    if row[0] not in versions():
        raise StorageError(
            f"{path} was written by a newer Recull (format {row[0]}; this one reads up to "
            f"{latest()}). Upgrade Recull. The file was not changed."
        )
    return str(row[0])


def config(connection: Connection) -> Config:
    settings = Config(attributes={"connection": connection})
    settings.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return settings


def upgrade(connection: Connection) -> None:
    command.upgrade(config(connection), "head")
