"""Showing, erasing and expiring personal data."""

import json
import re
from datetime import date, timedelta
from typing import Any

from markupsafe import escape
from sqlmodel import SQLModel, col, delete, false, func, or_, select, update

from bot.dispatch import members, notices, presence
from bot.dispatch.messages import retention
from bot.dispatch.planning import records
from bot.dispatch.reconciling import reconcile
from bot.dispatch.rules import dates
from bot.dispatch.unit_of_work import UnitOfWork
from storage import absences, operations, queues, raw, routes
from storage.absences import Absence
from storage.community import OnceKey
from storage.ledger import Entry
from storage.operations import Operation
from storage.people import Dialogue, Invite, Person, Role
from storage.plans import Notice, Plan, PlanInput
from storage.queues import Job, OutboxMessage, SeenUpdate, SentMessage, drop_messages
from storage.quotes import DayQuote, DriverPace
from storage.routes import Route, Visit
from storage.shifts import Shift, WeeklyShift

UNDO_LASTS = timedelta(days=14)  # and so long can an edit be told from a repeat
_BLANK_ROUTE: dict[str, Any] = {"start": [], "end": [], "travel": {}}
IDLE = timedelta(days=365)
_SHORT = timedelta(days=4)  # for what is only needed while a day is being planned and driven


def everything_about(uow: UnitOfWork, person: Person) -> dict[str, Any]:
    def rows(table: type[SQLModel], column: Any, hide: set[str] | None = None) -> list[Any]:
        found = uow.db.exec(select(table).where(column == person.id))
        return [row.model_dump(mode="json", exclude=hide) for row in found]

    away = presence.away(uow, person, uow.today)
    first_away = {"away_on": away[0][0].isoformat() if away else None}
    # The released JSON gives a withdrawn date as a shift of no minutes.
    off = dates.expanded(absences.ranges(uow.db, person.id, Role.DRIVER, date.min))
    no_shift = {"person_id": person.id, "start": 0, "minutes": 0}
    shifts = rows(Shift, Shift.person_id) + [no_shift | {"day": str(day)} for day in sorted(off)]
    return {
        "profile": person.model_dump(mode="json", exclude={"menu"}) | first_away,
        "stock_changes": rows(Entry, Entry.person_id),
        "visits": [v | {"photo": "".join(v["photos"][:1])} for v in rows(Visit, Visit.maker_id)],
        "shifts": [shift | {"message_id": None} for shift in shifts],
        "weekly_shifts": rows(WeeklyShift, WeeklyShift.person_id),
        "absences": rows(Absence, Absence.person_id),
        "routes": rows(Route, Route.driver_id, hide={"travel"}),  # other people's distances
        "pace": rows(DriverPace, DriverPace.person_id),
        "plan_inputs": rows(PlanInput, PlanInput.person_id),
        "plan_notices": rows(Notice, Notice.person_id),
        **retention.about(uow, person),
        "actions": [
            action | {"steps": []} if action["about_others"] else action
            for action in rows(Operation, Operation.person_id, hide={"others"})
        ],
    }


def forget(uow: UnitOfWork, person: Person) -> None:
    """Leaves a blank row, so that totals of what was collected still add up."""
    db, acting, uow.operation = uow.db, uow.operation, None  # there is no undoing this
    members.remove(uow, person, Role)
    reconcile(uow)
    retention.erase(uow, person)
    _scrub_outbox(uow, person)
    for table in (Entry, PlanInput, Notice, Shift, WeeklyShift, Absence, DriverPace):
        db.exec(delete(table).where(col(table.person_id) == person.id))
    operations.erase_about(db, person.id)
    db.exec(delete(Job).where(col(Job.asked_by) == person.id))
    db.exec(delete(SentMessage).where(col(SentMessage.chat_id) == person.telegram_id))
    key = str(person.id)
    visited = select(Visit.route_id).where(Visit.maker_id == person.id)
    for route in routes.where(db, col(Route.id).in_(visited), Route.day >= uow.today - _SHORT):
        travel = {a: {b: t for b, t in row.items() if b != key} for a, row in route.travel.items()}
        route.travel = {a: row for a, row in travel.items() if a != key}
    db.exec(update(Visit).where(col(Visit.maker_id) == person.id).values(photos=[], place=[]))
    db.exec(update(Route).where(col(Route.driver_id) == person.id).values(_BLANK_ROUTE))
    _erase_legs(uow, person)
    for name, value in Person(id=person.id).model_dump().items():
        setattr(person, name, value)
    uow.operation = acting if acting and acting.person_id != person.id else None
    queues.add_job(db, "wipe_log")


def expire(uow: UnitOfWork) -> bool:
    """Erases one small batch of what has expired, and says whether there may be more.

    Counts of what was collected stay; places, photos and messages go.
    """
    recent, old = uow.now - _SHORT, uow.now - timedelta(days=uow.settings.keep_days)
    old_plans = select(Plan.id).where(Plan.created_at < old)
    placed = select(Route.id).where(Route.day < recent.date(), col(Route.start) != [])
    if records.drop_previews(uow, Plan.created_at < recent):
        return True
    if raw.delete_some(uow.db, PlanInput, col(PlanInput.plan_id).in_(old_plans)):
        return True
    expired: list[tuple[type[SQLModel], Any]] = [
        *retention.expired(uow, old),
        (Entry, col(Entry.at) < old),
        (DayQuote, col(DayQuote.day) < old.date()),  # first, or drivers would pass for newcomers
        (DriverPace, col(DriverPace.day) < old.date()),
        (Shift, col(Shift.day) < old.date()),
        (WeeklyShift, col(WeeklyShift.last) < old.date()),
        (Absence, col(Absence.last) < recent.date()),
        (Notice, col(Notice.day) < recent.date()),
        (Operation, col(Operation.at) < uow.now - UNDO_LASTS),
        (SentMessage, col(SentMessage.at) < uow.now - UNDO_LASTS),
        (Dialogue, col(Dialogue.asked_at) < recent),
        (SeenUpdate, col(SeenUpdate.at) < recent),
        (Invite, col(Invite.expires_at) < uow.now),
        (OnceKey, (col(OnceKey.at) < old) & col(OnceKey.key).contains("-")),  # dated keys
    ]
    if any(raw.delete_some(uow.db, table, condition) for table, condition in expired):
        return True
    if ids := uow.db.exec(placed.limit(20)).all():
        uow.db.exec(update(Route).where(col(Route.id).in_(ids)).values(_BLANK_ROUTE))
        uow.db.exec(update(Visit).where(col(Visit.route_id).in_(ids)).values(place=[]))
        return True
    old_routes = select(Route.id).where(Route.day < old.date())
    photos = update(Visit).where(routes.HAS_PHOTOS, col(Visit.route_id).in_(old_routes))
    uow.db.exec(photos.values(photos=[]))
    if person := uow.db.exec(_lapsed(uow).limit(1)).first():
        forget(uow, person)
    return person is not None


def _erase_legs(uow: UnitOfWork, driver: Person) -> None:
    """With those, their pace could be worked out again from the times of their ticks."""
    theirs = col(Route.driver_id) == driver.id
    uow.db.exec(update(Route).where(theirs).values(last_leg=None))
    visits = update(Visit).where(col(Visit.route_id).in_(select(Route.id).where(theirs)))
    uow.db.exec(visits.values(leg=None))


def _lapsed(uow: UnitOfWork) -> Any:
    """Former members after keep_days, and silent ones with nothing waiting after a year."""
    seen = col(Person.last_seen)
    no_role = ~col(Person.is_maker) & ~col(Person.is_driver)
    gone = no_role & (seen < uow.now - timedelta(days=uow.settings.keep_days))
    idle = (seen < uow.now - IDLE) & col(Person.waiting_since).is_(None)
    return select(Person).where(~col(Person.is_coordinator), or_(gone, idle))


def _scrub_outbox(uow: UnitOfWork, person: Person) -> None:
    """Messages still waiting to go out must not carry what was just erased."""
    drop_messages(
        uow.db, OutboxMessage.chat_id == person.telegram_id, OutboxMessage.kind != "toast"
    )
    drop_messages(
        uow.db, col(OutboxMessage.kind).in_(("photo", "document")), col(OutboxMessage.priority) > 0
    )
    traces = [person.name, person.notes, person.phone, person.username]
    if person.home:
        traces += [f"{person.lat:.6f}", f"{person.lon:.6f}"]
    forms = {json.dumps(form)[1:-1] for t in traces if t for form in (t, str(escape(t)))}
    holding = or_(false(), *(func.instr(OutboxMessage.content, form) > 0 for form in forms))
    for message in uow.db.exec(select(OutboxMessage).where(OutboxMessage.kind == "text", holding)):
        if message.route_id:  # written afresh, without this stop
            route = uow.db.get_one(Route, message.route_id)
            notices.retell(uow, route.day, route.driver_id)
            uow.db.delete(message)
        else:
            message.content = _without(message.content, [trace for trace in traces if trace])


def _without(content: dict[str, Any], traces: list[str]) -> dict[str, Any]:
    pattern = "|".join(re.escape(str(escape(t))) for t in sorted(traces, key=len, reverse=True))
    html = re.sub(rf"(?<![\w<&/])(?:{pattern})(?!\w)", "…", content["html"])
    rows = [
        [button for button in row if not any(trace in "".join(button) for trace in traces)]
        for row in content.get("buttons", [])
    ]
    return content | {"html": html, "buttons": [row for row in rows if row]}
