"""Empties the outbox: most urgent first, each chat in order, nothing dropped until it is sent."""

import asyncio
import logging
import sqlite3
import time
from collections.abc import Callable
from contextlib import suppress

from sqlalchemy.exc import DBAPIError
from sqlmodel import Session
from telegram.error import BadRequest, ChatMigrated, Forbidden, InvalidToken, RetryAfter

from bot.clock import Clock
from bot.delivery.api import CONNECTIONS, Api, seconds_to_wait
from bot.delivery.pacing import Pacing
from storage.database import Database
from storage.queues import Letter, Priority, drop_letters, next_letter

log = logging.getLogger(__name__)

Refused = Callable[[Session, Letter, bool], None]
"""Told of a letter that will never arrive, and whether that is because the chat is closed."""

_NOT_MESSAGES = ("toast", "menu")  # outside the rate limits
_DISPENSABLE = (*_NOT_MESSAGES, "unbutton")


class Sender:
    def __init__(
        self, api: Api, database: Database, clock: Clock, refused: Refused, pacing: Pacing
    ) -> None:
        self._api = api
        self._database = database
        self._clock = clock
        self._refused = refused
        self._pacing = pacing
        self._busy: dict[int, asyncio.Task[None]] = {}
        self._wake = asyncio.Event()
        database.after_commit.append(self._wake.set)

    async def run(self) -> None:
        try:
            while True:
                self._wake.clear()
                wait = self._start_next()
                with suppress(TimeoutError):
                    async with asyncio.timeout(wait):
                        await self._wake.wait()
        finally:
            await self._finish_sending()

    def _start_next(self) -> float:
        """Starts one letter if one may go. Returns the seconds until it is worth another look."""
        now = time.monotonic()
        if len(self._busy) >= CONNECTIONS:
            return 1.0
        resting = self._pacing.resting(now)
        ready = {priority: self._pacing.ready_at(priority) for priority in Priority}
        allowed = [priority for priority, at in ready.items() if at <= now]
        if len(self._busy) >= CONNECTIONS - 3:  # bulk mail leaves some connections to replies
            allowed = allowed[:1]
        letter = self._choose({*resting, *self._busy}, allowed) if allowed else None
        if letter is None:
            return min(t - now for t in (*resting.values(), *ready.values(), now + 5) if t > now)
        expired = letter.expires_at is not None and letter.expires_at < self._clock.now()
        if not expired and letter.kind not in _NOT_MESSAGES:
            self._pacing.sending(letter.chat_id, now, letter.priority)
        self._busy[letter.chat_id] = asyncio.create_task(self._deliver(letter, expired=expired))
        return 0

    def _choose(self, skip: set[int], allowed: list[Priority]) -> Letter | None:
        with self._database.read() as db:
            letter = next_letter(db, skip, *allowed)
            if letter and letter.priority == Priority.NOTICE:
                # Notices wait for routes, unless a route's own chat is in trouble.
                urgent = next_letter(db, self._pacing.troubled(), Priority.ROUTE)
                return None if urgent else letter
            return letter

    async def _deliver(self, letter: Letter, *, expired: bool) -> None:
        chat = letter.chat_id
        try:
            refusal = None if expired else await self._attempt(letter)
            self._pacing.succeeded(chat)
            await self._strike_off(letter, refusal)
        except RetryAfter as error:
            self._pacing.told_to_wait(chat, time.monotonic(), seconds_to_wait(error))
        except Exception as error:
            # A time-out may mean delivered. A repeat is the lesser harm.
            log.warning("A message could not be sent (%s). It will be.", type(error).__name__)
            self._pacing.failed(chat, time.monotonic())
        finally:
            del self._busy[chat]
            self._wake.set()

    async def _attempt(self, letter: Letter) -> str | None:
        """Telegram's reason if it refuses for good. Raises when another try may work."""
        try:
            await self._api.send(letter)
        except Forbidden:
            return "forbidden"
        except (BadRequest, ChatMigrated) as error:
            return error.message.lower()
        except InvalidToken as error:
            if "not found" not in error.message.lower():  # 404 means a method the server lacks
                raise
            return "no such method"
        return None

    async def _strike_off(self, letter: Letter, refusal: str | None) -> None:
        lost = refusal is not None and letter.kind not in _DISPENSABLE
        closed = refusal is not None and (refusal == "forbidden" or "chat not found" in refusal)
        if lost and not closed:
            log.error("Telegram refused a %s for good (400).", letter.kind)
        # While the disk is full this chat stays busy, so the letter is not sent over and over.
        while True:
            try:
                with self._database.write(quietly=not lost) as db:
                    drop_letters(db, Letter.id == letter.id)
                    if lost:
                        self._refused(db, letter, closed)
                return
            except (DBAPIError, sqlite3.Error):
                await asyncio.sleep(1)

    async def _finish_sending(self) -> None:
        """Letters under way get a moment, so that a clean stop repeats none."""
        if tasks := list(self._busy.values()):
            await asyncio.wait(tasks, timeout=3)
            for task in tasks:
                task.cancel()
