"""Arrival times and the chance of finishing on time, for what is left of a route.

`work_out` and `worth_dropping` simulate, so they belong in a job's thread.
"""

import hashlib
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple, cast

import numpy as np

import solver
from bot.dispatch import catalogue, pace, progress, shifts, trips
from bot.dispatch.learning import Quote
from bot.dispatch.planning.computing import Legs, measured_legs, whole_minutes
from bot.dispatch.planning.driver_terms import point, solver_window
from bot.dispatch.rules.shifts import Period, departure, is_imminent
from bot.dispatch.rules.stops import SAME_ADDRESS_METRES
from bot.dispatch.unit_of_work import UnitOfWork
from bot.roads.osrm.client import RoadClient
from solver.day import Mode
from storage.routes import Route, Visit

AT_RISK = 0.15  # this far below the target, a driver is offered stops to drop
_SIMULATION_SLACK = 0.02  # a route planned at the target may be simulated just under it
_WORTH_MOVING = timedelta(minutes=15)  # of waiting, before a departure that is out is put back


@dataclass(frozen=True)
class Forecast:
    basis: str
    travel: Legs
    times: dict[int, dict[str, datetime]]  # by visit
    expected_end: datetime | None
    reliability: float
    shed: list[int]  # visits that no longer fit
    unloads: dict[int, list[float]] = field(default_factory=dict)  # by the visit that follows
    period: tuple[datetime, float] | None = None  # a better departure, and the minutes from then
    estimated: bool = False


class _Drive(NamedTuple):
    result: solver.Route
    start: datetime  # which the result's minutes count from
    period: tuple[datetime, float] | None = None


def basis(route: Route) -> str:
    """Changes whenever a forecast would."""
    stops = [(v.id, v.number, str(v.state), v.window) for v in route.stops]
    terms: tuple[object, ...] = (
        route.departs_at.timestamp(),
        float(route.minutes),
        route.start,
        route.end,
    )
    if route.mode != "car" or route.capacity is not None:
        loads = [sum(progress.to_collect(v).values()) for v in route.open]
        loads += [len(v.unloaded_at) for v in route.ticked]
        terms += (route.mode, route.capacity, route.centres, loads)
    return hashlib.sha256(repr((terms, route.under_way, stops)).encode()).hexdigest()[:16]


def position(route: Route, travel: Legs | None = None) -> str:
    """The key in the route's leg times of where the driver last was."""
    ticked = route.ticked if route.under_way else []
    keys = [str(visit.maker_id) for visit in reversed(ticked)]
    if centre := trips.just_unloaded_at(route):
        keys.insert(0, trips.centre_key(centre))
    return next((key for key in keys if key in (travel or route.travel)), "start")


def leg(route: Route, to: str) -> float | None:
    return route.travel.get(position(route), {}).get(to)


def work_out(uow: UnitOfWork, route: Route, client: RoadClient | None) -> Forecast:
    travel, on_roads = (
        (route.travel, not route.estimated) if route.travel else _measure(route, client)
    )
    visits = route.open
    drive, shed = _simulate(uow, route, visits, travel), list[Visit]()
    if route.refit and drive and _falls_short(uow, drive):
        shed, _ = worth_dropping(uow, route, travel)
        visits = [visit for visit in visits if all(visit is not other for other in shed)]
        drive = _simulate(uow, route, visits, travel)
    found, end, unloads = {}, route.expected_end, {}
    if drive:
        result, start = drive.result, drive.start
        found = {v.id: _times(start, a) for v, a in zip(visits, result.arrivals, strict=True)}
        end = start + timedelta(minutes=result.expected_minutes)
        centres = {each.before: [each.centre.lat, each.centre.lon] for each in result.unloads or ()}
        unloads = {v.id: centres[str(v.maker_id)] for v in visits if str(v.maker_id) in centres}
    elif not visits and (last := travel.get(position(route, travel), {}).get("end")) is not None:
        quote = _quote(uow, route)
        minutes = last * quote.community.slowdown * quote.own.pace
        end = leaves_at(uow, route) + timedelta(minutes=minutes)
    reliability = drive.result.reliability if drive else route.reliability
    return Forecast(
        basis(route),
        travel,
        found,
        end,
        reliability,
        [visit.id for visit in shed],
        unloads,
        drive.period if drive else None,
        estimated=not on_roads if client else route.estimated,
    )


def times(uow: UnitOfWork, route: Route, arrival: solver.Arrival) -> dict[str, datetime]:
    """A visit's fields for that arrival."""
    return _times(leaves_at(uow, route), arrival)


def _times(start: datetime, arrival: solver.Arrival) -> dict[str, datetime]:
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
        drive = _simulate(uow, route, visits, travel or route.travel)
        return drive.result.reliability if drive else 1.0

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


def _measure(route: Route, client: RoadClient | None) -> tuple[Legs, bool]:
    """For a route whose ends, centres or mode have changed. Also whether it is on roads."""
    if not route.start or not route.end:
        return {}, not route.estimated
    places = {str(visit.maker_id): point(visit.place) for visit in route.visits if visit.place}
    places |= {trips.centre_key(centre): point(centre) for centre in route.centres}
    places = {"start": point(route.start), **places, "end": point(route.end)}
    return measured_legs(places, client, cast(Mode, route.mode))


def _falls_short(uow: UnitOfWork, drive: _Drive) -> bool:
    return drive.result.reliability < uow.settings.reliability - _SIMULATION_SLACK


def _simulate(uow: UnitOfWork, route: Route, visits: list[Visit], travel: Legs) -> _Drive | None:
    """None with no stops, or when the leg times have been erased or do not cover them.

    The departure stands, unless another saves a long wait or rescues the route.
    """
    keys = [position(route, travel), *(str(visit.maker_id) for visit in visits), "end"]
    if not visits or not all(key in travel for key in keys):
        return None
    start = leaves_at(uow, route)
    as_told = _Drive(_evaluate(uow, route, visits, travel, (start, route.ends_at)), start)
    movable = not route.under_way and not is_imminent(route.departs_at, uow.now)
    timed = route.delayed or any(_opens_after(uow, visit, start) for visit in visits)
    if not (movable and timed and (shift := shifts.of_route(uow, route))):
        return as_told
    begins, end = shifts.period(uow, shift)
    earliest = departure(begins, uow.now)
    result = _evaluate(uow, route, visits, travel, (earliest, end), flexible=True)
    delay, over = whole_minutes(result, uow.elapsed(route.day, earliest))
    departs_at = earliest + timedelta(minutes=delay)
    period = departs_at, shifts.route_minutes(uow, departs_at, end)
    moved = _Drive(result, departs_at + timedelta(minutes=over), period)
    saves = departs_at >= start + _WORTH_MOVING and not _falls_short(uow, moved)
    gain = result.reliability - as_told.result.reliability
    return moved if saves or (_falls_short(uow, as_told) and gain > _SIMULATION_SLACK) else as_told


def _opens_after(uow: UnitOfWork, visit: Visit, moment: datetime) -> bool:
    return bool(visit.window) and uow.at(visit.route.day, visit.window[0]) > moment


def _evaluate(
    uow: UnitOfWork,
    route: Route,
    visits: list[Visit],
    travel: Legs,
    period: Period,
    *,
    flexible: bool = False,
) -> solver.Route:
    anywhere = point(route.start)  # the matrix holds all that matters about the ends
    quote = _quote(uow, route)
    centres = [each for each in route.centres if trips.centre_key(each) in travel]
    stops = [
        solver.Stop(
            id=str(visit.maker_id),
            **dict(point(visit.place or route.start)),
            reward=1,
            load=sum(progress.to_collect(visit).values()),
            window=solver_window(uow, route.day, visit.window),
        )
        for visit in visits
    ]
    driver = solver.Driver(
        id="driver",
        start_minutes=uow.elapsed(route.day, period[0]),
        end_minutes=uow.elapsed(route.day, max(period)) if flexible else None,
        destination=anywhere,
        capacity=route.capacity if centres else None,
        load=sum(progress.on_board(route).values()),
    )
    names = [stop.id for stop in stops]
    keys = [
        position(route, travel),
        *names,
        *(list(map(trips.centre_key, centres)) or ["end"]),
        "end",
    ]
    minutes = (period[1] - period[0]) / timedelta(minutes=1)
    day = solver.Day(
        origin=anywhere,
        destination=point(centres[0]) if centres else anywhere,
        centres=list(map(point, centres[1:])),
        drivers=[pace.paced(driver, quote)],
        max_minutes=max(0, shifts.route_minutes(uow, *period) if flexible else minutes),
        stops=stops,
        travel_minutes=np.array([[travel[a][b] for b in keys] for a in keys]),
        same_address_metres=SAME_ADDRESS_METRES,
        unload_minutes=trips.UNLOAD_MINUTES,
        **quote.day_fields(),
    )
    settings = uow.settings
    options = solver.Options(
        noise=settings.noise, reliability=settings.reliability, seed=route.driver_id
    )
    return solver.evaluate(day, {"driver": names}, options).routes[0]
