"""Who is due a nudge. Each function names a person or route once, then stays silent."""

from datetime import datetime, timedelta

from sqlmodel import col, select

from bot.dispatch import cutoff, progress, shifts
from bot.dispatch.desk import DAY, Desk
from storage import community, people, routes
from storage.people import Person, Role
from storage.queues import Letter
from storage.routes import Route

_HOUR = timedelta(hours=1)
_BEDTIME = 22 * 60 + 30
_STUCK = timedelta(minutes=10)
_ASKED_FOR = timedelta(days=3)  # after that an unticked stop shows in /status only


def to_remind_of_cutoff(desk: Desk) -> list[Person]:
    """Recent members who have said nothing for the next plan, nor anything in the last hours."""
    day = cutoff.open_day(desk)
    left = cutoff.moment_for(desk, day) - desk.now
    if not _HOUR / 4 < left <= 2 * _HOUR or not _once(desk, f"remind:{day}"):
        return []
    answered = shifts.answered(desk, day)
    return [
        person
        for person in people.with_role(desk.db, Role.MAKER, Role.DRIVER)
        if person.reminders
        and not person.excluded
        and 3 * _HOUR < desk.now - (person.last_seen or desk.now) < 7 * DAY
        and (person.id not in answered if person.is_driver else not person.stock)
    ]


def to_remind_of_confirming(desk: Desk) -> list[Route]:
    silent = select(Route.id, col(Route.day), Route.sent_at, Route.departs_at).where(
        Route.day >= desk.today, Route.departs_at > desk.now, col(Route.confirmed_at).is_(None)
    )
    due = [
        route_id
        for route_id, day, sent_at, departs_at in desk.db.exec(silent).all()
        if sent_at
        and _reminder_time(desk, max(sent_at, cutoff.moment_for(desk, day)), departs_at) <= desk.now
        and _once(desk, f"confirm:{day}:{route_id}")
    ]
    return [route for route in routes.where(desk.db, col(Route.id).in_(due)) if route.open]


def about_to_leave(desk: Desk) -> list[Route]:
    near = col(Route.departs_at).between(desk.now - _HOUR / 4, desk.now + _HOUR / 4)
    today = (Route.day >= desk.today, near, col(Route.sent_at) < desk.now - _HOUR)
    ids = desk.db.exec(select(Route.id).where(*today)).all()
    due = [route_id for route_id in ids if _once(desk, f"leave:{desk.today}:{route_id}")]
    found = routes.where(desk.db, col(Route.id).in_(due))
    return [route for route in found if route.open and not route.under_way]


def to_ask_about(desk: Desk) -> list[Route]:
    """Routes with unticked stops: an hour after they end, and again at each cutoff."""
    closed = cutoff.closed_day(desk)
    return [
        route
        for route in routes.overdue(desk.db, desk.now)
        if (desk.now > route.ends_at + _HOUR or closed > route.day)
        and desk.now < route.ends_at + _ASKED_FOR
        and _once(desk, f"unticked:{closed}:{route.id}")
    ]


def stuck_in_outbox(desk: Desk) -> list[Route]:
    waiting = select(Letter.route_id).where(
        col(Letter.route_id).is_not(None), Letter.created_at < desk.now - _STUCK
    )
    found = routes.where(desk.db, col(Route.id).in_(waiting))
    return [route for route in found if _once(desk, f"stuck:{route.day}:{route.id}")]


def close_past_routes(desk: Desk) -> None:
    """What a driver collected counts as delivered once the day is over."""
    past = (col(Route.delivered).is_(False), Route.day < desk.today)
    for route in routes.where(desk.db, *past):
        if route.ends_at + 6 * _HOUR < desk.now:
            progress.deliver(desk, route, at=None)


def is_new_day(desk: Desk) -> bool:
    return _once(desk, f"day:{desk.today}")


def _reminder_time(desk: Desk, sent_at: datetime, departs_at: datetime) -> datetime:
    soon = sent_at + 1.5 * _HOUR
    bedtime = desk.at(desk.local(sent_at).date(), _BEDTIME)
    return soon if soon <= bedtime else max(soon, departs_at - _HOUR)


def _once(desk: Desk, key: str) -> bool:
    return community.first_time(desk.db, key, desk.now)
