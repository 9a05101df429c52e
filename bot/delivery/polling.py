"""Fetches updates, and confirms each to Telegram only once it is stored."""

import asyncio
import logging
import time
from collections import Counter, deque
from collections.abc import Callable
from typing import Any

from telegram.error import Conflict, InvalidToken, RetryAfter, TelegramError

from bot.delivery.api import BATCH, TOKEN_REFUSED, Api, Fatal, seconds_to_wait
from bot.delivery.intake import CannotStore, Intake

log = logging.getLogger(__name__)

_CONFLICTS_TOLERATED = 6  # within two minutes: a restart causes one, a rival bot many
_FLOOD = 10  # updates from one person in one batch


class Poller:
    def __init__(self, api: Api, intake: Intake, polled: Callable[[], None], wait: int) -> None:
        self._api = api
        self._intake = intake
        self._polled = polled
        self._wait = wait
        self.in_touch = False  # the last poll worked, and left no message waiting
        self._offset: int | None = None
        self._drained = asyncio.Event()
        self._conflicts: deque[float] = deque(maxlen=_CONFLICTS_TOLERATED)

    async def caught_up(self) -> None:
        """Returns once every message written before now has been stored."""
        self._drained.clear()
        await self._drained.wait()

    async def run(self) -> None:
        pause = 0.5
        while True:
            try:
                await self._poll()
                pause = 0.5
                continue
            except InvalidToken:
                raise Fatal(TOKEN_REFUSED) from None
            except RetryAfter as error:
                self.in_touch = False
                await asyncio.sleep(seconds_to_wait(error))
                continue
            except Conflict as error:
                await self._settle(error)
            except TelegramError as error:
                log.warning("%s. Trying again.", self._api.cannot_reach(error))
            except CannotStore as error:
                log.error("Cannot write to the database (%s). Messages wait at Telegram.", error)
            self.in_touch = False
            await asyncio.sleep(pause)
            pause = min(2 * pause, 15)

    async def _poll(self) -> None:
        # Ids restart after a quiet week, and an old offset would then confirm unread updates.
        # So an offset is sent once, to confirm, and only polls without one wait.
        wait = self._wait if self._offset is None else 0
        started = time.monotonic()
        updates = await self._api.updates(self._offset, wait)
        left = _floods_last(updates)
        while left := left and left[self._intake.store(left) :]:
            await asyncio.sleep(0.001)  # let replies leave during a long batch
        self._offset = max(update["update_id"] for update in updates) + 1 if updates else None
        self.in_touch = len(updates) < BATCH
        if self.in_touch:
            self._drained.set()
        self._polled()
        if wait and not updates:  # do not spin on a server that will not hold a poll
            await asyncio.sleep(max(0, started + 0.1 - time.monotonic()))

    async def _settle(self, conflict: Conflict) -> None:
        self._conflicts.append(time.monotonic())
        recent = self._conflicts[-1] - self._conflicts[0] < 120
        if recent and len(self._conflicts) == _CONFLICTS_TOLERATED:
            raise Fatal(
                "Another program is reading this bot's messages. "
                "Stop it, or revoke the token with @BotFather and use the new one here."
            )
        if "webhook" not in conflict.message.lower():
            log.warning("Another program is reading this bot's messages (409).")
            return
        log.warning("Removing this bot's webhook, which keeps messages from Recull.")
        try:
            await self._api.remove_webhook()
        except TelegramError as error:
            log.warning("The webhook could not be removed (%s).", error.message)


def _floods_last(updates: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Keeps each person's own order."""
    counts = Counter(map(_sender, updates))
    return sorted(updates, key=lambda update: counts[_sender(update)] > _FLOOD)


def _sender(update: dict[str, Any]) -> str:
    for body in update.values():
        if isinstance(body, dict) and isinstance(sender := body.get("from"), dict):
            return str(sender.get("id"))
    return ""
