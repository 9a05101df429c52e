"""How much one person may send before they get an answer. Each attachment counts as a message."""

from collections.abc import Iterable
from datetime import timedelta

from bot.dispatch.unit_of_work import UnitOfWork
from storage import relays
from storage.people import Person
from storage.relays import Audience, Relay

_HOUR = timedelta(hours=1)
_ONE_SOUND = timedelta(minutes=10)
_SHOWN_AN_HOUR = 5
_LISTED = 20
_AT_THE_DOOR_AN_HOUR = 10


def list_is_full(uow: UnitOfWork, sender: Person) -> bool:
    return _size(relays.unanswered_from(uow.db, sender.id)) >= _LISTED


def only_listed(uow: UnitOfWork, sender: Person) -> bool:
    """Whether their next message should wait on the coordinators' list, and not go to phones."""
    return _size(_shown_to_coordinators(uow, sender, _HOUR)) >= _SHOWN_AN_HOUR


def without_sound(uow: UnitOfWork, sender: Person) -> bool:
    return bool(_shown_to_coordinators(uow, sender, _ONE_SOUND))


def must_wait_for(uow: UnitOfWork, sender: Person, other: Person) -> bool:
    """Between a driver and a maker."""

    def between(one: Person, another: Person) -> tuple[object, ...]:
        at_a_visit = Relay.audience == Audience.VISIT
        return Relay.sender_id == one.id, Relay.recipient_id == another.id, at_a_visit

    answer = relays.latest_sent(uow.db, *between(other, sender), Relay.at > uow.now - _HOUR)
    since = answer.at if answer else uow.now - _HOUR
    sent = relays.where(uow.db, *between(sender, other), Relay.at > since)
    return _size(sent) >= _AT_THE_DOOR_AN_HOUR


def _shown_to_coordinators(uow: UnitOfWork, sender: Person, within: timedelta) -> list[Relay]:
    """Dismissed ones count too, or dismissing a flood would let in the next."""
    theirs = (Relay.sender_id == sender.id, Relay.audience == Audience.COORDINATORS)
    recent = relays.where(uow.db, *theirs, Relay.at > uow.now - within)
    return [relay for relay in recent if relay.copies and relay.answered_by is None]


def _size(sent: Iterable[Relay]) -> int:
    return sum(max(1, len(relay.files)) for relay in sent)
