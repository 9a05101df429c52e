"""Joining, leaving, and finding people by name."""

from collections.abc import Iterable
from functools import lru_cache

from sqlmodel import col, delete

from bot.dispatch import invites, notices, stock
from bot.dispatch.operations import drivers, journal, makers
from bot.dispatch.operations.journal import operation
from bot.dispatch.refusal import Refusal
from bot.dispatch.text import NAME_LENGTH, folded, one_line
from bot.dispatch.unit_of_work import UnitOfWork
from storage import community, operations, people, plans, routes
from storage.people import Dialogue, Person, Role
from storage.queues import OutboxMessage, drop_messages
from storage.routes import Route

_folded = lru_cache(maxsize=20_000)(folded)  # a city's names take long to fold


def enrol(uow: UnitOfWork, telegram_id: int) -> Person:
    person = people.by_telegram_id(uow.db, telegram_id) or Person(telegram_id=telegram_id)
    uow.db.add(person)
    uow.db.flush()
    return person


def appoint(uow: UnitOfWork, telegram_ids: Iterable[int]) -> None:
    """RECULL_COORDINATORS appoints each id once, so that /remove and /forget last."""
    for telegram_id in telegram_ids:
        new = community.first_time(uow.db, f"appointed:{telegram_id}", uow.now)
        if new or not people.with_role(uow.db, Role.COORDINATOR):
            enrol(uow, telegram_id).is_coordinator = True


def join(uow: UnitOfWork, telegram_id: int, code: str) -> tuple[Person, Role]:
    invite = invites.find(uow, code)
    if invite is None:
        raise Refusal("bad_invite")
    person, role = people.by_telegram_id(uow.db, telegram_id), Role(invite.role)
    # Someone who opens a link for a role they hold leaves it for the person it was meant for.
    if invite.claims or person is None or role not in person.roles:
        invites.spend(uow, invite)
    if invite.claims:
        person = _claim(uow, uow.db.get_one(Person, invite.claims), person, telegram_id)
    person = person or enrol(uow, telegram_id)
    setattr(person, f"is_{role}", True)
    return person, role


def seen(uow: UnitOfWork, person: Person, name: str, username: str | None) -> None:
    """They wrote, so their chat is open: what never reached them goes out again."""
    person.last_seen = uow.now
    if name:
        person.name, person.username = one_line(name)[:NAME_LENGTH], username
    if person.unreachable:
        person.unreachable = False
        for day in plans.standings_of(uow.db, person.id, Role.MAKER, uow.today):
            notices.retell(uow, day, person.id, Role.MAKER)
        for route in routes.where(uow.db, Route.driver_id == person.id, Route.day >= uow.yesterday):
            if route.undelivered:
                notices.retell(uow, route.day, person.id)


@operation("removal")
def remove(uow: UnitOfWork, person: Person, roles: Iterable[Role]) -> None:
    roles = set(roles) & set(person.roles)
    if Role.COORDINATOR in roles:
        if len(people.with_role(uow.db, Role.COORDINATOR)) == 1:
            raise Refusal("last_coordinator")
        invites.revoke(uow, invites.concerning(uow, created_by=person.id))
    if Role.DRIVER in roles:
        drivers.erase(uow, person)
        for maker in people.pinned_to(uow.db, person.id):
            journal.change(uow, maker, pinned_to=None)
    if Role.MAKER in roles:
        makers.report(uow, person, [(item, 0, False) for item in person.stock])
        invites.revoke(uow, invites.concerning(uow, claims=person.id))
    journal.change(uow, person, **{f"is_{role}": False for role in roles})
    uow.db.exec(delete(Dialogue).where(col(Dialogue.person_id) == person.id))
    if roles - {Role.MAKER}:  # what is still on its way to them may hold other people's homes
        theirs = OutboxMessage.chat_id == person.telegram_id
        drop_messages(uow.db, theirs, OutboxMessage.kind != "toast")


def matching(uow: UnitOfWork, name: str, *roles: Role) -> list[Person]:
    """By #number, @username, whole name, or else the start of words in the name."""
    roles = roles or tuple(Role)
    digits = name.removeprefix("#")
    if digits.isascii() and digits.isdigit() and len(digits) < 19:
        person = uow.db.get(Person, int(digits))
        return [person] if person and set(roles) & set(person.roles) else []
    wanted = folded(name)
    names = [(i, _folded(name), _folded(user or "")) for i, name, user in people.names(uow.db)]
    whole = [i for i, full, user in names if wanted in (full, user)]
    partial = (i for i, full, _ in names if f" {wanted}" in f" {full}")
    for ids in (whole, partial) if wanted else ():
        found = [p for p in people.by_ids(uow.db, ids).values() if set(roles) & set(p.roles)]
        if found:
            return found
    return []


def _claim(uow: UnitOfWork, record: Person, person: Person | None, telegram_id: int) -> Person:
    if record.telegram_id is not None:
        raise Refusal("bad_invite")
    if person is None:
        record.telegram_id = telegram_id
        return record
    # Already a member: the record's details fill their gaps, and the record goes.
    if person.home is None:
        person.lat, person.lon = record.lat, record.lon
    person.notes, person.phone = person.notes or record.notes, person.phone or record.phone
    missing = [(item, n, False) for item, n in record.stock.items() if item not in person.stock]
    stock.record(uow, person, missing)
    journal.touch(uow, person)
    key, record.sheet_key = record.sheet_key, None
    remove(uow, record, [Role.MAKER])
    operations.erase_about(uow.db, record.id)
    record.lat = record.lon = None
    record.name = record.notes = record.phone = ""
    uow.db.flush()
    person.sheet_key = key
    return person
