"""Who may write to whom, and whom an answer is for."""

from dataclasses import dataclass
from datetime import timedelta

from sqlmodel import col, or_, select

from bot.dispatch import progress
from bot.dispatch.unit_of_work import UnitOfWork
from storage import people, relays, routes
from storage.operations import Operation
from storage.people import Person, Role
from storage.relays import MANY, Audience, Relay, RelayCopy
from storage.routes import State, Visit

_AFTER_A_TICK = timedelta(hours=1)  # "you left a bag behind"
_AFTER_A_MESSAGE = timedelta(hours=12)

# How long something typed with no command may be taken for an answer.
_ANSWERS_A_VISIT = timedelta(minutes=30)
_ANSWERS_OTHERS = timedelta(hours=2)
_SECOND_LINE = timedelta(minutes=5)  # after their first answer, or a tick
_ON_THE_SAME_SUBJECT = ("message", "tick", "photo")
_SMALL_GROUP = 30  # beyond that, every "thanks" to a notice would bury its sender


@dataclass(frozen=True)
class Address:
    word: str  # as it follows /tell
    audience: Audience
    person: Person | None = None
    visit: Visit | None = None


COORDINATORS = Address("coordinators", Audience.COORDINATORS)


def reachable(person: Person) -> bool:
    return bool(person.roles) and person.telegram_id is not None and not person.unreachable


def of_person(person: Person) -> Address:
    return Address(f"#{person.id}:", Audience.PERSON, person)


def other_coordinators(uow: UnitOfWork, person: Person) -> list[Person]:
    return [p for p in people.with_role(uow.db, Role.COORDINATOR) if p.id != person.id]


def of_visit(uow: UnitOfWork, person: Person, visit: Visit) -> Address | None:
    """None unless they are its driver or maker, and the two still have business together."""
    maker, driver = visit.maker, visit.route.driver
    if person.id not in (maker.id, driver.id) or maker.id == driver.id:
        return None
    if not (maker.is_maker and driver.is_driver and _in_touch(uow, visit)):
        return None
    other = driver if person.id == maker.id else maker
    return Address(f"v{visit.id}", Audience.VISIT, other, visit)


def _in_touch(uow: UnitOfWork, visit: Visit) -> bool:
    if visit.state == State.OPEN:
        return True
    if not progress.is_recent(uow, visit.route):
        return False
    if visit.ticked_at and uow.now - visit.ticked_at < _AFTER_A_TICK:
        return True
    lately = Relay.at > uow.now - _AFTER_A_MESSAGE
    return relays.latest_sent(uow.db, Relay.visit_id == visit.id, lately) is not None


def of_answer(uow: UnitOfWork, person: Person, relay: Relay) -> Address | None:
    """None unless it was written to them."""
    sender, word = uow.db.get_one(Person, relay.sender_id), f"m{relay.id}"
    if relay.audience == Audience.COORDINATORS:
        allowed = person.is_coordinator and person.id != sender.id
        return Address(word, Audience.PERSON, sender) if allowed else None
    if relays.copy_of(uow.db, relay.id, person.id) is None:
        return None
    if relay.visit_id is None:
        at_hand = sender.is_coordinator and reachable(sender)
        return Address(word, Audience.COORDINATORS, sender if at_hand else None)
    found = of_visit(uow, person, uow.db.get_one(Visit, relay.visit_id))
    return found and Address(word, found.audience, found.person, found.visit)


def of_their_visits(uow: UnitOfWork, person: Person) -> list[Address]:
    """A driver's next stop, and the driver who is coming to a maker or has just been."""
    route = progress.current(uow, person) if person.is_driver else None
    driving = (route.open or route.ticked[::-1]) if route else []
    own = routes.recent_visits(uow.db, person.id, uow.yesterday) if person.is_maker else []
    own.sort(key=lambda visit: (visit.state != State.OPEN, visit.route.departs_at))
    found = (
        next(filter(None, (of_visit(uow, person, visit) for visit in visits)), None)
        for visits in (driving[:1], own)
    )
    return [address for address in found if address]


def of_their_stops(uow: UnitOfWork, person: Person) -> list[Address]:
    """Every maker whom a driver may write to, those still to visit first."""
    own = progress.own_routes(uow, person) if person.is_driver else []
    visits = [v for route in own for v in route.open] + [v for route in own for v in route.ticked]
    return [address for visit in visits if (address := of_visit(uow, person, visit))]


def is_happening(uow: UnitOfWork, visit: Visit) -> bool:
    """A driver is not to be offered for everything that a maker says the evening before."""
    return not progress.is_early(uow, visit.route) and uow.now < visit.route.over_at + _AFTER_A_TICK


def awaiting_answer(
    uow: UnitOfWork, person: Person, message_id: int | None
) -> list[tuple[Address, RelayCopy]]:
    """Each sender's last message that they have not moved on from, newest first.

    `message_id` is that of what they have just written, which cannot answer anything later.
    """
    found: dict[int, tuple[Address, RelayCopy]] = {}
    for relay in reversed(relays.received(uow.db, person.id, uow.now - _ANSWERS_OTHERS)):
        copy = relays.copy_of(uow.db, relay.id, person.id)
        if copy is None or relay.sender_id in found:
            continue
        if message_id is not None and message_id < (copy.message_id or 0):
            continue
        if _has_moved_on(uow, person, relay, copy):
            break  # and so from all before it
        if _invites_answer(uow, relay, copy) and (address := of_answer(uow, person, relay)):
            found[relay.sender_id] = (address, copy)
    return list(found.values())


def _invites_answer(uow: UnitOfWork, relay: Relay, copy: RelayCopy) -> bool:
    if relay.audience == Audience.VISIT:
        return uow.now - copy.at < _ANSWERS_A_VISIT
    if relay.audience == Audience.COORDINATORS:
        return relay.unanswered or relay.answered_by == copy.person_id
    return relay.audience not in MANY or relay.copies <= _SMALL_GROUP


def _has_moved_on(uow: UnitOfWork, person: Person, relay: Relay, copy: RelayCopy) -> bool:
    later = or_(
        col(Operation.message_id) > (copy.message_id or 0),
        (col(Operation.at) > copy.at) & (col(Operation.kind) != ""),
    )
    query = select(Operation.kind, Operation.at).where(Operation.person_id == person.id, later)
    since = uow.db.exec(query.order_by(col(Operation.id))).all()
    if any(kind not in _ON_THE_SAME_SUBJECT for kind, _ in since):
        return True
    own = relays.latest_sent(uow.db, Relay.sender_id == person.id, Relay.at > copy.at)
    if own:
        return own.recipient_id != relay.sender_id or uow.now - own.at > _SECOND_LINE
    return bool(since) and uow.now - since[0][1] > _SECOND_LINE
