"""Which commands each role is shown. Menus only guide: the router checks roles."""

import json
import zlib

from bot.chat.line import Line
from storage.people import Person, Role
from storage.queues import Priority

MAIN = {
    Role.MAKER: ["stock", "address", "home", "hours", "away"],
    Role.DRIVER: ["available", "unavailable", "route", "next", "done", "missed"],
    Role.COORDINATOR: ["status", "solve", "invite", "value", "items", "set", "people", "report"],
    None: ["help", "language", "privacy"],
}
# Listed by "/help all".
FURTHER = {
    Role.MAKER: ["phone", "tell", "collected"],
    Role.DRIVER: [
        *("shifts", "weekly", "from", "to", "capacity", "confirm", "go", "knock", "tell"),
        *("late", "drop", "full", "finish", "delivered", "gpx", "phone"),
    ],
    Role.COORDINATOR: [
        *("setup", "origin", "destination", "centre", "need", "send", "urgent", "pin"),
        *("exclude", "include", "maker", "collected", "photos", "import", "export"),
        *("remove", "revoke"),
    ],
    None: ["undo", "pick", "cancel", "reminders", "mydata", "forget"],
}


def names(person: Person, table: dict[Role | None, list[str]] = MAIN) -> list[str]:
    return list(dict.fromkeys(name for role in (*person.roles, None) for name in table[role]))


def keep_current(line: Line) -> None:
    person = line.person
    if not person.roles and not person.menu:
        return
    commands = [(name, line.voice.plain(f"command.{name}")) for name in names(person)]
    digest = str(zlib.crc32(json.dumps(commands).encode()))
    if digest != person.menu:
        person.menu = digest
        Line(line.desk, person, Priority.REPLY, topic="menu").post.menu(commands)
