"""Messages as Bot API objects."""

from bot.rehearsal.standin.errors import Json
from bot.rehearsal.standin.messages import Button, Message

_HIDDEN_AUTHOR = {"type": "hidden_user", "sender_user_name": "Someone else"}


def present(**fields: object) -> Json:
    """Telegram leaves absent fields out and never sends null."""
    return {name: value for name, value in fields.items() if value is not None}


def message_object(message: Message, chat: Json, sender: Json) -> Json:
    text, entities = ("caption", "caption_entities") if message.media else ("text", "entities")
    date = int(message.date.timestamp())
    result = {"message_id": message.id, "from": sender, "chat": chat, "date": date, **message.media}
    if message.edit_date:
        result["edit_date"] = int(message.edit_date.timestamp())
    if message.forwarded:
        result["forward_origin"] = _HIDDEN_AUTHOR | {"date": date}
    if message.album:
        result["media_group_id"] = message.album
    if message.text:
        result[text] = message.text
    if message.entities:
        result[entities] = [present(**entity._asdict()) for entity in message.entities]
    if message.buttons:
        rows = [[_button_object(button) for button in row] for row in message.buttons]
        result["reply_markup"] = {"inline_keyboard": rows}
    return result


def _button_object(button: Button) -> Json:
    return present(text=button.text, callback_data=button.data, url=button.url)
