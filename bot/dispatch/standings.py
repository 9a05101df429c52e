"""Flags the people whose part in a plan may have changed. The chat then tells those it did."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from bot.dispatch.desk import Desk
from storage import plans
from storage.people import Role
from storage.plans import Standing

Told = dict[str, Any]

OWN_DOING = {"state": "own_doing"}


def touch(desk: Desk, day: date, role: Role, *person_ids: int) -> None:
    plans.flag(desk.db, day, role, dict.fromkeys(person_ids))


def leave_out(desk: Desk, day: date, reasons: Mapping[int, str]) -> None:
    plans.flag(desk.db, day, Role.MAKER, reasons)


def retell(desk: Desk, day: date, driver_id: int) -> None:
    """For a route whose message never arrived."""
    _set_told(desk, day, Role.DRIVER, driver_id, {})


def touch_quietly(desk: Desk, day: date, role: Role, person_id: int) -> None:
    """For someone who made the change themselves, and has had their reply."""
    _set_told(desk, day, role, person_id, OWN_DOING)


def _set_told(desk: Desk, day: date, role: Role, person_id: int, told: Told) -> None:
    if standing := desk.db.get(Standing, (day, person_id, role), populate_existing=True):
        standing.due, standing.told = True, told
