"""Arrival times and the chance of finishing on time, for what is left of a route.

`work_out` and `worth_dropping` simulate, so they belong in a job's thread.
"""

import hashlib
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

import solver
from bot.dispatch import catalogue, pace
from bot.dispatch.learning import Quote
from bot.dispatch.planning.computing import Legs, legs_between
from bot.dispatch.planning.driver_terms import point, solver_window
from bot.dispatch.unit_of_work import UnitOfWork
from bot.roads.osrm.client import RoadClient
from storage.routes import Route, Visit

AT_RISK = 0.15  # this far below the target, a driver is offered stops to drop
_SIMULATION_SLACK = 0.02  # a route planned at the target may be simulated just under it


@dataclass(frozen=True)
class Forecast:
    basis: str
    travel: Legs
    times: dict[int, dict[str, datetime]]  # by visit
    expected_end: datetime | None
    reliability: float
    shed: list[int]  # visits that no longer fit


def basis(route: Route) -> str:
    """Changes whenever a forecast would."""
    stops = [(v.id, v.number, str(v.state), v.window) for v in route.stops]
    terms = (route.departs_at.timestamp(), float(route.minutes), route.start, route.end)
    return hashlib.sha256(repr((terms, route.under_way, stops)).encode()).hexdigest()[:16]


def position(route: Route, travel: Legs | None = None) -> str:
    """The key in the route's leg times of where the driver last was."""
    ticked = route.ticked if route.under_way else []
    keys = (str(visit.maker_id) for visit in reversed(ticked))
    return next((key for key in keys if key in (travel or route.travel)), "start")


def leg(route: Route, to: str) -> float | None:
    return route.travel.get(position(route), {}).get(to)


def work_out(uow: UnitOfWork, route: Route, client: RoadClient | None) -> Forecast:
    travel, visits = route.travel or _measure(route, client), route.open
    result, shed = _simulate(uow, route, visits, travel), list[Visit]()
    if route.refit and result and result.reliability < uow.settings.reliability - _SIMULATION_SLACK:
        shed, _ = worth_dropping(uow, route, travel)
        visits = [visit for visit in visits if all(visit is not other for other in shed)]
        result = _simulate(uow, route, visits, travel)
    found, end = {}, route.expected_end
    if result:
        found = {v.id: times(uow, route, a) for v, a in zip(visits, result.arrivals, strict=True)}
        end = leaves_at(uow, route) + timedelta(minutes=result.expected_minutes)
    elif not visits and (last := travel.get(position(route, travel), {}).get("end")) is not None:
        quote = _quote(uow, route)
        minutes = last * quote.community.slowdown * quote.own.pace
        end = leaves_at(uow, route) + timedelta(minutes=minutes)
    reliability = result.reliability if result else route.reliability
    return Forecast(basis(route), travel, found, end, reliability, [visit.id for visit in shed])


def times(uow: UnitOfWork, route: Route, arrival: solver.Arrival) -> dict[str, datetime]:
    """A visit's fields for that arrival."""
    start = leaves_at(uow, route)
    minutes = {"earliest": arrival.early, "expected": arrival.expected, "latest": arrival.late}
    return {name: start + timedelta(minutes=after) for name, after in minutes.items()}


def expect(route: Route, end: datetime | None, reliability: float) -> None:
    route.expected_end, route.reliability, route.refit = end, reliability, False
    if not route.under_way:
        route.promised = reliability


def leaves_at(uow: UnitOfWork, route: Route) -> datetime:
    return uow.now if route.under_way else max(uow.now, route.departs_at)


def at_risk(uow: UnitOfWork, route: Route) -> bool:
    timely = bool(route.open) and route.ends_at > uow.now
    return timely and route.reliability < uow.settings.reliability - AT_RISK


def worth_dropping(
    uow: UnitOfWork, route: Route, travel: Legs | None = None
) -> tuple[list[Visit], float]:
    """The least valuable stops that bring the route back to the target, and its chance then."""
    kept = route.open

    def chance(visits: list[Visit]) -> float:
        result = _simulate(uow, route, visits, travel or route.travel)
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


def _quote(uow: UnitOfWork, route: Route) -> Quote:
    return pace.quoted(uow, route.day, only=route.driver_id).of(str(route.driver_id))


def _measure(route: Route, client: RoadClient | None) -> Legs:
    """For a route whose start or end has moved."""
    if not route.start or not route.end:
        return {}
    places = {str(visit.maker_id): point(visit.place) for visit in route.visits if visit.place}
    return legs_between({"start": point(route.start), **places, "end": point(route.end)}, client)


def _simulate(
    uow: UnitOfWork, route: Route, visits: list[Visit], travel: Legs
) -> solver.Route | None:
    """None with no stops, or when the leg times have been erased or do not cover them."""
    keys = [position(route, travel), *(str(visit.maker_id) for visit in visits), "end"]
    if not visits or not all(key in travel for key in keys):
        return None
    start, quote = leaves_at(uow, route), _quote(uow, route)
    anywhere = point(route.start)  # the matrix holds all that matters about places
    stops = [
        solver.Stop(
            id=key, lat=n / 1e4, lon=0, reward=1, window=solver_window(uow, route.day, visit.window)
        )
        for n, (key, visit) in enumerate(zip(keys[1:-1], visits, strict=True))
    ]
    driver = solver.Driver(id="driver", start_minutes=uow.elapsed(route.day, start))
    day = solver.Day(
        origin=anywhere,
        destination=anywhere,
        drivers=[pace.paced(driver, quote)],
        max_minutes=max(0, (route.ends_at - start) / timedelta(minutes=1)),
        stops=stops,
        travel_minutes=np.array([[travel[a][b] for b in keys] for a in keys]),
        **quote.day_fields(),
    )
    options = solver.Options(noise=uow.settings.noise, seed=route.driver_id)
    return solver.evaluate(day, {"driver": keys[1:-1]}, options).routes[0]
