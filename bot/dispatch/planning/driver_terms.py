"""Each shift's terms for a plan: from where, from when and for how long."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import cast

from bot.dispatch import progress, shifts, trips
from bot.dispatch.planning.models import DriverTerms, Window
from bot.dispatch.rules.hours import MIDNIGHT
from bot.dispatch.rules.shifts import departure, is_imminent
from bot.dispatch.shifts import OfferedShift
from bot.dispatch.unit_of_work import UnitOfWork
from solver import Driver, Point
from solver.day import Mode
from storage.routes import Route

_MINUTE = timedelta(minutes=1)


def point(pair: Sequence[float]) -> Point:
    return Point(lat=pair[0], lon=pair[1])


def solver_window(uow: UnitOfWork, day: date, stretch: Sequence[int]) -> Window:
    if not stretch or tuple(stretch) == (0, 2 * MIDNIGHT):
        return None
    opens, closes = (uow.elapsed(day, uow.at(day, minute)) for minute in stretch)
    return opens, max(opens, closes)


def of(
    uow: UnitOfWork, offer: OfferedShift, route: Route | None, key: str
) -> tuple[DriverTerms, Driver] | None:
    """None for a shift that can take no stops."""
    person, origin = offer.driver, uow.settings.origin
    if origin is None or person.excluded or (route and route.closed):
        return None
    start, end = shifts.period(uow, offer)
    under_way = route is not None and route.under_way
    planned = route.departs_at if route and (under_way or route.open) else None
    departs_at = departure(start, uow.now, planned, under_way=under_way)
    leaves_at = max(departs_at, uow.now)  # setting off early offers no hours outside the shift
    fixed = under_way or (departs_at == planned and is_imminent(departs_at, uow.now))
    if fixed:
        end = departs_at + shifts.route_minutes(uow, departs_at, end) * _MINUTE
    if end <= leaves_at:
        return None
    behind = {"start": point(route.start if route and under_way else person.starts_at or origin)}
    ticked = route.ticked if route and under_way else []
    behind |= {str(visit.maker_id): point(visit.place) for visit in ticked if visit.place}
    here = next((point(v.place) for v in reversed(ticked) if v.place), behind["start"])
    if route and (centre := trips.just_unloaded_at(route)):
        here = point(centre)
    # On the road, the car may have turned out smaller than its driver said.
    sizes = [person.capacity, route.capacity if route and under_way else None]
    capacity = min(filter(None, sizes), default=None)
    driver = Driver(
        id=key,
        max_minutes=shifts.route_minutes(uow, leaves_at, end),
        start_minutes=uow.elapsed(offer.day, leaves_at),
        origin=None if here == point(origin) else here,
        destination=point(person.ends_at) if person.ends_at else None,
        capacity=capacity,
        load=sum(progress.on_board(route).values()) if route else 0,
        end_minutes=None if fixed else uow.elapsed(offer.day, end),
        mode=cast(Mode, person.mode),
    )
    terms = DriverTerms(
        driver_id=person.id,
        route_id=route.id if route else None,
        departs_at=departs_at,
        minutes=(end - departs_at) / _MINUTE,
        behind=behind,
        stops=[visit.maker_id for visit in route.open] if route else [],
        version=version(route),
        capacity=capacity,
        mode=driver.mode,
    )
    return terms, driver


def vacating(route: Route) -> DriverTerms:
    stops = [visit.maker_id for visit in route.open]
    return DriverTerms(
        route.driver_id, route.id, route.departs_at, route.minutes, {}, stops, version(route)
    )


def version(route: Route | None) -> str:
    """A route's progress. Any other change during a solve is left to the reconciler."""
    if route is None:
        return ""
    stops = [(v.id, str(v.state), bool(v.unloaded_at)) for v in route.stops]
    return repr((route.closed, route.under_way, route.capacity, stops))
