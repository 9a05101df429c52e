"""Empties the outbox: most urgent first, each chat in order, nothing dropped until it is sent."""

import asyncio
import json
import logging
import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from sqlmodel import Session
from telegram.error import BadRequest, ChatMigrated, Forbidden, InvalidToken, RetryAfter

from bot.clock import Clock
from bot.delivery.api import CONNECTIONS, SPARE_CONNECTIONS, Api, seconds_to_wait
from bot.delivery.intake import storage_fault
from bot.delivery.pacing import Pacing
from bot.delivery.stopping import stop
from storage.database import Database
from storage.queues import (
    MESSAGE_BESIDES_IDS,
    OutboxMessage,
    Priority,
    drop_message,
    next_aside,
    next_message,
    note_sent,
)

log = logging.getLogger(__name__)

Refused = Callable[[Session, OutboxMessage, bool], None]
"""Told of a message that will never arrive, and whether that is because the chat is closed."""
Ended = Callable[[Session, OutboxMessage, int | None, bool], None]
"""As `Refused`, and before it, but also told of one that has expired, or has arrived with an id."""

_DISPENSABLE = ("toast", "menu", "unbutton")
_MENU_RETRY_SECONDS = 5


class _Outcome(NamedTuple):
    message_id: int | None = None
    refusal: str | None = None  # Telegram's reason, if it refused for good


@dataclass
class _Aside:
    """Toasts or menus. Telegram limits them apart from messages, so they also wait apart."""

    at_once: int
    busy: dict[int, asyncio.Task[None]] = field(default_factory=dict)
    ready_at: float = 0.0


class Sender:
    def __init__(
        self,
        api: Api,
        database: Database,
        clock: Clock,
        refused: Refused,
        pacing: Pacing,
        ended: Ended = lambda *_: None,
    ) -> None:
        self._api = api
        self._database = database
        self._clock = clock
        self._refused = refused
        self._ended = ended
        self._pacing = pacing
        self._busy: dict[int, asyncio.Task[None]] = {}
        self._under_way: set[int] = set()  # the ids of those chats' messages
        self._asides = {"toast": _Aside(SPARE_CONNECTIONS - 1), "menu": _Aside(1)}
        self._wake = asyncio.Event()

    async def run(self) -> None:
        self._wake = self._database.listen()
        try:
            while True:
                self._wake.clear()
                wait = self._start_what_may_go()
                with suppress(TimeoutError):
                    async with asyncio.timeout(wait):
                        await self._wake.wait()
        finally:
            await self._finish_sending()

    def _start_what_may_go(self) -> float:
        if not self._database.finds(MESSAGE_BESIDES_IDS, json.dumps(list(self._under_way))):
            return 5.0
        with self._database.read() as db:
            return min(self._start_next(db), *(self._start_aside(db, k) for k in self._asides))

    def _start_next(self, db: Session) -> float:
        """Starts one message if one may go. Returns the seconds until it is worth another look."""
        now = time.monotonic()
        if len(self._busy) >= CONNECTIONS:
            return 1.0
        resting = self._pacing.resting(now)
        ready = {priority: self._pacing.ready_at(priority) for priority in Priority}
        allowed = [priority for priority, at in ready.items() if at <= now]
        if len(self._busy) >= CONNECTIONS - 3:  # bulk mail leaves some connections to replies
            allowed = allowed[:1]
        message = self._choose(db, {*resting, *self._busy}, allowed) if allowed else None
        if message is None:
            return min(t - now for t in (*resting.values(), *ready.values(), now + 5) if t > now)
        expired = message.expires_at is not None and message.expires_at < self._clock.now()
        if not expired:
            self._pacing.sending(message.chat_id, now, message.priority)
        self._under_way.add(message.id)
        self._busy[message.chat_id] = asyncio.create_task(self._deliver(message, expired=expired))
        return 0

    def _choose(self, db: Session, skip: set[int], allowed: list[Priority]) -> OutboxMessage | None:
        message = next_message(db, skip, *allowed)
        if message and message.priority == Priority.NOTICE:
            # Notices wait for routes, unless a route's own chat is in trouble.
            urgent = next_message(db, self._pacing.troubled(), Priority.ROUTE)
            return None if urgent else message
        return message

    def _start_aside(self, db: Session, kind: str) -> float:
        """As `_start_next`, for a toast or a menu."""
        aside = self._asides[kind]
        if kind == "menu" and (rest := aside.ready_at - time.monotonic()) > 0:
            return rest
        call = next_aside(db, kind, aside.busy) if len(aside.busy) < aside.at_once else None
        if call is None:
            return math.inf
        aside.busy[call.chat_id] = asyncio.create_task(self._deliver_aside(call, aside))
        return 0

    async def _deliver_aside(self, call: OutboxMessage, aside: _Aside) -> None:
        """A menu waits for as long as it takes. A toast is of no use later, so it gets one try."""
        try:
            done = aside.ready_at <= time.monotonic() and await self._attempt_aside(call, aside)
            if done or call.kind == "toast":
                await self._strike_off(call, _Outcome())
        finally:
            del aside.busy[call.chat_id]
            self._wake.set()

    async def _attempt_aside(self, call: OutboxMessage, aside: _Aside) -> bool:
        try:
            await self._attempt(call)
            return True
        except RetryAfter as error:
            aside.ready_at = time.monotonic() + seconds_to_wait(error)
        except Exception as error:
            log.warning("A %s could not be sent (%s).", call.kind, type(error).__name__)
            if call.kind == "menu":
                aside.ready_at = time.monotonic() + _MENU_RETRY_SECONDS
        return False

    async def _deliver(self, message: OutboxMessage, *, expired: bool) -> None:
        chat = message.chat_id
        try:
            outcome = _Outcome() if expired else await self._attempt(message)
            self._pacing.succeeded(chat)
            await self._strike_off(message, outcome)
        except RetryAfter as error:
            self._pacing.told_to_wait(chat, time.monotonic(), seconds_to_wait(error))
        except Exception as error:
            # A time-out may mean delivered. A repeat is the lesser harm.
            log.warning("A message could not be sent (%s). It will be.", type(error).__name__)
            self._pacing.failed(chat, time.monotonic())
        finally:
            del self._busy[chat]
            self._under_way.discard(message.id)
            self._wake.set()

    async def _attempt(self, message: OutboxMessage) -> _Outcome:
        """Raises when another try may work."""
        try:
            return _Outcome(await self._api.send(message))
        except Forbidden:
            return _Outcome(refusal="forbidden")
        except (BadRequest, ChatMigrated) as error:
            return _Outcome(refusal=error.message.lower())
        except InvalidToken as error:
            if "not found" not in error.message.lower():  # 404 means a method the server lacks
                raise
            return _Outcome(refusal="no such method")

    async def _strike_off(self, message: OutboxMessage, outcome: _Outcome) -> None:
        message_id, refusal = outcome
        lost = refusal is not None and message.kind not in _DISPENSABLE
        closed = refusal is not None and (refusal == "forbidden" or "chat not found" in refusal)
        if lost and not closed:
            log.error("Telegram refused a %s for good (400).", message.kind)
        noting = lost or bool(message.topic)
        # While the disk is full this chat stays busy, so the message is not sent over and over.
        while True:
            try:
                with self._database.write(quietly=not lost) as db:
                    drop_message(db, message.id)
                    if message_id and (command := message.content.get("reply_as")):
                        note_sent(db, message.chat_id, message_id, command, self._clock.now())
                    if noting:
                        self._ended(db, message, message_id, lost and closed)
                    if lost:
                        self._refused(db, message, closed)
                return
            except Exception as error:
                if storage_fault(error):
                    await asyncio.sleep(1)
                elif noting or message_id:  # strike it off all the same
                    log.exception("What became of a %s could not be noted.", message.kind)
                    lost, noting, message_id = False, False, None
                else:
                    raise

    async def _finish_sending(self) -> None:
        """Messages under way get a moment, so that a clean stop repeats none."""
        asides = (task for aside in self._asides.values() for task in aside.busy.values())
        if tasks := [*self._busy.values(), *asides]:
            try:
                await asyncio.wait(tasks, timeout=3)
            finally:
                await stop(tasks)
