"""Buttons under a message and keyboards under the input field, held to the limits."""

from bot.rehearsal.standin.errors import Json, bad_request
from bot.rehearsal.standin.links import is_link
from bot.rehearsal.standin.messages import Button, Key

MAX_BUTTONS = 100
MAX_IN_ROW = 8
MAX_DATA_BYTES = 64


def shown_keyboards(fields: Json, *, private: bool) -> Json:
    """The keyboard attributes of the message that a call's fields describe."""
    markup = fields.get("reply_markup", {})
    buttons = [[_button(b) for b in row] for row in _rows(markup.get("inline_keyboard", []))]
    keys = [[_key(key, private) for key in row] for row in _rows(markup.get("keyboard", []))]
    changes_keyboard = keys or markup.get("remove_keyboard")
    return {"buttons": buttons, "reply_keyboard": keys if changes_keyboard else None}


def _rows(rows: list[list[Json]]) -> list[list[Json]]:
    if sum(map(len, rows)) > MAX_BUTTONS or any(len(row) > MAX_IN_ROW for row in rows):
        raise bad_request(
            f"reply markup is too long: at most {MAX_BUTTONS} buttons, {MAX_IN_ROW} in a row"
        )
    if not all(button["text"].strip() for row in rows for button in row):
        raise bad_request("keyboard button text is empty")
    return [row for row in rows if row]


def _button(given: Json) -> Button:
    button = Button(given["text"], given.get("callback_data"), given.get("url"))
    if (button.data is None) == (button.url is None):
        raise bad_request("an inline keyboard button needs either callback_data or url")
    if button.data is not None and not 1 <= len(button.data.encode()) <= MAX_DATA_BYTES:
        raise bad_request("BUTTON_DATA_INVALID")
    if button.url is not None and not is_link(button.url):
        raise bad_request("BUTTON_URL_INVALID")
    return button


def _key(given: Json, private: bool) -> Key:
    if not private and (given.get("request_location") or given.get("request_contact")):
        raise bad_request("location and phone number can be requested in private chats only")
    return Key(given["text"], given.get("request_location", False))
