"""What the passing of time has made due. A key stands for one nudge, which goes out once."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from sqlmodel import col, select

from bot.dispatch import cutoff, presence, progress, shifts
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import absences, community, people, routes
from storage.community import OnceKey
from storage.people import Person, Role
from storage.queues import OutboxMessage
from storage.routes import Route

Due = Iterator[tuple[int, str]]
"""Route ids, each with its key."""

_HOUR = timedelta(hours=1)
_BEDTIME = 22 * 60 + 30
_STUCK = timedelta(minutes=10)


def reminder_key(uow: UnitOfWork) -> str:
    return f"remind:{cutoff.open_day(uow)}"


def to_remind_of_cutoff(uow: UnitOfWork) -> list[Person]:
    """Recent members who have said nothing for the next plan, nor anything in the last hours."""
    day = cutoff.open_day(uow)
    left = cutoff.moment_for(uow, day) - uow.now
    timely = _HOUR / 4 < left <= 2 * _HOUR and not uow.db.get(OnceKey, reminder_key(uow))
    if not timely or presence.is_closed(uow, day):
        return []
    answered, away = shifts.answered(uow, day), absences.people_on(uow.db, day, Role.MAKER)
    return [
        person
        for person in people.with_role(uow.db, Role.MAKER, Role.DRIVER)
        if person.reminders
        and not person.excluded
        and person.id not in away
        and 3 * _HOUR < uow.now - (person.last_seen or uow.now) < 7 * DAY
        and (person.id not in answered if person.is_driver else not person.stock)
    ]


def to_remind_of_confirming(uow: UnitOfWork) -> Due:
    silent = select(Route.id, col(Route.day), Route.sent_at, Route.departs_at).where(
        Route.day >= uow.today, Route.departs_at > uow.now, col(Route.confirmed_at).is_(None)
    )
    for route_id, day, sent_at, departs_at in uow.db.exec(silent).all():
        since = max(sent_at, cutoff.moment_for(uow, day)) if sent_at else None
        if since and _reminder_time(uow, since, departs_at) <= uow.now:
            yield route_id, f"confirm:{day}:{route_id}"


def about_to_leave(uow: UnitOfWork) -> Due:
    near = col(Route.departs_at).between(uow.now - _HOUR / 4, uow.now + _HOUR / 4)
    waiting = (Route.day >= uow.yesterday, near, col(Route.sent_at) < uow.now - _HOUR)
    found = uow.db.exec(select(Route.id, col(Route.day)).where(*waiting)).all()
    return ((route_id, f"leave:{day}:{route_id}") for route_id, day in found)


def not_started(uow: UnitOfWork) -> Due:
    due = (Route.day >= uow.yesterday, Route.departs_at <= uow.now - progress.NO_START)
    for route in uow.db.exec(select(Route).where(*due, col(Route.under_way).is_(False))).all():
        if route.over_at > uow.now and progress.has_not_set_off(uow, route):
            yield route.id, f"no_start:{route.day}:{route.id}"


def to_ask_about(uow: UnitOfWork) -> Due:
    """Routes with unticked stops: an hour after they end, and again at each cutoff."""
    closed = cutoff.closed_day(uow)
    for route in routes.overdue(uow.db, uow.now):
        if uow.now > route.ends_at + _HOUR or route.ends_at <= cutoff.moment_for(uow, closed):
            yield route.id, f"unticked:{closed}:{route.id}"


def to_settle(uow: UnitOfWork) -> list[int]:
    overdue = routes.overdue(uow.db, uow.now)
    return [route.id for route in overdue if progress.settles_at(uow, route) <= uow.now]


def stuck_in_outbox(uow: UnitOfWork) -> Due:
    waiting = select(OutboxMessage.route_id).where(OutboxMessage.created_at < uow.now - _STUCK)
    found = uow.db.exec(select(Route.id, col(Route.day)).where(col(Route.id).in_(waiting))).all()
    return ((route_id, f"stuck:{day}:{route_id}") for route_id, day in found)


def to_close(uow: UnitOfWork) -> list[int]:
    """What a driver collected counts as delivered once the day is over."""
    past = select(Route).where(col(Route.delivered).is_(False), Route.day < uow.today)
    return [route.id for route in uow.db.exec(past) if route.over_at + 6 * _HOUR < uow.now]


def is_new_day(uow: UnitOfWork) -> bool:
    return community.first_time(uow.db, f"day:{uow.today}", uow.now)


def _reminder_time(uow: UnitOfWork, sent_at: datetime, departs_at: datetime) -> datetime:
    soon = sent_at + 1.5 * _HOUR
    bedtime = uow.at(uow.local(sent_at).date(), _BEDTIME)
    return soon if soon <= bedtime else max(soon, departs_at - _HOUR)
