"""Flags the people whose part in a plan may have changed. The chat then tells those it did."""

from datetime import date
from typing import Any

from bot.dispatch.unit_of_work import UnitOfWork
from storage import plans
from storage.people import Role

Told = dict[str, Any]


def flag(uow: UnitOfWork, day: date, role: Role, *person_ids: int) -> None:
    plans.flag(uow.db, day, role, person_ids)


def retell(uow: UnitOfWork, day: date, person_id: int, role: Role = Role.DRIVER) -> None:
    """For someone whose message never arrived."""
    if notice := plans.notice(uow.db, day, person_id, role):
        notice.due, notice.told = True, {}
