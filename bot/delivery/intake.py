"""Stores each update's id, effect and replies in one transaction."""

import logging
import sqlite3
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from sqlalchemy.exc import DBAPIError, OperationalError
from sqlmodel import Session

from bot.clock import Clock
from bot.delivery.incoming import Incoming, read_update
from storage.database import Database
from storage.queues import SeenUpdate

log = logging.getLogger(__name__)

Handler = Callable[[Session, Incoming], None]

# Longer than Telegram repeats an update, shorter than the quiet week after which ids restart.
REMEMBERED = timedelta(days=3)


class CannotStore(Exception):
    """The disk or the database refused, so the update must stay unconfirmed."""


class Intake:
    def __init__(
        self, database: Database, clock: Clock, handle: Handler, apologise: Handler
    ) -> None:
        self._database = database
        self._clock = clock
        self._handlers: list[Handler] = [handle, apologise, lambda db, incoming: None]

    def store(self, raw: dict[str, Any]) -> None:
        incoming = read_update(raw, self._clock.now())
        # An update that crashes its handler must not block the ones behind it.
        for handler in self._handlers:
            try:
                return self._commit(raw["update_id"], incoming, handler)
            except Exception as error:
                if cause := storage_fault(error):
                    raise CannotStore(cause) from error
                log.exception("Update %s failed.", raw["update_id"])
        return None

    def _commit(self, update_id: int, incoming: Incoming | None, handler: Handler) -> None:
        now = self._clock.now()
        with self._database.write() as db:
            seen = db.get(SeenUpdate, update_id)
            if seen and now - seen.at < REMEMBERED:
                return
            seen = seen or SeenUpdate(update_id=update_id, at=now)
            seen.at = now
            if incoming:
                handler(db, incoming)
            db.add(seen)


def storage_fault(error: Exception) -> str | None:
    """SQLite's words for a full, locked or damaged database. None for any other error."""
    if isinstance(error, DBAPIError) and (
        isinstance(error, OperationalError) or type(error.orig) is sqlite3.DatabaseError
    ):
        return str(error.orig)
    return None
