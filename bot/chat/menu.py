"""Which commands each role is shown. Menus only guide: the router checks roles."""

import json
import zlib
from collections.abc import Iterable, Sequence
from functools import cache

from bot import locales
from bot.chat.recipient import Recipient
from storage.people import Role
from storage.queues import Priority

_MOST = 8

MAIN = {
    Role.MAKER: ["stock", "address", "home", "hours", "away"],
    Role.DRIVER: ["available", "route", "next", "unavailable", "done"],
    Role.COORDINATOR: ["status", "solve", "invite", "people", "set"],
    None: ["undo", "language", "help"],
}
# Listed by "/help all".
FURTHER = {
    Role.MAKER: ["phone", "tell", "collected"],
    Role.DRIVER: [
        *("shifts", "weekly", "from", "to", "capacity", "travel"),
        *("confirm", "go", "missed", "contact", "knock", "tell"),
        *("late", "drop", "full", "unload", "unloaded", "finish", "delivered", "gpx", "phone"),
    ],
    Role.COORDINATOR: [
        *("tell", "messages", "dismiss", "route"),
        *("setup", "origin", "destination", "centre", "need", "send", "urgent", "pin"),
        *("exclude", "include", "maker", "collected", "photos", "import", "export"),
        *("report", "items", "value", "close", "open", "remove", "revoke"),
    ],
    None: ["pick", "cancel", "reminders", "privacy", "mydata", "forget"],
}


def names(roles: Iterable[Role], table: dict[Role | None, list[str]] = MAIN) -> list[str]:
    return list(dict.fromkeys(name for role in (*roles, None) for name in table[role]))


def _in_menu(roles: Sequence[Role]) -> list[str]:
    """Someone with several roles gets the first few of each."""
    by_turns = [name for row in zip(*(MAIN[role] for role in roles), strict=True) for name in row]
    kept = {*[*by_turns, *MAIN[None]][: _MOST - 1], "help"}
    return [name for name in names(roles) if name in kept]


@cache
def menu_for(language: str, *roles: Role) -> tuple[list[tuple[str, str]], str]:
    """The commands with their descriptions, and a digest of them."""
    texts = locales.messages(locales.closest(language))
    commands = [(name, str(texts[f"command.{name}"])) for name in _in_menu(roles)]
    return commands, str(zlib.crc32(json.dumps(commands).encode()))


def keep_current(recipient: Recipient) -> None:
    person = recipient.person
    commands, digest = menu_for(person.language, *person.roles)
    if digest != person.menu and (person.roles or person.menu):
        person.menu = digest
        Recipient(recipient.uow, person, Priority.REPLY, topic="menu").post.menu(commands)
