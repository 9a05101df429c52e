"""Takes an operation back, step by step. If anything has changed since, nothing is undone."""

from collections.abc import Callable
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import to_jsonable_python
from sqlmodel import SQLModel, col

from bot.dispatch import privacy, progress, stock
from bot.dispatch.operations import community, items, journal, road
from bot.dispatch.reconciling import reconcile
from bot.dispatch.refusal import Refusal
from bot.dispatch.rules.stops import Cause
from bot.dispatch.unit_of_work import UnitOfWork
from storage import ledger, operations, plans, queues, routes
from storage.absences import Absence
from storage.community import Centre, Item
from storage.ledger import Entry
from storage.operations import Operation
from storage.people import Invite, Person, Role
from storage.plans import PENDING
from storage.relays import Relay
from storage.routes import NotBack, Route, State, Visit
from storage.shifts import Shift, WeeklyShift

Step = dict[str, Any]

_NEEDS_NO_ROOM = ("", "away", "closed", "excluded", "no_home", "too_far", "unticked")
_FACTS = (Absence, Centre, Invite, Item, Person, Relay, Route, Shift, Visit, WeeklyShift)
_TABLES: dict[str, type[SQLModel]] = {str(table.__tablename__): table for table in _FACTS}


def latest(uow: UnitOfWork, person: Person) -> Operation | None:
    """Their last action that still stands."""
    acted = (Operation.kind != "", col(Operation.part_of).is_(None))
    last = operations.latest(uow.db, person.id, *acted, col(Operation.undone).is_(False))
    if (
        last
        and last.kind == "first_home"
        and last is not operations.latest(uow.db, person.id, *acted)
    ):
        return None  # going back one step too many must not leave them without a home
    return last


def undo(uow: UnitOfWork, record: Operation) -> list[NotBack]:
    """Returns the stops that it had taken off routes still to be driven, and that are not back."""
    take_back(uow, record)
    reconcile(uow)
    ids = {i for step in record.steps if step["undo"] == "stops" for i in step["visits"]}
    driven = (i for i in sorted(ids) if uow.db.get_one(Visit, i).route.over_at > uow.now)
    return routes.not_back(uow.db, driven)


def awaits_repair(uow: UnitOfWork, stop: NotBack) -> bool:
    """Either for its maker, or for the time that its driver has again."""
    maker = plans.notice(uow.db, stop.day, stop.maker_id, Role.MAKER)
    driver = plans.notice(uow.db, stop.day, stop.driver_id, Role.DRIVER)
    if stop.moved or maker is None or queues.next_job(uow.db, ["repair"]) is None:
        return False
    new_time = driver is not None and driver.reason == PENDING
    return maker.reason == PENDING or (new_time and maker.reason not in _NEEDS_NO_ROOM)


def take_back(uow: UnitOfWork, record: Operation, *, to_correct: bool = False) -> None:
    """Leaves the reconciling to the caller. With `to_correct`, an edit is about to replace it."""
    if record.undone or not record.steps:
        raise Refusal("nothing_to_undo")
    current, uow.operation = uow.operation, None  # undoing is not itself something to undo
    uow.depth += 1  # half-undone facts are not to be reconciled
    try:
        for step in reversed(record.steps):
            if not (to_correct and step["undo"] in ("replaced", "at_stake")):
                _UNDO[step["undo"]](uow, step, record)
    finally:
        uow.operation, uow.depth = current, uow.depth - 1
    record.undone = True
    if to_correct:
        journal.step(uow, "replaced", operation=record.id)


def undo_report(uow: UnitOfWork, entry: Entry) -> None:
    maker = uow.db.get_one(Person, entry.person_id)
    if entry.undone:
        raise Refusal("nothing_to_undo")
    if any(not later.undone for later in ledger.onwards(uow.db, entry)[1:]):
        raise Refusal("changed_since", stock=maker.stock)
    stock.undo(uow, maker, entry)
    journal.touch(uow, maker)


def _row(uow: UnitOfWork, step: Step, record: Operation) -> None:
    table, before, after = _TABLES[step["table"]], step["before"], step["after"]
    row = uow.db.get(table, step["key"])
    now = row and to_jsonable_python({name: getattr(row, name) for name in after or ()})
    if now != after:
        raise Refusal("undo_overtaken")
    types: dict[str, Any] = {name: field.annotation for name, field in table.model_fields.items()}
    values = {
        name: TypeAdapter(types[name]).validate_python(value)
        for name, value in (before or {}).items()
    }
    if row is None:
        journal.add(uow, table(**values))
    elif before is None:
        journal.delete(uow, row)
    else:
        journal.change(uow, row, **values)
        if isinstance(row, Item) and row.retired:
            items.require_unheld(uow, row)


def _report(uow: UnitOfWork, step: Step, record: Operation) -> None:
    if (entry := uow.db.get(Entry, step["entry"])) is None:
        raise Refusal("nothing_to_undo")
    if not entry.undone:
        undo_report(uow, entry)
        stock.resume(uow.db.get_one(Person, entry.person_id), step)


def _correction(uow: UnitOfWork, step: Step, record: Operation) -> None:
    entry = uow.db.get(Entry, step["entry"])
    if entry is None or entry.undone or entry.changes != step["after"]:
        raise Refusal("undo_overtaken")
    maker = uow.db.get_one(Person, entry.person_id)
    stock.correct(uow, maker, entry, step["before"])
    if step["was_undone"]:
        stock.undo(uow, maker, entry)
    stock.resume(maker, step)
    journal.touch(uow, maker)


def _tick(uow: UnitOfWork, step: Step, record: Operation) -> None:
    visit = uow.db.get_one(Visit, step["visit"])
    overruled = any(s["undo"] == "ruling" and s["visit"] == visit.id for s in record.steps)
    if visit.ticked_by == record.id and not overruled:
        road.untick(uow, visit)


def _ruling(uow: UnitOfWork, step: Step, record: Operation) -> None:
    """The wait for an answer is over, so the rule's verdict stands again."""
    visit = uow.db.get_one(Visit, step["visit"])
    if visit.ticked_by == record.id and visit.state in (State.DONE, State.MISSED):
        road.overrule(uow, visit, collected=step["collected"], answered=True)
        visit.cause = Cause.UNTICKED


def _dispute(uow: UnitOfWork, step: Step, record: Operation) -> None:
    road.withdraw_dispute(uow, uow.db.get_one(Visit, step["visit"]), step["collected"], step["was"])


def _stops(uow: UnitOfWork, step: Step, record: Operation) -> None:
    """Those that awaited an answer do so again. The reconciler puts back the rest, if it can."""
    for visit in (uow.db.get_one(Visit, visit_id) for visit_id in step["visits"]):
        overdue = visit.route.over_at <= record.at and visit.cause == Cause.NOTHING
        if overdue and uow.now < progress.settles_at(uow, visit.route):
            visit.state, visit.cause = State.OPEN, ""
            journal.touch(uow, visit)


def _delivery(uow: UnitOfWork, step: Step, record: Operation) -> None:
    road.undeliver(uow, uow.db.get_one(Route, step["route"]), closed=step["closed"])


def _unloading(uow: UnitOfWork, step: Step, record: Operation) -> None:
    road.load_again(uow, [uow.db.get_one(Visit, visit_id) for visit_id in step["visits"]])


def _filled(uow: UnitOfWork, step: Step, record: Operation) -> None:
    """Once the rest has been promised to another route, that stop stands."""
    visit = uow.db.get_one(Visit, step["visit"])
    later = routes.visits_on(uow.db, visit.maker_id, visit.route.day)
    if not any(v.state == State.OPEN and v.route_id != visit.route_id for v in later):
        visit.filled = False
        journal.touch(uow, visit)


def _amounts(uow: UnitOfWork, step: Step, record: Operation) -> None:
    """Stops that have only been cut down since are for as much as they were."""
    for visit_id, planned in step["planned"].items():
        visit = uow.db.get_one(Visit, int(visit_id))
        if visit.state == State.OPEN and not stock.less(visit.planned, planned):
            visit.planned = planned
            journal.touch(uow, visit)


def _settings(uow: UnitOfWork, step: Step, record: Operation) -> None:
    if uow.settings.model_dump(mode="json", include=set(step["after"])) != step["after"]:
        raise Refusal("undo_overtaken")
    community.apply_settings(uow, step["before"])


def _imported(uow: UnitOfWork, step: Step, record: Operation) -> None:
    person = uow.db.get_one(Person, step["person"])
    if not person.roles:
        privacy.forget(uow, person)


def _replaced(uow: UnitOfWork, step: Step, record: Operation) -> None:
    """Undoing an edit brings back what the message did before it."""
    if (earlier := uow.db.get(Operation, step["operation"])) is None:
        raise Refusal("undo_overtaken")
    for done in earlier.steps:
        if done["undo"] in ("row", "settings"):
            redo = done | {"before": done["after"], "after": done["before"]}
            _UNDO[done["undo"]](uow, redo, earlier)
    earlier.undone = False


_UNDO: dict[str, Callable[[UnitOfWork, Step, Operation], None]] = {
    "row": _row,
    "report": _report,
    "correction": _correction,
    "tick": _tick,
    "ruling": _ruling,
    "dispute": _dispute,
    "delivery": _delivery,
    "unloading": _unloading,
    "filled": _filled,
    "amounts": _amounts,
    "settings": _settings,
    "imported": _imported,
    "replaced": _replaced,
    "parts": lambda uow, step, record: queues.add_job(
        uow.db, "undo_import", record.person_id, operation=record.id
    ),
    "stops": _stops,
    "at_stake": lambda uow, step, record: queues.add_job(
        uow.db, "tell_of_lost_stops", record.person_id, visits=step["visits"], at_stake=True
    ),
}
