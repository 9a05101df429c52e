"""The fields each method takes, and their checking.

Telegram ignores a field it does not know. Here that is an error, so that a misspelt or
unmodelled option cannot pass a test by doing nothing.
"""

import json
import math
import re
from contextlib import suppress
from functools import cache
from typing import Any

from bot.rehearsal.standin.bodies import Upload
from bot.rehearsal.standin.errors import Json, bad_request

# name:type, where "!" marks a required field and "[]" a list.
_SEND = (
    "chat_id!:chat disable_notification:bool protect_content:bool "
    "reply_parameters:Reply reply_markup:Markup"
)
_TEXT = "text!:str parse_mode:str entities:Entity[] link_preview_options:Preview"
_CAPTION = "caption:str parse_mode:str caption_entities:Entity[]"
_EDIT = "chat_id!:chat message_id!:int reply_markup:InlineKeyboard"

METHODS = {
    "getMe": "",
    "getChat": "chat_id!:chat",
    "getUpdates": "offset:int limit:int timeout:int allowed_updates:str[]",
    "setWebhook": "url!:str allowed_updates:str[] drop_pending_updates:bool "
    "max_connections:int secret_token:str",
    "deleteWebhook": "drop_pending_updates:bool",
    "getWebhookInfo": "",
    "sendMessage": f"{_SEND} {_TEXT}",
    "sendPhoto": f"{_SEND} photo!:file {_CAPTION} show_caption_above_media:bool has_spoiler:bool",
    "sendDocument": f"{_SEND} document!:file {_CAPTION} disable_content_type_detection:bool",
    "sendVoice": f"{_SEND} voice!:file {_CAPTION}",
    "sendAudio": f"{_SEND} audio!:file {_CAPTION}",
    "sendVideo": f"{_SEND} video!:file {_CAPTION}",
    "sendAnimation": f"{_SEND} animation!:file {_CAPTION}",
    "sendVideoNote": f"{_SEND} video_note!:file",
    "sendSticker": f"{_SEND} sticker!:file",
    "sendLocation": f"{_SEND} latitude!:float longitude!:float horizontal_accuracy:float",
    "sendChatAction": "chat_id!:chat action!:str",
    "editMessageText": f"{_EDIT} {_TEXT}",
    "editMessageReplyMarkup": _EDIT,
    "answerCallbackQuery": "callback_query_id!:str text:str show_alert:bool cache_time:int",
    "setMyCommands": "commands!:Command[] scope:Scope language_code:str",
    "deleteMyCommands": "scope:Scope language_code:str",
    "setMyDescription": "description:str language_code:str",
    "setMyShortDescription": "short_description:str language_code:str",
    "getFile": "file_id!:str",
}
_OBJECTS = {
    "Reply": "message_id!:int allow_sending_without_reply:bool",
    "Preview": "is_disabled:bool url:str prefer_small_media:bool prefer_large_media:bool "
    "show_above_text:bool",
    "Entity": "type!:str offset!:int length!:int url:str language:str",
    "InlineKeyboard": "inline_keyboard!:Button[][]",
    "Button": "text!:str url:str callback_data:str style:str",
    "Keyboard": "keyboard!:Key[][] is_persistent:bool resize_keyboard:bool "
    "one_time_keyboard:bool input_field_placeholder:str selective:bool",
    "Key": "text!:str request_location:bool request_contact:bool style:str",
    "RemoveKeyboard": "remove_keyboard!:bool selective:bool",
    "ForceReply": "force_reply!:bool input_field_placeholder:str selective:bool",
    "Command": "command!:str description!:str",
    "Scope": "type!:str chat_id:chat user_id:int",
}
_MARKUPS = {
    "keyboard": "Keyboard",
    "remove_keyboard": "RemoveKeyboard",
    "force_reply": "ForceReply",
}
_SCALARS: dict[str, tuple[type, ...]] = {
    "str": (str,),
    "int": (int,),
    "float": (int, float),
    "bool": (bool,),
    "chat": (int, str),
    "file": (Upload, str),
}
_SURROGATE = re.compile("[\ud800-\udfff]")


def checked(method: str, given: Json) -> Json:
    """The call's fields with their proper types. Forms carry all but strings as JSON."""
    kinds, _ = _declared(METHODS[method])
    decoded = dict(given)
    for name, value in given.items():
        if isinstance(value, str) and kinds.get(name, "str") not in ("str", "file"):
            with suppress(ValueError, RecursionError):
                decoded[name] = json.loads(value.lower() if kinds[name] == "bool" else value)
    return _object(METHODS[method], decoded, "")


@cache
def _declared(declaration: str) -> tuple[dict[str, str], list[str]]:
    pairs = [field.split(":") for field in declaration.split()]
    required = [name[:-1] for name, _ in pairs if name.endswith("!")]
    return {name.rstrip("!"): kind for name, kind in pairs}, required


def _object(declaration: str, given: Json, prefix: str) -> Json:
    kinds, required = _declared(declaration)
    for name in given:
        if name not in kinds:
            raise bad_request(f'field "{prefix}{name}" is unknown to the stand-in')
    for name in required:
        if name not in given:
            raise bad_request(f'field "{prefix}{name}" is required')
    return {name: _value(kinds[name], value, prefix + name) for name, value in given.items()}


def _value(kind: str, value: Any, path: str) -> Any:
    if kind.endswith("[]"):
        if isinstance(value, list):
            return [_value(kind[:-2], item, f"{path}[{i}]") for i, item in enumerate(value)]
    elif kind in _SCALARS:
        if _is_scalar(kind, value):
            return value
    elif kind == "Key" and isinstance(value, str):
        return _value(kind, {"text": value}, path)
    elif isinstance(value, dict):
        if kind == "Markup":
            kind = next((_MARKUPS[name] for name in value if name in _MARKUPS), "InlineKeyboard")
        return _object(_OBJECTS[kind], value, f"{path}.")
    raise bad_request(f'field "{path}" must be of type {kind}')


def _is_scalar(kind: str, value: object) -> bool:
    if isinstance(value, str) and _SURROGATE.search(value):
        raise bad_request("strings must be encoded in UTF-8")
    if isinstance(value, float) and not math.isfinite(value):
        return False
    return type(value) in _SCALARS[kind]
