"""Who is due a nudge. Each function names a person or route once, then stays silent."""

from datetime import datetime, timedelta

from sqlmodel import col, select

from bot.dispatch import cutoff, progress, shifts
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import community, people, routes
from storage.people import Person, Role
from storage.queues import OutboxMessage
from storage.routes import Route

_HOUR = timedelta(hours=1)
_BEDTIME = 22 * 60 + 30
_STUCK = timedelta(minutes=10)
_ASKED_FOR = timedelta(days=3)  # after that an unticked stop shows in /status only


def to_remind_of_cutoff(uow: UnitOfWork) -> list[Person]:
    """Recent members who have said nothing for the next plan, nor anything in the last hours."""
    day = cutoff.open_day(uow)
    left = cutoff.moment_for(uow, day) - uow.now
    if not _HOUR / 4 < left <= 2 * _HOUR or not _once(uow, f"remind:{day}"):
        return []
    answered = shifts.answered(uow, day)
    return [
        person
        for person in people.with_role(uow.db, Role.MAKER, Role.DRIVER)
        if person.reminders
        and not person.excluded
        and 3 * _HOUR < uow.now - (person.last_seen or uow.now) < 7 * DAY
        and (person.id not in answered if person.is_driver else not person.stock)
    ]


def to_remind_of_confirming(uow: UnitOfWork) -> list[Route]:
    silent = select(Route.id, col(Route.day), Route.sent_at, Route.departs_at).where(
        Route.day >= uow.today, Route.departs_at > uow.now, col(Route.confirmed_at).is_(None)
    )
    due = [
        route_id
        for route_id, day, sent_at, departs_at in uow.db.exec(silent).all()
        if sent_at
        and _reminder_time(uow, max(sent_at, cutoff.moment_for(uow, day)), departs_at) <= uow.now
        and _once(uow, f"confirm:{day}:{route_id}")
    ]
    return [route for route in routes.where(uow.db, col(Route.id).in_(due)) if route.open]


def about_to_leave(uow: UnitOfWork) -> list[Route]:
    near = col(Route.departs_at).between(uow.now - _HOUR / 4, uow.now + _HOUR / 4)
    today = (Route.day >= uow.today, near, col(Route.sent_at) < uow.now - _HOUR)
    ids = uow.db.exec(select(Route.id).where(*today)).all()
    due = [route_id for route_id in ids if _once(uow, f"leave:{uow.today}:{route_id}")]
    found = routes.where(uow.db, col(Route.id).in_(due))
    return [route for route in found if route.open and not route.under_way]


def to_ask_about(uow: UnitOfWork) -> list[Route]:
    """Routes with unticked stops: an hour after they end, and again at each cutoff."""
    closed = cutoff.closed_day(uow)
    return [
        route
        for route in routes.overdue(uow.db, uow.now)
        if (uow.now > route.ends_at + _HOUR or closed > route.day)
        and uow.now < route.ends_at + _ASKED_FOR
        and _once(uow, f"unticked:{closed}:{route.id}")
    ]


def stuck_in_outbox(uow: UnitOfWork) -> list[Route]:
    waiting = select(OutboxMessage.route_id).where(
        col(OutboxMessage.route_id).is_not(None), OutboxMessage.created_at < uow.now - _STUCK
    )
    found = routes.where(uow.db, col(Route.id).in_(waiting))
    return [route for route in found if _once(uow, f"stuck:{route.day}:{route.id}")]


def close_past_routes(uow: UnitOfWork) -> None:
    """What a driver collected counts as delivered once the day is over."""
    past = (col(Route.delivered).is_(False), Route.day < uow.today)
    for route in routes.where(uow.db, *past):
        if route.ends_at + 6 * _HOUR < uow.now:
            progress.deliver(uow, route, at=None)


def is_new_day(uow: UnitOfWork) -> bool:
    return _once(uow, f"day:{uow.today}")


def _reminder_time(uow: UnitOfWork, sent_at: datetime, departs_at: datetime) -> datetime:
    soon = sent_at + 1.5 * _HOUR
    bedtime = uow.at(uow.local(sent_at).date(), _BEDTIME)
    return soon if soon <= bedtime else max(soon, departs_at - _HOUR)


def _once(uow: UnitOfWork, key: str) -> bool:
    return community.first_time(uow.db, key, uow.now)
