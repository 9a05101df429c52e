"""The routes that have been driven, as the times of their ticks."""

from collections.abc import Iterator
from datetime import date, datetime
from itertools import groupby
from typing import NamedTuple

from sqlmodel import col, select

from bot.dispatch.unit_of_work import UnitOfWork
from storage.database import give_way
from storage.routes import Route, State, Visit


class Tick(NamedTuple):
    at: datetime | None
    # Free-flow minutes from the tick before. None if the time between them says nothing of pace.
    leg: float | None


class Driven(NamedTuple):
    driver_id: int
    day: date
    started_at: datetime | None
    stops: list[Tick]
    delivery: Tick


def driven(
    uow: UnitOfWork, first: date = date.min, last: date = date.max, most: int | None = None
) -> Iterator[Driven]:
    """The latest `most` routes of those dates. Without their road times, they are no guide."""
    timed = select(Visit.id).where(Visit.route_id == Route.id, col(Visit.leg).is_not(None)).exists()
    ids = (
        select(Route.id)
        .where(col(Route.day).between(first, last), col(Route.estimated).is_(False), timed)
        .order_by(col(Route.day).desc(), col(Route.id).desc())
        .limit(most)
    )
    ends = (Route.driver_id, Route.day, Route.started_at, Route.delivered_at, Route.last_leg)
    found = select(Route.id).add_columns(*map(col, ends)).where(col(Route.id).in_(ids))
    routes = {route_id: rest for route_id, *rest in uow.db.connection().execute(found)}
    ticks = (
        select(Visit.route_id, Visit.ticked_at, Visit.leg, Visit.window)
        .where(col(Visit.route_id).in_(ids), col(Visit.state).in_((State.DONE, State.MISSED)))
        .order_by(col(Visit.route_id), col(Visit.tick))
    )
    for route_id, rows in groupby(uow.db.exec(ticks), key=lambda row: row[0]):
        give_way(uow.db)
        driver_id, day, started_at, delivered_at, last_leg = routes[route_id]
        stops = [Tick(started_at, None)]
        for _, at, leg, window in rows:
            opens = uow.at(day, window[0]) if window and window[0] else None
            stops.append(Tick(at, leg if _straight_on(stops[-1].at, at, leg, opens) else None))
        last_leg = last_leg if _straight_on(stops[-1].at, delivered_at, last_leg, None) else None
        yield Driven(driver_id, day, started_at, stops[1:], Tick(delivered_at, last_leg))


def _straight_on(
    left: datetime | None, at: datetime | None, leg: float | None, opens: datetime | None
) -> bool:
    """Plans allow for the wait at a door that is not open yet, so it must not pass for a pause."""
    if left is None or at is None or leg is None:
        return False
    return opens is None or (opens - left).total_seconds() <= 60 * leg
