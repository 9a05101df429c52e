"""Updates waiting for the bot, and the long poll that hands them over."""

import random
import threading
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.rehearsal.standin.errors import ApiError, Json, second_poller

MESSAGE_LIFE = timedelta(hours=24)
TAP_LIFE = timedelta(seconds=150)
MAX_BATCH = 100


class _Waiting(NamedTuple):
    id: int
    expires: datetime
    update: Json


@dataclass
class _Poll:
    ended: bool = False
    error: ApiError | None = None


class Updates:
    """Call every method with the lock held."""

    def __init__(self, lock: threading.RLock, now: Callable[[], datetime]) -> None:
        self.allowed: list[str] = []
        self.webhook = ""
        self._now = now
        self._arrived = threading.Condition(lock)
        self._waiting: list[_Waiting] = []
        self._poll = _Poll()
        self._random = random.SystemRandom()
        self._first_id = self._next_id = self._random.randrange(500_000_000, 900_000_000)

    def offer(self, kind: str, content: Json) -> None:
        """Queue an update, unless the bot has asked not to get its kind."""
        if not self.allowed or kind in self.allowed:
            self.push({kind: content})

    def push(self, update: Json) -> int:
        given = update.get("update_id")
        update_id = given if isinstance(given, int) else self._next_id
        self._next_id = max(self._next_id, update_id + 1)
        expires = self._now() + (TAP_LIFE if "callback_query" in update else MESSAGE_LIFE)
        self._waiting.append(_Waiting(update_id, expires, {"update_id": update_id, **update}))
        self._arrived.notify_all()
        return update_id

    def pending(self) -> list[Json]:
        now = self._now()
        self._waiting = [waiting for waiting in self._waiting if waiting.expires >= now]
        return [waiting.update for waiting in self._waiting]

    def drop_pending(self) -> None:
        self._waiting.clear()

    def restart_ids(self, first: int | None) -> None:
        # Lower ids are the hard case: an offset kept from before confirms them unseen.
        lower = self._random.randint(self._first_id // 4, self._first_id // 2)
        self._first_id = self._next_id = lower if first is None else first

    def end_poll(self, error: ApiError | None = None) -> None:
        """Make the poll in progress return empty, or fail."""
        if not self._poll.ended:
            self._poll.ended, self._poll.error = True, error
            self._arrived.notify_all()

    def poll(self, offset: int, limit: int, timeout: int) -> list[Json]:
        self.end_poll(second_poller())
        poll = self._poll = _Poll()
        if offset < 0:
            del self._waiting[:offset]
        else:
            self._waiting = [waiting for waiting in self._waiting if waiting.id >= offset]
        self._arrived.wait_for(lambda: poll.ended or self.pending(), min(max(timeout, 0), 3600))
        if poll.error:
            raise poll.error
        return [] if poll.ended else self.pending()[: min(max(limit, 1), MAX_BATCH)]
