"""A line to one person: their language and their outbox."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from bot.chat.voice import Voice
from bot.delivery.outbox import Button, Envelope, Keyboard
from bot.dispatch.desk import Desk
from storage import people
from storage.people import Person, Role
from storage.queues import Priority

_SHELF_LIFE = timedelta(days=1)


class Line:
    def __init__(
        self,
        desk: Desk,
        person: Person,
        priority: Priority = Priority.REPLY,
        *,
        until: datetime | None = None,
        topic: str = "",
        route_id: int | None = None,
    ) -> None:
        """A message still unsent at `until` is dropped as stale."""
        self.desk = desk
        self.person = person
        self.voice = Voice(desk, person.language)
        silent = person.unreachable and priority == Priority.NOTICE
        self.post = Envelope(
            desk.db,
            None if silent else person.telegram_id,
            desk.now,
            priority,
            until or desk.now + _SHELF_LIFE,
            topic,
            route_id,
        )

    def say(self, key: str, buttons: Keyboard = (), /, **values: object) -> None:
        self.post.text(self.voice(key, **values), buttons)

    def button(self, label: str, action: str, /, **values: object) -> Button:
        return Button(self.voice.plain(f"button.{label}", **values), action)


def to_coordinators(desk: Desk, until: datetime | None = None) -> Iterator[Line]:
    for person in people.with_role(desk.db, Role.COORDINATOR):
        yield Line(desk, person, Priority.ROUTE, until=until)
