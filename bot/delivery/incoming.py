"""Telegram's updates, reduced to what the bot acts on."""

import logging
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, Literal

from telegram import Chat, ChatMember, Message, Update, User

log = logging.getLogger(__name__)

KINDS = ["message", "edited_message", "callback_query", "my_chat_member"]
# Telegram keeps a message for a day, so an older date says nothing about when it was written.
_OLDEST = timedelta(days=2)


@dataclass(frozen=True)
class File:
    id: str
    name: str = ""
    size: int = 0


@dataclass(frozen=True)
class Incoming:
    kind: Literal["text", "tap", "place", "photo", "document", "other", "blocked", "unblocked"]
    user_id: int
    chat_id: int
    written_at: datetime  # of the latest edit, if edited
    first_written_at: datetime
    name: str = ""
    username: str | None = None
    language: str = ""
    message_id: int | None = None
    edited: bool = False
    text: str = ""  # also a caption, a button's command or a venue's title
    point: tuple[float, float] | None = None
    file: File | None = None
    tap_id: str = ""
    tapped_message: int | None = None
    forwarded: bool = False
    album: str = ""  # shared by the photos or files that were sent together
    live: bool = False  # a location that follows the phone
    accuracy: float = 0  # of a location, in metres; 0 if unknown
    reply_to: int | None = None  # the message that they swiped to answer
    attachment: tuple[str, str] | None = None  # its kind and file id, if it can be passed on
    contact_card: bool = False

    @property
    def private(self) -> bool:
        return self.chat_id == self.user_id


def read_update(raw: dict[str, Any], now: datetime) -> Incoming | None:
    """None for an update that asks for nothing."""
    try:
        return _read(Update.de_json(raw, None), now)
    except Exception:
        log.warning("Update %s could not be parsed.", raw.get("update_id"))
        return _unreadable(raw, now)


def _read(update: Update, now: datetime) -> Incoming | None:
    user, chat = update.effective_user, update.effective_chat
    if user is None or user.is_bot:
        return None
    base = _from(user, chat, now)
    if tap := update.callback_query:
        source = tap.message.message_id if tap.message and tap.message.is_accessible else None
        return replace(base, kind="tap", text=tap.data or "", tap_id=tap.id, tapped_message=source)
    if change := update.my_chat_member:
        blocked = change.new_chat_member.status == ChatMember.BANNED
        return replace(base, kind="blocked" if blocked else "unblocked")
    if message := update.message or update.edited_message:
        return _with_content(base, message, edited=update.message is None)
    return None


def _from(user: User, chat: Chat | None, now: datetime) -> Incoming:
    return Incoming(
        kind="other",
        user_id=int(user.id),
        chat_id=int((chat or user).id),
        written_at=now,
        first_written_at=now,
        name=_storable(user.full_name),
        username=user.username,
        language=user.language_code or "",
    )


def _with_content(base: Incoming, message: Message, *, edited: bool) -> Incoming | None:
    now = base.written_at

    def believable(moment: datetime | None) -> datetime:
        return moment if moment and now - _OLDEST < moment < now else now

    base = replace(
        base,
        message_id=message.message_id,
        edited=edited,
        written_at=believable(message.edit_date if edited else message.date),
        # A message of any age can be edited.
        first_written_at=min(message.date, now) if edited else believable(message.date),
        text=_storable(message.text or message.caption or ""),
        forwarded=message.forward_origin is not None,
        album=message.media_group_id or "",
        reply_to=message.reply_to_message.message_id if message.reply_to_message else None,
        attachment=_attachment(message),
        contact_card=_is_contact_card(message),
    )
    if message.text:
        return replace(base, kind="text")
    if place := message.location:
        if edited:  # a live location on the move is not a new home
            return None
        title = _storable(message.venue.title) if message.venue else ""
        point = (float(place.latitude), float(place.longitude))
        # The library warns of a change of type whenever `live_period` is read.
        live, accuracy = "live_period" in place.to_dict(), float(place.horizontal_accuracy or 0)
        return replace(base, kind="place", point=point, text=title, live=live, accuracy=accuracy)
    if message.photo:
        return replace(base, kind="photo", file=File(message.photo[-1].file_id))
    if document := message.document:
        file = File(document.file_id, _storable(document.file_name or ""), document.file_size or 0)
        return replace(base, kind="document", file=file)
    if edited:  # only a caption can have changed, and it may have been removed
        return base if base.text or message.video or message.audio or message.voice else None
    if message.contact and message.contact.user_id == base.user_id and not base.forwarded:
        return replace(base, kind="text", text=f"/phone {message.contact.phone_number}")
    return base


def _attachment(message: Message) -> tuple[str, str] | None:
    if message.photo:
        return "photo", message.photo[-1].file_id
    # An animation also fills `document`.
    for kind in ("voice", "video", "video_note", "audio", "sticker", "animation", "document"):
        if (file := getattr(message, kind)) and not _is_contact_card(message):
            return kind, file.file_id
    return None


def _is_contact_card(message: Message) -> bool:
    name = (message.document.file_name or "") if message.document else ""
    return message.contact is not None or name.lower().endswith((".vcf", ".vcard"))


def _unreadable(raw: dict[str, Any], now: datetime) -> Incoming | None:
    """The sender still deserves an answer, if the update says who that is."""
    try:
        user_id, chat_id = (int(raw["message"][part]["id"]) for part in ("from", "chat"))
    except (KeyError, TypeError, ValueError):
        return None
    return Incoming("other", user_id, chat_id, now, now)


def _storable(text: str) -> str:
    """JSON can carry half an emoji, which UTF-8 cannot."""
    return text.encode(errors="ignore").decode()
