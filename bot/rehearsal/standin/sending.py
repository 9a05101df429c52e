"""The methods that put something in a chat or change it."""

from dataclasses import replace
from datetime import timedelta

from bot.rehearsal.standin.bodies import Upload
from bot.rehearsal.standin.errors import Json, bad_request
from bot.rehearsal.standin.files import check_upload
from bot.rehearsal.standin.keyboards import shown_keyboards
from bot.rehearsal.standin.messages import utf16_length
from bot.rehearsal.standin.texts import shown_text
from bot.rehearsal.standin.wire import message_object
from bot.rehearsal.standin.world import Chat, World

# Telegram publishes no figure for this; a short one keeps the bot honest.
ANSWER_WITHIN = timedelta(seconds=15)
MAX_TOAST = 200
_ACTIONS = {
    "typing",
    "choose_sticker",
    "find_location",
    *(f"upload_{kind}" for kind in ("photo", "document", "video", "voice", "video_note")),
    *(f"record_{kind}" for kind in ("video", "voice", "video_note")),
}


def send_message(world: World, fields: Json) -> Json:
    return _send(world, fields, {})


def send_file(kind: str, world: World, fields: Json) -> Json:
    given = fields[kind]
    if isinstance(given, Upload):
        check_upload(kind, given.data)
        file = world.files.add(kind, given.name, given.data)
    else:
        file = world.files.find(given, kind)
    return _send(world, fields, file.shown())


def send_location(world: World, fields: Json) -> Json:
    lat, lon = fields["latitude"], fields["longitude"]
    if abs(lat) > 90 or abs(lon) > 180:
        raise bad_request("wrong location specified")
    media = {"location": {"latitude": lat, "longitude": lon}}
    return _send(world, fields, {"location": (lat, lon), "media": media})


def send_chat_action(world: World, fields: Json) -> None:
    world.writable_chat(fields["chat_id"])
    if fields["action"] not in _ACTIONS:
        raise bad_request("wrong parameter action in request")


def edit_message(world: World, fields: Json) -> Json:
    """Edit the buttons, and the text if given. Buttons that are not repeated go away."""
    chat = world.writable_chat(fields["chat_id"])
    old = chat.messages.get(fields["message_id"])
    if old is None:
        raise bad_request("message to edit not found")
    if not old.from_bot or old.reply_keyboard is not None:
        raise bad_request("message can't be edited")
    changes = shown_keyboards(fields, private=chat.private)
    if "text" in fields:
        if old.media:
            raise bad_request("there is no text in the message to edit")
        changes |= shown_text(fields)
    new = replace(old, edit_date=world.now(), **changes)
    if (new.text, new.entities, new.buttons) == (old.text, old.entities, old.buttons):
        raise bad_request("message is not modified")
    world.rates.admit(chat.id)
    return message_object(chat.store(new), chat.info, world.bot)


def answer_callback_query(world: World, fields: Json) -> None:
    tap = world.unanswered.get(fields["callback_query_id"])
    if tap is None or world.now() - tap.at > ANSWER_WITHIN:
        raise bad_request("query is too old and response timeout expired or query ID is invalid")
    text = fields.get("text", "")
    if utf16_length(text) > MAX_TOAST:
        raise bad_request("MESSAGE_TOO_LONG")
    del world.unanswered[fields["callback_query_id"]]
    if text:
        tap.chat.toasts.append(text)


def _send(world: World, fields: Json, attachment: Json) -> Json:
    chat = world.writable_chat(fields["chat_id"])
    content = shown_text(fields) | shown_keyboards(fields, private=chat.private) | attachment
    content["reply_to"] = _replied_to(chat, fields.get("reply_parameters"))
    content["silent"] = fields.get("disable_notification", False)
    world.rates.admit(chat.id)
    return message_object(
        chat.add(from_bot=True, date=world.now(), **content), chat.info, world.bot
    )


def _replied_to(chat: Chat, reply: Json | None) -> int | None:
    if reply and reply["message_id"] in chat.messages:
        return int(reply["message_id"])
    if reply and not reply.get("allow_sending_without_reply"):
        raise bad_request("message to be replied not found")
    return None
