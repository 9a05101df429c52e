"""The stand-in's controls. They are synchronous and safe to call from any thread."""

import json
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Self

from bot.rehearsal.standin.errors import ApiError, Json
from bot.rehearsal.standin.faults import Fault
from bot.rehearsal.standin.gateway import Call, Gateway, new_token
from bot.rehearsal.standin.phone import Phone, group_chat
from bot.rehearsal.standin.screen import Screen
from bot.rehearsal.standin.server import Server
from bot.rehearsal.standin.world import BOT, World


class StandIn:
    """Listens from the moment it is made until it is closed.

    Point a bot at `{url}/bot` for methods and `{url}/file/bot` for files. `now` dates and
    expires updates; rate limits and long polls run in real time.
    """

    def __init__(
        self,
        now: Callable[[], datetime] | None = None,
        rate_limits: bool = True,
        port: int = 0,
        *,
        another_bot: bool = False,
    ) -> None:
        bot = BOT | {"id": BOT["id"] + 1, "username": "another_bot"} if another_bot else BOT
        self._world = World(now or (lambda: datetime.now(UTC)), rate_limits, bot)
        self._gateway = Gateway(self._world)
        self._phones: dict[int, Phone] = {}
        self._server = Server(self._gateway.answer, port)
        self.url = f"http://127.0.0.1:{self._server.server_address[1]}"
        self.token = self._gateway.token
        self.username: str = bot["username"]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._server.close()
        with self._world.lock:
            self._gateway.faults.lift()
            self._world.updates.end_poll()

    def user(
        self,
        user_id: int,
        name: str | None = None,
        language: str | None = "en",
        username: str | None = None,
    ) -> Phone:
        """That person's phone. The details count only the first time."""
        if user_id <= 0:
            raise ValueError(f"a user's id is positive, not {user_id}")
        with self._world.lock:
            if user_id not in self._phones:
                name = name or f"User {user_id}"
                self._phones[user_id] = Phone(self._world, user_id, name, language, username)
            return self._phones[user_id]

    def group(self, group_id: int) -> Screen:
        with self._world.lock:
            return Screen(self._world, group_chat(self._world, group_id))

    def inject(self, update: Json) -> int:
        """Queue an update unchecked, with the next `update_id` if it has none. Returns the id."""
        with self._world.lock:
            match update:
                case {"message": {"chat": {"id": int(), "type": str()} as info}}:
                    self._world.chat(info).opened = True
            return self._world.updates.push(json.loads(json.dumps(update)))

    @property
    def pending(self) -> list[Json]:
        """The updates that the bot has not confirmed."""
        with self._world.lock:
            return self._world.updates.pending()

    @property
    def calls(self) -> list[Call]:
        with self._world.lock:
            return list(self._gateway.calls)

    @property
    def rejections(self) -> list[Call]:
        """The calls answered with a 4xx status."""
        return [call for call in self.calls if call.status and 400 <= call.status < 500]

    @property
    def unanswered_taps(self) -> int:
        """How many buttons were left spinning."""
        return len(self._world.unanswered)

    @property
    def descriptions(self) -> dict[tuple[str, str], str]:
        """By "description" or "short_description", and language ("" for any)."""
        with self._world.lock:
            return dict(self._world.profile.descriptions)

    @property
    def rate_limits(self) -> bool:
        return self._world.rates.enabled

    @rate_limits.setter
    def rate_limits(self, enabled: bool) -> None:
        self._world.rates.enabled = enabled

    def fail(
        self,
        method: str | None = None,
        status: int | str = 500,
        times: int | None = None,
        retry_after: int = 1,
    ) -> None:
        """Fail a method, "download" or everything, `times` times or until `recover()`.

        "hang" does nothing and never answers. "drop_after_accept" does the work and then
        closes the connection.
        """
        fault = Fault(method, status, times, retry_after)
        with self._world.lock:
            self._gateway.faults.add(fault)
            if fault.strikes("getUpdates"):
                self._world.updates.end_poll()  # or it would deliver during the outage

    def recover(self) -> None:
        with self._world.lock:
            self._gateway.faults.lift()

    def revoke_token(self) -> str:
        """Make `token` answer 401 from now on. Returns the one that replaces it."""
        with self._world.lock:
            self._gateway.token = new_token(self._world.bot["id"])
            self._world.updates.end_poll(ApiError(401, "Unauthorized"))
            return self._gateway.token

    def restart_update_ids(self, first: int | None = None) -> None:
        """Number updates afresh, as after a quiet week: from `first` or a random lower id."""
        with self._world.lock:
            self._world.updates.restart_ids(first)
