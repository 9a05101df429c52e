"""Keeps row ids from being used twice across restores and upgrades. Buttons on phones hold them."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import cast

from sqlalchemy import Connection, event
from sqlalchemy.schema import CreateTable

LastIds = dict[str, int]
"""By table. SQLite ignores the entry `_LATER`, which is for tables that a migration will add."""

_LATER = "(later tables)"
_JUMP = 1_000_000
_JUMP_GROWS_FROM = datetime(2026, 1, 1, tzinfo=UTC)


def last_ids(connection: sqlite3.Connection) -> LastIds:
    sql = "SELECT name FROM sqlite_master WHERE type = 'table' AND sql LIKE '%AUTOINCREMENT%'"
    tables = [name for (name,) in connection.execute(sql)]
    used = dict(connection.execute("SELECT name, seq FROM sqlite_sequence")) if tables else {}
    return {name: used.get(name, 0) for name in (*tables, _LATER)}


def after_restore(backup: LastIds, replaced: LastIds | None, now: datetime) -> LastIds:
    """Past every id that was handed out since the backup. `replaced` is None if it is lost."""
    seen = replaced or {}
    ids = {name: max(last, seen.get(name, 0)) for name, last in backup.items()}
    ids[_LATER] = max([ids[_LATER], *(seen[name] for name in seen.keys() - backup.keys())])
    # One that is behind the backup, such as a fresh one, is not where the lost days were kept.
    if replaced and all(replaced.get(name, last) >= last for name, last in backup.items()):
        return ids
    # It grows by one a second, so that restoring the same backup again later goes further still.
    jump = _JUMP + max(0, int((now - _JUMP_GROWS_FROM).total_seconds()))
    return {name: last + jump for name, last in ids.items()}


def advance(connection: sqlite3.Connection, ids: LastIds) -> None:
    for name, last in ids.items():
        raise_it = "UPDATE sqlite_sequence SET seq = max(seq, ?) WHERE name = ?"
        if last and not connection.execute(raise_it, (last, name)).rowcount:
            connection.execute("INSERT INTO sqlite_sequence VALUES (?, ?)", (name, last))


@contextmanager
def kept(migrating: Connection) -> Iterator[None]:
    """Around an upgrade: a table that Alembic rebuilds would start again from its highest row."""
    connection = cast(sqlite3.Connection, migrating.connection.driver_connection)
    before = last_ids(connection)

    def carry_over() -> None:
        advance(connection, {n: before.get(n, before[_LATER]) for n in last_ids(connection)})

    @event.listens_for(migrating, "after_execute")
    def before_it_is_filled(_: Connection, statement: object, *rest: object) -> None:
        if isinstance(statement, CreateTable) and statement.element.name[0] != "_":  # not a copy
            carry_over()

    yield
    carry_over()
