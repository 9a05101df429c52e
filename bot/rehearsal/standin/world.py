"""Everything Telegram would remember, behind one lock."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from bot.rehearsal.standin.errors import ApiError, Json, bad_request
from bot.rehearsal.standin.files import Files
from bot.rehearsal.standin.messages import Message
from bot.rehearsal.standin.profile import Profile
from bot.rehearsal.standin.rates import RateLimits
from bot.rehearsal.standin.updates import Updates

BOT: Json = {
    "id": 7_000_000_001,
    "is_bot": True,
    "first_name": "Recull",
    "username": "recull_rehearsal_bot",
}


@dataclass
class Chat:
    id: int
    info: Json
    changed: threading.Condition
    opened: bool = False
    blocked: bool = False
    messages: dict[int, Message] = field(default_factory=dict)
    toasts: list[str] = field(default_factory=list)

    @property
    def private(self) -> bool:
        return self.id > 0

    def add(self, **attributes: Any) -> Message:
        return self.store(Message(id=len(self.messages) + 1, chat_id=self.id, **attributes))

    def store(self, message: Message) -> Message:
        self.messages[message.id] = message
        self.changed.notify_all()
        return message


class Tap(NamedTuple):
    chat: Chat
    at: datetime


class World:
    def __init__(self, now: Callable[[], datetime], rate_limits: bool, bot: Json = BOT) -> None:
        self.bot = bot
        self.now = now
        self.lock = threading.RLock()
        self.updates = Updates(self.lock, now)
        self.rates = RateLimits(rate_limits)
        self.files = Files()
        self.profile = Profile()
        self.chats: dict[int, Chat] = {}
        self.unanswered: dict[str, Tap] = {}

    def chat(self, info: Json) -> Chat:
        """The chat that a Bot API object describes, made on first mention."""
        if info["id"] not in self.chats:
            self.chats[info["id"]] = Chat(info["id"], info, threading.Condition(self.lock))
        return self.chats[info["id"]]

    def known_chat(self, chat_id: int | str) -> Chat:
        if not isinstance(chat_id, int) or chat_id not in self.chats:
            raise bad_request("chat not found")
        return self.chats[chat_id]

    def writable_chat(self, chat_id: int | str) -> Chat:
        chat = self.known_chat(chat_id)
        if chat.blocked:
            raise ApiError(403, "Forbidden: bot was blocked by the user")
        if not chat.opened:
            raise ApiError(403, "Forbidden: bot can't initiate conversation with a user")
        return chat
