"""What one person can do in Telegram."""

import secrets
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from bot.rehearsal.standin.errors import Json
from bot.rehearsal.standin.messages import Message
from bot.rehearsal.standin.screen import Screen
from bot.rehearsal.standin.texts import detect_entities
from bot.rehearsal.standin.wire import message_object, present
from bot.rehearsal.standin.world import Chat, Tap, World

_LIVE = {"live_period": 3600}
_ALBUM_SIZES = range(2, 11)


class Phone(Screen):
    """A person's private chat with the bot. Whatever sends a message returns its id."""

    def __init__(
        self, world: World, user_id: int, name: str, language: str | None, username: str | None
    ) -> None:
        names = present(id=user_id, first_name=name, username=username)
        super().__init__(world, world.chat(names | {"type": "private"}))
        self.name = name
        self.language = language
        self.username = username

    @property
    def menu(self) -> dict[str, str]:
        """The commands on offer, without their slash, and their descriptions."""
        with self._world.lock:
            return self._world.profile.menu(self.id, self.language or "")

    def say(self, text: str, reply_to: Message | int | None = None) -> int:
        """`reply_to` is the message that they swipe to answer."""
        swiped = None if reply_to is None else self._message(reply_to).id
        return self._send(self._chat, reply_to=swiped, **_typed(text))

    def forward(self, text: str) -> int:
        """Passes on what someone else wrote."""
        return self._send(self._chat, forwarded=True, **_typed(text))

    def say_in_group(self, group_id: int, text: str) -> int:
        with self._world.lock:
            return self._send(group_chat(self._world, group_id), **_typed(text))

    def edit(self, message_id: int, text: str) -> None:
        """Changes a text or caption. Telegram also reports edits that change nothing."""
        self._edit(message_id, **_typed(text))

    def pin(
        self,
        lat: float,
        lon: float,
        *,
        live: bool = False,
        accuracy: float | None = None,
        forwarded: bool = False,
    ) -> int:
        """`accuracy` is in metres."""
        extra = present(horizontal_accuracy=accuracy) | (_LIVE if live else {})
        return self._send(self._chat, forwarded=forwarded, **_located(lat, lon, extra))

    def move_live_location(self, message_id: int, lat: float, lon: float) -> None:
        self._edit(message_id, **_located(lat, lon, _LIVE))

    def venue(self, lat: float, lon: float, title: str, address: str) -> int:
        content = _located(lat, lon, {})
        content["media"]["venue"] = {**content["media"], "title": title, "address": address}
        return self._send(self._chat, **content)

    def send_document(self, name: str, data: bytes, caption: str | None = None) -> int:
        return self._send_file("document", name, data, caption)

    def send_photo(self, data: bytes, caption: str | None = None) -> int:
        return self._send_file("photo", "photo.jpg", data, caption)

    def send_album(self, photos: Sequence[bytes], caption: str | None = None) -> list[int]:
        """Each photo is a message of its own, and only the first has the caption."""
        if len(photos) not in _ALBUM_SIZES:
            raise ValueError(f"an album holds 2 to 10 photos, not {len(photos)}")
        album = str(secrets.randbits(56))
        with self._world.lock:
            return [
                self._send_file("photo", "photo.jpg", data, None if n else caption, album=album)
                for n, data in enumerate(photos)
            ]

    def send_video(self, caption: str | None = None) -> int:
        return self.send_media("video", caption)

    def send_voice(self) -> int:
        return self.send_media("voice")

    def send_sticker(self) -> int:
        return self.send_media("sticker")

    def send_media(
        self, kind: str, caption: str | None = None, reply_to: Message | int | None = None
    ) -> int:
        """`kind` is a field of Telegram's messages, such as "voice" or "video_note"."""
        swiped = None if reply_to is None else self._message(reply_to).id
        with self._world.lock:
            file = self._world.files.add(kind, kind, b"media")
            return self._send(self._chat, reply_to=swiped, **file.shown(), **_typed(caption or ""))

    def send_contact(self, name: str, number: str, user_id: int | None = None) -> int:
        card = present(phone_number=number, first_name=name, user_id=user_id)
        return self._send(self._chat, media={"contact": card})

    def tap(self, label: str, message: Message | int | None = None) -> None:
        """Press a button of `message`, or of the newest message or the keyboard that has it."""
        for shown in reversed(self.inbox) if message is None else [self._message(message)]:
            if button := shown.button(label):
                if button.data is None:
                    raise LookupError(f"{button.text!r} opens {button.url}; the bot hears nothing")
                self.tap_data(button.data, shown)
                return
        keys = [key.text for row in self.keyboard for key in row if label in key.text]
        if message is not None or not keys:
            raise LookupError(f"no button {label!r} in chat {self.id}:\n{self.transcript}")
        self.say(label if label in keys else keys[0])

    def tap_data(self, data: str, message: Message | int | None = None) -> None:
        """Send any callback data, as if from `message` or else the bot's newest."""
        with self._world.lock:
            self._open(self._chat)
            if message is None and self.inbox:
                message = self.inbox[-1]
            if message is None:
                # Date 0 is how Telegram refers to a message that is gone.
                chat, source = self._chat, {"message_id": 1, "date": 0, "chat": self._chat.info}
            else:
                shown = self._message(message)
                chat = self._world.chats[shown.chat_id]
                source = message_object(shown, chat.info, self._world.bot)
            query_id = str(secrets.randbits(63))
            self._world.unanswered[query_id] = Tap(self._chat, self._world.now())
            query = {"id": query_id, "from": self._user(), "chat_instance": str(chat.id)}
            self._world.updates.offer("callback_query", query | {"message": source, "data": data})

    def block(self) -> None:
        self._set_blocked(True)

    def unblock(self) -> None:
        self._set_blocked(False)

    def _user(self) -> Json:
        names = present(first_name=self.name, username=self.username, language_code=self.language)
        return {"id": self.id, "is_bot": False, **names}

    def _message(self, message: Message | int) -> Message:
        """A snapshot stands as given, so that an old one can be tapped after an edit."""
        if isinstance(message, Message):
            return message
        if message not in self._chat.messages:
            raise LookupError(f"chat {self.id} has no message {message}")
        return self._chat.messages[message]

    def _open(self, chat: Chat) -> None:
        if chat.blocked:
            raise RuntimeError(f"{self.name} has blocked the bot: unblock() first")
        chat.opened = True

    def _send(self, chat: Chat, **content: Any) -> int:
        with self._world.lock:
            self._open(chat)
            message = chat.add(from_bot=False, date=self._world.now(), **content)
            self._world.updates.offer("message", self._on_wire(chat, message))
            return message.id

    def _send_file(
        self, kind: str, name: str, data: bytes, caption: str | None, album: str | None = None
    ) -> int:
        with self._world.lock:
            file = self._world.files.add(kind, name, data)
            return self._send(self._chat, album=album, **file.shown(), **_typed(caption or ""))

    def _on_wire(self, chat: Chat, message: Message) -> Json:
        result = message_object(message, chat.info, self._user())
        if message.reply_to is not None:
            swiped = chat.messages[message.reply_to]
            author = self._world.bot if swiped.from_bot else self._user()
            result["reply_to_message"] = message_object(swiped, chat.info, author)
        return result

    def _edit(self, message_id: int, **changes: Any) -> None:
        with self._world.lock:
            self._open(self._chat)
            old = self._message(message_id)
            if old.from_bot:
                raise LookupError(f"message {message_id} is the bot's, not {self.name}'s")
            new = self._chat.store(replace(old, edit_date=self._world.now(), **changes))
            self._world.updates.offer("edited_message", self._on_wire(self._chat, new))

    def _set_blocked(self, blocked: bool) -> None:
        member = {"user": self._world.bot, "status": "member"}
        kicked = {"user": self._world.bot, "status": "kicked", "until_date": 0}
        with self._world.lock:
            if self._chat.blocked == blocked:
                return
            self._chat.blocked = blocked
            change = {
                "chat": self._chat.info,
                "from": self._user(),
                "date": int(self._world.now().timestamp()),
                "old_chat_member": member if blocked else kicked,
                "new_chat_member": kicked if blocked else member,
            }
            self._world.updates.offer("my_chat_member", change)


def group_chat(world: World, group_id: int) -> Chat:
    if group_id >= 0:
        raise ValueError(f"a group's id is negative, not {group_id}")
    return world.chat({"id": group_id, "type": "supergroup", "title": "Volunteers"})


def _typed(text: str) -> Json:
    return {"text": text, "entities": tuple(detect_entities(text))}


def _located(lat: float, lon: float, extra: Json) -> Json:
    location = {"latitude": lat, "longitude": lon, **extra}
    return {"location": (lat, lon), "media": {"location": location}}
