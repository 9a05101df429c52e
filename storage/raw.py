"""Plain SQL for the look-ups that every update makes, and for a city's worth of rows at once.

The ORM would halve the updates stored a second, and hold up replies while a plan is written.
These do not see changes that the session has yet to flush.
"""

import sqlite3
from collections.abc import Sequence
from typing import Any, cast

from sqlalchemy import delete, literal_column, select
from sqlmodel import Session, SQLModel


def column(db: Session, sql: str, *parameters: object) -> list[Any]:
    return [value for (value,) in _connection(db).execute(sql, parameters)]


def rows(db: Session, sql: str, *parameters: object) -> list[Any]:
    return _connection(db).execute(sql, parameters).fetchall()


def execute(db: Session, sql: str, *parameters: object) -> None:
    _connection(db).execute(sql, parameters)


def execute_many(db: Session, sql: str, rows: Sequence[Any]) -> None:
    _connection(db).executemany(sql, rows)


def delete_some(db: Session, table: type[SQLModel], condition: Any) -> bool:
    """Few enough rows that nobody waits long. True if it deleted any."""
    rowid: Any = literal_column("rowid")
    batch = select(rowid).select_from(table).where(condition).limit(300).correlate(None)
    return db.connection().execute(delete(table).where(rowid.in_(batch))).rowcount > 0


def flush_if_holding(db: Session, table: type) -> None:
    if any(isinstance(row, table) for rows in (db.new, db.dirty, db.deleted) for row in rows):
        db.flush()


def _connection(db: Session) -> sqlite3.Connection:
    return cast(sqlite3.Connection, db.connection().connection.driver_connection)
