"""Stores each update's id, effect and replies in one transaction."""

import logging
import sqlite3
import time
from collections.abc import Callable, Sequence
from datetime import timedelta
from typing import Any

from sqlmodel import Session

from bot.clock import Clock
from bot.delivery.incoming import Incoming, read_update
from storage import queues
from storage.database import Database

log = logging.getLogger(__name__)

Raw = dict[str, Any]
Handler = Callable[[Session, Incoming], None]
Recovery = Callable[[Session, Incoming, Exception], None]
"""Answers an update whose handler raised. Nothing that the handler did has been kept."""

# Longer than Telegram repeats an update, shorter than the quiet week after which ids restart.
_REMEMBERED = timedelta(days=3)
_SLICE_SECONDS = 0.05  # a backlog shares commits, but never holds replies up for longer
# SQLite raises OperationalError for a faulty query too, which waiting would never cure.
_STORAGE_FAULTS = {
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_CORRUPT,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_NOLFS,
    sqlite3.SQLITE_NOTADB,
    sqlite3.SQLITE_PERM,
    sqlite3.SQLITE_PROTOCOL,
    sqlite3.SQLITE_READONLY,
}


class CannotStore(Exception):
    """The disk or the database refused, so the update must stay unconfirmed."""


class _Failed(Exception):
    def __init__(self, index: int, error: Exception) -> None:
        self.index = index
        self.error = error


class Intake:
    def __init__(
        self, database: Database, clock: Clock, handle: Handler, recover: Recovery
    ) -> None:
        self._database = database
        self._clock = clock
        self._handle = handle
        self._recover = recover

    def store(self, updates: Sequence[Raw]) -> int:
        """Stores the first update and perhaps more, and returns how many."""
        try:
            return self._commit(updates, self._handle)
        except _Failed as failed:
            index, error = failed.index, failed.error
        if index:  # those before it were rolled back with it
            return self.store(updates[:index])
        try:
            return self._commit(updates[:1], lambda db, one: self._recover(db, one, error))
        except _Failed as failed:
            # Even so, it must not block the updates behind it.
            log.error("Update %s was dropped.", updates[0]["update_id"], exc_info=failed.error)
            return self._commit(updates[:1], lambda db, one: None)

    def _commit(self, updates: Sequence[Raw], handler: Handler) -> int:
        deadline, done = time.monotonic() + _SLICE_SECONDS, 0
        try:
            with self._database.write() as db:
                while done < len(updates) and (not done or time.monotonic() < deadline):
                    raw, now = updates[done], self._clock.now()
                    is_new = queues.note_update(db, raw["update_id"], now, now - _REMEMBERED)
                    if is_new and (incoming := read_update(raw, now)):
                        handler(db, incoming)
                        db.flush()
                    done += 1
        except Exception as error:
            if cause := storage_fault(error):
                raise CannotStore(cause) from error
            raise _Failed(min(done, len(updates) - 1), error) from None
        return done


def storage_fault(error: Exception) -> str | None:
    """SQLite's words for a database that is full, locked, unwritable or damaged, or else None."""
    cause = getattr(error, "orig", error)
    code = getattr(cause, "sqlite_errorcode", 0) & 0xFF  # the rest only refines it
    return str(cause) if code in _STORAGE_FAULTS else None
