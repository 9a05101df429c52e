"""The travel and service figures that plans use: the settings, refined by drivers' ticks."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import groupby
from typing import Any

from sqlmodel import col, select

from bot.dispatch.learning import Interval, Pace, learn
from bot.dispatch.unit_of_work import UnitOfWork
from solver import Spreads
from storage.routes import Route, State, Visit

_HISTORY = timedelta(weeks=8)


def assumed(uow: UnitOfWork) -> Pace:
    return Pace(uow.settings.slowdown, uow.settings.service_minutes)


def learned(uow: UnitOfWork, day: date) -> Pace:
    if not uow.settings.learning:
        return assumed(uow)
    return learn(list(_intervals(uow)), assumed(uow), days_ahead=(day - uow.today).days)


def in_use(uow: UnitOfWork) -> Pace:
    """As in the routes now out, so that a morning's figures stay comparable."""
    stored: dict[str, Any] = uow.settings.pace
    return replace(assumed(uow), **stored | {"intervals": int(stored.get("intervals", 0))})


def day_fields(pace: Pace) -> dict[str, Any]:
    spreads = Spreads(leg=pace.leg_spread, service=pace.service_spread, route=pace.route_spread)
    return {"slowdown": pace.slowdown, "service_minutes": pace.service_minutes, "spreads": spreads}


def _intervals(uow: UnitOfWork) -> Iterator[Interval]:
    recent = (Route.day >= uow.today - _HISTORY, col(Route.estimated).is_(False))
    ends = select(Route.id, Route.started_at, Route.delivered_at, Route.last_leg).where(*recent)
    bounds = {route_id: rest for route_id, *rest in uow.db.exec(ends)}
    ticks = (
        select(Visit.route_id, Visit.ticked_at, Visit.leg)
        .join(Route)
        .where(*recent, col(Visit.state).in_((State.DONE, State.MISSED)))
        .order_by(col(Visit.route_id), col(Visit.tick))
    )
    for route_id, rows in groupby(uow.db.exec(ticks), key=lambda row: row[0]):
        started_at, delivered_at, last_leg = bounds[route_id]
        steps = [*((at, leg, 1) for _, at, leg in rows), (delivered_at, last_leg, 0)]
        yield from _between(uow, route_id, started_at, steps)


def _between(uow: UnitOfWork, route_id: int, previous: Any, steps: list[Any]) -> Iterator[Interval]:
    for at, leg, services in steps:
        if isinstance(previous, datetime) and at is not None and leg is not None:
            # In whole days, so that the figures hold still between a preview and the cutoff.
            age = (uow.today - uow.local(at).date()).days
            yield Interval(route_id, age, leg, services, (at - previous) / timedelta(minutes=1))
        previous = at
