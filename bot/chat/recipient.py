"""One person to write to: their language and their outbox."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from bot.chat.translator import Translator
from bot.delivery.outbox import Button, Envelope, Keyboard
from bot.dispatch.unit_of_work import UnitOfWork
from storage import people
from storage.people import Person, Role
from storage.queues import Priority

_SHELF_LIFE = timedelta(days=1)


class Recipient:
    def __init__(
        self,
        uow: UnitOfWork,
        person: Person,
        priority: Priority = Priority.REPLY,
        *,
        until: datetime | None = None,
        topic: str = "",
        route_id: int | None = None,
        silent: bool = False,
    ) -> None:
        """A message still unsent at `until` is dropped as stale."""
        self.uow = uow
        self.person = person
        self.tr = Translator(uow, person.language)
        dropped = person.unreachable and priority == Priority.NOTICE
        self.post = Envelope(
            uow.db,
            None if dropped else person.telegram_id,
            uow.now,
            priority,
            until or uow.now + _SHELF_LIFE,
            topic,
            route_id,
            silent,
        )

    def say(self, key: str, buttons: Keyboard = (), /, **values: object) -> None:
        self.post.text(self.tr(key, **values), buttons)

    def button(self, label: str, action: str, /, **values: object) -> Button:
        return Button(self.tr.plain(f"button.{label}", **values), action)


def to_coordinators(uow: UnitOfWork, until: datetime | None = None) -> Iterator[Recipient]:
    for person in people.with_role(uow.db, Role.COORDINATOR):
        yield Recipient(uow, person, Priority.ROUTE, until=until)
