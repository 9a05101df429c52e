"""How an operation changes facts: each change is recorded, and its people are reconciled."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from pydantic_core import to_jsonable_python
from sqlmodel import SQLModel

from bot.dispatch import notices
from bot.dispatch.reconciling import reconcile
from bot.dispatch.unit_of_work import UnitOfWork
from storage import routes
from storage.absences import Absence
from storage.community import Centre
from storage.operations import Operation
from storage.people import Invite, Person, Role
from storage.routes import Route, Visit
from storage.shifts import Shift, WeeklyShift

P = ParamSpec("P")
T = TypeVar("T")
Action = Callable[Concatenate[UnitOfWork, P], T]


def operation(kind: str) -> Callable[[Action[P, T]], Action[P, T]]:
    """`kind` names a text under [action]. An edit may only do the same kind of thing."""

    def decorate(action: Action[P, T]) -> Action[P, T]:
        @wraps(action)
        def run(uow: UnitOfWork, /, *args: P.args, **kwargs: P.kwargs) -> T:
            record = uow.operation
            had = len(record.steps) if record else 0
            uow.depth += 1
            try:
                result = action(uow, *args, **kwargs)
            finally:
                uow.depth -= 1
            if not uow.depth:
                if record and len(record.steps) > had:
                    record.kind = kind
                reconcile(uow)
            return result

        return run

    return decorate


def begin(uow: UnitOfWork, person: Person, **fields: Any) -> Operation:
    """What follows is this person's doing, and one Undo takes it all back."""
    uow.operation = Operation(person_id=person.id, roles=[*person.roles], at=uow.now, **fields)
    uow.taken_off = []
    return uow.operation


def end(uow: UnitOfWork) -> None:
    reconcile(uow)
    at_stake(uow, [visit.id for visit in _yet_to_fit(uow)])
    record, uow.operation = uow.operation, None
    if record is None:
        return
    if record.steps and uow.taken_off:
        record.steps = [*record.steps, {"undo": "stops", "visits": [v.id for v in uow.taken_off]}]
    if record.kind or record.digest:
        uow.db.add(record)


def number(uow: UnitOfWork) -> int | None:
    """The id of the operation under way."""
    if uow.operation and not uow.operation.id:
        uow.db.add(uow.operation)
        uow.db.flush()
    return uow.operation.id if uow.operation else None


def final(uow: UnitOfWork, kind: str) -> None:
    """Notes something that cannot be taken back, so that Undo does not silently pass over it."""
    if uow.operation and not uow.operation.kind:
        uow.operation.kind = kind


def step(uow: UnitOfWork, undo: str, **values: object) -> None:
    """`undo` names the function in `undoing.py` that takes it back."""
    if uow.operation:
        uow.operation.steps = [*uow.operation.steps, to_jsonable_python({"undo": undo, **values})]


def at_stake(uow: UnitOfWork, visit_ids: list[int]) -> None:
    """Stops that a job may take off for what was just changed. An undo names any that stay off."""
    if uow.operation and uow.operation.steps and visit_ids:
        step(uow, "at_stake", visits=visit_ids)


def change(uow: UnitOfWork, /, row: SQLModel, **values: object) -> None:
    before = {name: old for name, new in values.items() if (old := getattr(row, name)) != new}
    if before:
        after = {name: values[name] for name in before}
        for name, value in after.items():
            setattr(row, name, value)
        _row_step(uow, row, before, after)


def add(uow: UnitOfWork, row: SQLModel) -> None:
    uow.db.add(row)
    uow.db.flush()
    _row_step(uow, row, None, row.model_dump())


def delete(uow: UnitOfWork, row: SQLModel) -> None:
    _row_step(uow, row, row.model_dump(), None)
    uow.db.delete(row)
    uow.db.flush()


def touch(uow: UnitOfWork, row: SQLModel) -> None:
    """Has the people whom this row is about reconciled."""
    touched = uow.touched
    match row:
        case Person():
            _about(uow, row.id)
            touched.makers.add(row.id)
            if row.is_driver:
                touched.drivers.add(row.id)
        case Visit():
            _about(uow, row.maker_id)
            touched.makers.add(row.maker_id)
            touched.drivers.add(row.route.driver_id)
            notices.flag(uow, row.route.day, Role.MAKER, row.maker_id)
        case Route():
            touched.drivers.add(row.driver_id)
        case Shift() | WeeklyShift():
            _about(uow, row.person_id)
            touched.drivers.add(row.person_id)
        case Absence() if row.person_id:
            _about(uow, row.person_id)
            (touched.makers if row.role == Role.MAKER else touched.drivers).add(row.person_id)
        case Absence() | Centre():
            touched.everyone = True


def _yet_to_fit(uow: UnitOfWork) -> list[Visit]:
    """Stops that a job may take off, once it has tried them in the driver's new hours or mode."""
    if (record := uow.operation) is None or record.kind not in ("shifts", "car"):
        return []
    own = routes.of_driver_since(uow.db, record.person_id, uow.yesterday)
    return [visit for route in own if route.refit for visit in route.open]


def _row_step(uow: UnitOfWork, row: Any, before: object, after: object) -> None:
    key = row.code if isinstance(row, Invite) else row.id
    step(uow, "row", table=row.__tablename__, key=key, before=before, after=after)
    touch(uow, row)


def _about(uow: UnitOfWork, person_id: int) -> None:
    record = uow.operation
    if record and person_id not in (record.person_id, *record.others):
        record.others, record.about_others = [*record.others, person_id], True
