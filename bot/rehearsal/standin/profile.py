"""The bot's command menus and descriptions, by scope and language."""

import re

from bot.rehearsal.standin.errors import Json, bad_request

MAX_COMMANDS = 100
_DESCRIPTION_LIMITS = {"description": 512, "short_description": 120}
_SCOPE_FIELDS: dict[str, set[str]] = {
    "default": set(),
    "all_private_chats": set(),
    "all_group_chats": set(),
    "all_chat_administrators": set(),
    "chat": {"chat_id"},
    "chat_administrators": {"chat_id"},
    "chat_member": {"chat_id", "user_id"},
}


class Profile:
    def __init__(self) -> None:
        self.descriptions: dict[tuple[str, str], str] = {}
        self._menus: dict[tuple[str, str, int | None, str], dict[str, str]] = {}

    def set_commands(self, fields: Json) -> None:
        """An empty or absent list deletes the menu."""
        scope = fields.get("scope", {"type": "default"})
        if _SCOPE_FIELDS.get(scope["type"]) != set(scope) - {"type"}:
            raise bad_request("can't parse BotCommandScope")
        commands = fields.get("commands", [])
        if len(commands) > MAX_COMMANDS:
            raise bad_request("BOT_COMMANDS_TOO_MUCH")
        menu = {c["command"].removeprefix("/"): c["description"].strip() for c in commands}
        if not all(re.fullmatch(r"[a-z0-9_]{1,32}", command) for command in menu):
            raise bad_request("BOT_COMMAND_INVALID")
        if not all(1 <= len(description) <= 256 for description in menu.values()):
            raise bad_request("BOT_COMMAND_DESCRIPTION_INVALID")
        chat = str(scope.get("chat_id", ""))
        self._menus[scope["type"], chat, scope.get("user_id"), _language(fields)] = menu

    def menu(self, user_id: int, language: str) -> dict[str, str]:
        """The narrowest scope wins; within a scope, the user's own language."""
        for scope, chat in (("chat", str(user_id)), ("all_private_chats", ""), ("default", "")):
            for code in (language.partition("-")[0], ""):
                if menu := self._menus.get((scope, chat, None, code)):
                    return dict(menu)
        return {}

    def describe(self, kind: str, fields: Json) -> None:
        text = fields.get(kind, "")
        if len(text) > _DESCRIPTION_LIMITS[kind]:
            raise bad_request(f"{kind} is too long")
        self.descriptions[kind, _language(fields)] = text


def _language(fields: Json) -> str:
    code: str = fields.get("language_code", "")
    if not re.fullmatch(r"([a-z]{2})?", code):
        raise bad_request("invalid language code specified")
    return code
