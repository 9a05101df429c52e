"""Flags the people whose part in a plan may have changed. The chat then tells those it did."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from bot.dispatch.unit_of_work import UnitOfWork
from storage import plans
from storage.people import Role
from storage.plans import Notice

Told = dict[str, Any]

OWN_DOING = {"state": "own_doing"}


def touch(uow: UnitOfWork, day: date, role: Role, *person_ids: int) -> None:
    plans.flag(uow.db, day, role, dict.fromkeys(person_ids))


def leave_out(uow: UnitOfWork, day: date, reasons: Mapping[int, str]) -> None:
    plans.flag(uow.db, day, Role.MAKER, reasons)


def retell(uow: UnitOfWork, day: date, driver_id: int) -> None:
    """For a route whose message never arrived."""
    _set_told(uow, day, Role.DRIVER, driver_id, {})


def touch_quietly(uow: UnitOfWork, day: date, role: Role, person_id: int) -> None:
    """For someone who made the change themselves, and has had their reply."""
    _set_told(uow, day, role, person_id, OWN_DOING)


def _set_told(uow: UnitOfWork, day: date, role: Role, person_id: int, told: Told) -> None:
    if notice := uow.db.get(Notice, (day, person_id, role), populate_existing=True):
        notice.due, notice.told = True, told
