"""The travel and service figures that plans use: the settings, refined by drivers' ticks."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from itertools import groupby
from typing import Any

from sqlmodel import col, select

from bot.dispatch.desk import Desk
from bot.dispatch.learning import Interval, Pace, learn
from solver import Spreads
from storage.routes import Route, State, Visit

_HISTORY = timedelta(weeks=8)


def assumed(desk: Desk) -> Pace:
    return Pace(desk.settings.slowdown, desk.settings.service_minutes)


def learned(desk: Desk, day: date) -> Pace:
    if not desk.settings.learning:
        return assumed(desk)
    return learn(list(_intervals(desk)), assumed(desk), days_ahead=(day - desk.today).days)


def in_use(desk: Desk) -> Pace:
    """As in the routes now out, so that a morning's figures stay comparable."""
    stored: dict[str, Any] = desk.settings.pace
    return replace(assumed(desk), **stored | {"intervals": int(stored.get("intervals", 0))})


def day_fields(pace: Pace) -> dict[str, Any]:
    spreads = Spreads(leg=pace.leg_spread, service=pace.service_spread, route=pace.route_spread)
    return {"slowdown": pace.slowdown, "service_minutes": pace.service_minutes, "spreads": spreads}


def _intervals(desk: Desk) -> Iterator[Interval]:
    recent = (Route.day >= desk.today - _HISTORY, col(Route.estimated).is_(False))
    ends = select(Route.id, Route.started_at, Route.delivered_at, Route.last_leg).where(*recent)
    bounds = {route_id: rest for route_id, *rest in desk.db.exec(ends)}
    ticks = (
        select(Visit.route_id, Visit.ticked_at, Visit.leg)
        .join(Route)
        .where(*recent, col(Visit.state).in_((State.DONE, State.MISSED)))
        .order_by(col(Visit.route_id), col(Visit.tick))
    )
    for route_id, rows in groupby(desk.db.exec(ticks), key=lambda row: row[0]):
        started_at, delivered_at, last_leg = bounds[route_id]
        steps = [*((at, leg, 1) for _, at, leg in rows), (delivered_at, last_leg, 0)]
        yield from _between(desk, route_id, started_at, steps)


def _between(desk: Desk, route_id: int, previous: Any, steps: list[Any]) -> Iterator[Interval]:
    for at, leg, services in steps:
        if isinstance(previous, datetime) and at is not None and leg is not None:
            # In whole days, so that the figures hold still between a preview and the cutoff.
            age = (desk.today - desk.local(at).date()).days
            yield Interval(route_id, age, leg, services, (at - previous) / timedelta(minutes=1))
        previous = at
