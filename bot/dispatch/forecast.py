"""Arrival times and the chance of finishing on time, for what is left of a route."""

from datetime import datetime, timedelta

import numpy as np

import solver
from bot.dispatch import catalogue, pace
from bot.dispatch.planning.driver_terms import point
from bot.dispatch.unit_of_work import UnitOfWork
from storage.routes import Route, Visit

AT_RISK = 0.15  # this far below the target, a driver is offered stops to drop


def position(route: Route) -> str:
    """The key in `route.travel` of where the driver last was."""
    ticked = route.ticked if route.under_way else []
    return next((k for v in reversed(ticked) if (k := str(v.maker_id)) in route.travel), "start")


def leg(route: Route, to: str) -> float | None:
    return route.travel.get(position(route), {}).get(to)


def refresh(uow: UnitOfWork, route: Route) -> None:
    if route.open and (result := _simulate(uow, route, route.open)):
        for visit, arrival in zip(route.open, result.arrivals, strict=True):
            visit.sqlmodel_update(times(uow, route, arrival))
        expect(uow, route, result.expected_minutes, result.reliability)
    elif not route.open and (last := leg(route, "end")) is not None:
        minutes = last * pace.in_use(uow).slowdown
        route.expected_end = _leaves_at(uow, route) + timedelta(minutes=minutes)


def times(uow: UnitOfWork, route: Route, arrival: solver.Arrival) -> dict[str, datetime]:
    """A visit's fields for that arrival."""
    leaves_at = _leaves_at(uow, route)
    minutes = {"earliest": arrival.early, "expected": arrival.expected, "latest": arrival.late}
    return {name: leaves_at + timedelta(minutes=after) for name, after in minutes.items()}


def expect(uow: UnitOfWork, route: Route, minutes: float, reliability: float) -> None:
    route.expected_end = _leaves_at(uow, route) + timedelta(minutes=minutes)
    route.reliability = reliability
    if not route.under_way:
        route.promised = reliability


def at_risk(uow: UnitOfWork, route: Route) -> bool:
    return bool(route.open) and route.reliability < uow.settings.reliability - AT_RISK


def worth_dropping(uow: UnitOfWork, route: Route) -> tuple[list[Visit], float]:
    """The least valuable stops that bring the route back to the target, and its chance then."""
    kept = route.open

    def chance(visits: list[Visit]) -> float:
        result = _simulate(uow, route, visits) if visits else None
        return result.reliability if result else 1.0

    def fits(visits: list[Visit]) -> bool:
        return chance(visits) >= uow.settings.reliability

    dropped: list[Visit] = []
    for visit in sorted(kept, key=lambda v: (v.maker.urgent, catalogue.worth(uow, v.planned))):
        if fits(kept):
            break
        kept = [other for other in kept if other is not visit]
        dropped.append(visit)
    # A cheap stop on the way may have saved nothing once a far one went.
    for visit in reversed(dropped[:-1]):
        if fits(again := sorted([*kept, visit], key=lambda v: v.number)):
            kept = again
    return [v for v in route.open if all(v is not other for other in kept)], chance(kept)


def _leaves_at(uow: UnitOfWork, route: Route) -> datetime:
    return uow.now if route.under_way else max(uow.now, route.departs_at)


def _simulate(uow: UnitOfWork, route: Route, visits: list[Visit]) -> solver.Route | None:
    """None when the route's leg times have been erased or do not cover these stops."""
    keys = [position(route), *(str(visit.maker_id) for visit in visits), "end"]
    if not all(key in route.travel for key in keys):
        return None
    leaves_at = _leaves_at(uow, route)
    anywhere = point(route.start)  # the matrix holds all that matters about places
    stops = [
        solver.Stop(id=key, lat=n / 1e4, lon=0, reward=1, window=visit.maker.window)
        for n, (key, visit) in enumerate(zip(keys[1:-1], visits, strict=True))
    ]
    day = solver.Day(
        origin=anywhere,
        destination=anywhere,
        drivers=[solver.Driver(id="driver", start_minutes=uow.minute_of(leaves_at))],
        max_minutes=max(0, (route.ends_at - leaves_at) / timedelta(minutes=1)),
        stops=stops,
        travel_minutes=np.array([[route.travel[a][b] for b in keys] for a in keys]),
        **pace.day_fields(pace.in_use(uow)),
    )
    options = solver.Options(noise=uow.settings.noise, seed=route.driver_id)
    return solver.evaluate(day, {"driver": keys[1:-1]}, options).routes[0]
