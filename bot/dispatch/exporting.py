"""The tables behind /export."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy.orm import aliased
from sqlmodel import col, select

from bot.dispatch import catalogue, importing
from bot.dispatch.unit_of_work import UnitOfWork
from bot.sheets import Maker, maker_table
from storage import people
from storage.people import Person, Role
from storage.plans import Notice
from storage.routes import Route, State, Visit

Row = list[Any]

DAYS = 31


def tables(uow: UnitOfWork) -> dict[str, list[Row]]:
    keys = [item.key for item in catalogue.active(uow)]
    makers = (
        Maker(
            key=importing.key_of(m),
            name=m.name,
            lat=m.lat,
            lon=m.lon,
            notes=m.notes,
            phone=m.phone,
            telegram_id=m.telegram_id,
            stock={key: m.stock.get(key, 0) for key in keys},
        )
        for m in people.with_role(uow.db, Role.MAKER)
    )
    keys_ever = [item.key for item in uow.items]
    plans: list[Row] = [["date", "driver", "stop", "maker", "expected", "state", *keys_ever]]
    collections: list[Row] = [["date", "time", "driver", "maker", "delivered", *keys_ever]]
    for day, driver, maker, visit in _visits(uow):
        expected, ticked = _clock(uow, visit.expected), _clock(uow, visit.ticked_at)
        planned, collected = map(visit.planned.get, keys_ever), map(visit.collected.get, keys_ever)
        plans.append([day, driver, visit.number, maker, expected, visit.state, *planned])
        if visit.collected:
            delivered = "yes" if visit.delivered else "no"
            collections.append([day, ticked, driver, maker, delivered, *collected])
    return {
        "makers": maker_table(makers, keys),
        "plans": [*plans, *_left_out(uow)],
        "collections": collections,
    }


def _visits(uow: UnitOfWork) -> Iterator[tuple[Any, str, str, Any]]:
    """Plain rows rather than objects, as a city has tens of thousands a month."""
    driver, maker = aliased(Person), aliased(Person)
    names = ("number", "expected", "state", "planned", "collected", "ticked_at", "delivered")
    query = (
        select(col(Route.day), driver.name, maker.name)
        .add_columns(*(getattr(Visit, name) for name in names))
        .join(Visit, col(Visit.route_id) == Route.id)
        .join(driver, col(driver.id) == Route.driver_id)
        .join(maker, col(maker.id) == Visit.maker_id)
        .where(col(Route.day) > uow.today - timedelta(days=DAYS))
        .where(col(Visit.state) != State.RELEASED)
        .order_by(col(Route.day), col(Route.id), col(Visit.number))
    )
    for row in uow.db.connection().execute(query):
        yield row[0], row[1], row[2], row


def _left_out(uow: UnitOfWork) -> Iterator[Row]:
    query = select(col(Notice.day), Person.name, Notice.reason).join(Person)
    for day, name, reason in uow.db.exec(query.where(Notice.reason != "")):
        yield [day, None, None, name, None, f"left out: {reason}"]


def _clock(uow: UnitOfWork, moment: datetime | None) -> str | None:
    return None if moment is None else f"{uow.local(moment):%H:%M}"
