"""Showing, erasing and expiring personal data."""

import json
import re
from datetime import timedelta
from typing import Any

from markupsafe import escape
from sqlmodel import SQLModel, col, delete, or_, select, update

from bot.dispatch import members, notices
from bot.dispatch.planning import records
from bot.dispatch.unit_of_work import UnitOfWork
from storage import routes
from storage.community import OnceKey
from storage.ledger import Entry
from storage.people import Dialogue, Invite, Person, Role
from storage.plans import Notice, Plan, PlanInput
from storage.queues import Job, OutboxMessage, SeenUpdate, drop_messages
from storage.routes import Route, Visit
from storage.shifts import Shift, WeeklyShift

IDLE = timedelta(days=365)
_SHORT = timedelta(days=4)  # for what is only needed while a day is being planned and driven


def everything_about(uow: UnitOfWork, person: Person) -> dict[str, Any]:
    def rows(table: type[SQLModel], column: Any, hide: set[str] | None = None) -> list[Any]:
        found = uow.db.exec(select(table).where(column == person.id))
        return [row.model_dump(mode="json", exclude=hide) for row in found]

    return {
        "profile": person.model_dump(mode="json", exclude={"menu"}),
        "stock_changes": rows(Entry, Entry.person_id),
        "visits": rows(Visit, Visit.maker_id),
        "shifts": rows(Shift, Shift.person_id),
        "weekly_shifts": rows(WeeklyShift, WeeklyShift.person_id),
        "routes": rows(Route, Route.driver_id, hide={"travel"}),  # other people's distances
        "plan_inputs": rows(PlanInput, PlanInput.person_id),
        "plan_notices": rows(Notice, Notice.person_id),
    }


def forget(uow: UnitOfWork, person: Person) -> None:
    """Leaves a blank row, so that totals of what was collected still add up."""
    members.remove(uow, person, Role)
    _scrub_outbox(uow, person)
    for table in (Entry, PlanInput, Notice, Shift, WeeklyShift):
        uow.db.exec(delete(table).where(col(table.person_id) == person.id))
    uow.db.exec(delete(Job).where(col(Job.asked_by) == person.id))
    records.drop_previews(uow)
    key = str(person.id)
    visited = select(Visit.route_id).where(Visit.maker_id == person.id)
    for route in routes.where(uow.db, col(Route.id).in_(visited), Route.day >= uow.today - _SHORT):
        travel = {a: {b: t for b, t in row.items() if b != key} for a, row in route.travel.items()}
        route.travel = {a: row for a, row in travel.items() if a != key}
    uow.db.exec(update(Visit).where(col(Visit.maker_id) == person.id).values(photo=""))
    _blank_routes(uow, col(Route.driver_id) == person.id)
    for name, value in Person(id=person.id).model_dump().items():
        setattr(person, name, value)


def expire(uow: UnitOfWork) -> None:
    """Runs daily. Counts of what was collected stay; places, photos and messages go."""
    db, recent = uow.db, uow.now - _SHORT
    old = uow.now - timedelta(days=uow.settings.keep_days)
    records.drop_previews(uow, Plan.created_at < recent)
    old_plans = select(Plan.id).where(Plan.created_at < old)
    db.exec(delete(PlanInput).where(col(PlanInput.plan_id).in_(old_plans)))
    db.exec(delete(Entry).where(col(Entry.at) < old))
    db.exec(delete(Shift).where(col(Shift.day) < old.date()))
    db.exec(delete(Notice).where(col(Notice.day) < recent.date()))
    db.exec(delete(Dialogue).where(col(Dialogue.asked_at) < recent))
    db.exec(delete(SeenUpdate).where(col(SeenUpdate.at) < recent))
    db.exec(delete(Invite).where(col(Invite.expires_at) < uow.now))
    db.exec(
        delete(OnceKey).where(col(OnceKey.at) < old, col(OnceKey.key).contains("-"))
    )  # dated keys
    _blank_routes(uow, col(Route.day) < recent.date(), col(Route.travel) != {})
    old_routes = select(Route.id).where(Route.day < old.date())
    photos = update(Visit).where(col(Visit.photo) != "", col(Visit.route_id).in_(old_routes))
    db.exec(photos.values(photo=""))
    for person in db.exec(_lapsed(uow)).all():
        forget(uow, person)


def _lapsed(uow: UnitOfWork) -> Any:
    """Former members after keep_days, and silent ones with nothing waiting after a year."""
    seen = col(Person.last_seen)
    no_role = ~col(Person.is_maker) & ~col(Person.is_driver)
    gone = no_role & (seen < uow.now - timedelta(days=uow.settings.keep_days))
    idle = (seen < uow.now - IDLE) & col(Person.waiting_since).is_(None)
    return select(Person).where(~col(Person.is_coordinator), or_(gone, idle))


def _blank_routes(uow: UnitOfWork, *conditions: Any) -> None:
    uow.db.exec(update(Route).where(*conditions).values(start=[], end=[], travel={}))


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
    for message in uow.db.exec(select(OutboxMessage).where(OutboxMessage.kind == "text")):
        content = json.dumps(message.content)
        if not any(form in content for form in forms):
            continue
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
