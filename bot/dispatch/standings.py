"""Flags the people whose part in a plan may have changed. The chat then tells those it did."""

from collections.abc import Mapping
from datetime import date

from sqlalchemy.dialects.sqlite import insert

from bot.dispatch.desk import Desk
from storage.people import Role
from storage.plans import Standing


def touch(desk: Desk, day: date, role: Role, *person_ids: int) -> None:
    _upsert(desk, day, role, dict.fromkeys(person_ids, ""), {"due": True})


def retell(desk: Desk, day: date, driver_id: int) -> None:
    """For a route whose message never arrived."""
    _upsert(desk, day, Role.DRIVER, {driver_id: ""}, {"due": True, "told": {}})


def touch_quietly(desk: Desk, day: date, driver_id: int) -> None:
    """For a driver who made the change themselves, and has had their reply."""
    _upsert(desk, day, Role.DRIVER, {driver_id: ""}, {"due": True, "told": {"own_doing": True}})


def tell_no_more(desk: Desk, day: date, maker_id: int) -> None:
    """For a maker who made the change themselves, and has had their reply."""
    if standing := desk.db.get(Standing, (day, maker_id, Role.MAKER), populate_existing=True):
        standing.due, standing.told = False, {"state": "own_doing"}


def leave_out(desk: Desk, day: date, reasons: Mapping[int, str]) -> None:
    changes = {"due": True, "reason": insert(Standing).excluded.reason}
    _upsert(desk, day, Role.MAKER, reasons, changes)


def _upsert(
    desk: Desk, day: date, role: Role, reasons: Mapping[int, str], changes: dict[str, object]
) -> None:
    rows = [
        {"day": day, "person_id": i, "role": role, "reason": reason, "told": {}, "due": True}
        for i, reason in reasons.items()
    ]
    if rows:
        desk.db.flush()
        desk.db.connection().execute(insert(Standing).on_conflict_do_update(set_=changes), rows)
