"""Puts messages in the stored outbox, inside the caller's transaction."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from sqlmodel import Session

from bot.delivery.splitting import split
from storage import queues
from storage.queues import OutboxMessage, Priority, drop_messages


class Button(NamedTuple):
    label: str
    action: str  # an https link, or a command of at most 64 bytes


Keyboard = Sequence[Sequence[Button]]


@dataclass(frozen=True)
class Envelope:
    db: Session
    chat_id: int | None  # None for someone without Telegram: nothing is sent
    now: datetime
    priority: Priority
    expires_at: datetime | None = None
    topic: str = ""
    route_id: int | None = None
    silent: bool = False  # for every text

    def text(
        self,
        html: str,
        buttons: Keyboard = (),
        *,
        silent: bool = False,
        reply_as: str = "",
        **keyboard: str | bool,
    ) -> None:
        """`reply_as` is the command that a swipe-reply to this message completes.

        `keyboard` is ask_location=LABEL or hide_keyboard=True, for a message with no buttons.
        """
        silent = (silent or self.silent) and not self._owes_a_sound()
        self.withdraw()
        options = {"silent": silent, "reply_as": reply_as}
        shared = {name: value for name, value in options.items() if value}
        *parts, last = split(str(html))
        for part in parts:
            self._add("text", {"html": part, **shared})
        rows = [row for row in buttons if row]
        self._add("text", {"html": last, "buttons": rows, **shared, **keyboard})

    def photo(self, picture: bytes | str, caption: str, buttons: Keyboard = ()) -> None:
        """Takes a PNG, or the id of a photo that Telegram already has."""
        self.withdraw()
        if isinstance(picture, str):
            self._add("photo", {"caption": caption, "file_id": picture})
        else:
            self._add("photo", {"caption": caption, "buttons": buttons}, picture)

    def document(self, data: bytes, name: str, caption: str) -> None:
        self._add("document", {"name": name, "caption": caption}, data)

    def attachment(self, kind: str, file_id: str, reply_as: str) -> None:
        """A file that a member sent, sent anew: a forward would name their account."""
        self._add("attachment", {"kind": kind, "file_id": file_id, "reply_as": reply_as})

    def location(self, lat: float, lon: float) -> None:
        self._add("location", {"point": [lat, lon]})

    def toast(self, tap_id: str) -> None:
        self._add("toast", {"tap_id": tap_id}, priority=Priority.REPLY)

    def remove_buttons(self, message_id: int) -> None:
        self._add("unbutton", {"message_id": message_id})

    def menu(self, commands: Sequence[tuple[str, str]]) -> None:
        self.withdraw()
        self._add("menu", {"commands": commands}, priority=queues.MENU_PRIORITY)

    def withdraw(self) -> None:
        """Drops whatever is still unsent on this topic."""
        if self.topic:
            drop_messages(
                self.db, OutboxMessage.chat_id == self.chat_id, OutboxMessage.topic == self.topic
            )

    def _owes_a_sound(self) -> bool:
        """Whether a message that this one replaces would have made one."""
        unsent = queues.contents_on_topic(self.db, self.chat_id, self.topic) if self.topic else ()
        return any(not content.get("silent") for content in unsent)

    def _add(
        self,
        kind: str,
        content: dict[str, Any],
        file: bytes | None = None,
        priority: int | None = None,
    ) -> None:
        if self.chat_id is None:
            return
        queues.add_message(
            self.db,
            chat_id=self.chat_id,
            priority=self.priority if priority is None else priority,
            kind=kind,
            content=content,
            file=file,
            created_at=self.now,
            expires_at=self.expires_at,
            topic=self.topic,
            route_id=self.route_id,
        )
