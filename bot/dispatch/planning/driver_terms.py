"""Each driver's terms for a plan: from where, from when and for how long."""

import math
from datetime import date, datetime, timedelta

from bot.dispatch import shifts
from bot.dispatch.planning.models import DriverTerms
from bot.dispatch.shifts import Offer
from bot.dispatch.unit_of_work import UnitOfWork
from solver import Driver, Point
from storage import routes
from storage.routes import Route

_NOTICE = timedelta(minutes=10)  # to get to the car, when a shift has already begun


def point(pair: tuple[float, float] | list[float]) -> Point:
    return Point(lat=pair[0], lon=pair[1])


def of(uow: UnitOfWork, offer: Offer, route: Route | None) -> tuple[DriverTerms, Driver] | None:
    """None for a driver who can take no stops."""
    person, origin = offer.driver, uow.settings.origin
    if origin is None or person.excluded or (route and route.closed):
        return None
    departs_at, minutes = hours(uow, offer, route)
    leaves_at = max(departs_at, uow.now)
    left = minutes - (leaves_at - departs_at) / timedelta(minutes=1)
    if left <= 0:
        return None
    under_way = route is not None and route.under_way
    behind = {"start": point(route.start if route and under_way else person.starts_at or origin)}
    ticked = route.ticked if route and under_way else []
    behind |= {str(v.maker_id): point(v.maker.home) for v in ticked if v.maker.home}
    here = list(behind.values())[-1]
    on_board = sum(sum(v.collected.values()) for v in ticked if not v.delivered)
    driver = Driver(
        id=str(person.id),
        max_minutes=left,
        start_minutes=uow.minute_of(leaves_at),
        origin=None if here == point(origin) else here,
        destination=point(person.ends_at) if person.ends_at else None,
        capacity=None if person.capacity is None else max(0, person.capacity - on_board),
    )
    stops = [visit.maker_id for visit in route.open] if route else []
    return DriverTerms(departs_at, minutes, behind, stops, version(offer, route)), driver


def hours(uow: UnitOfWork, offer: Offer, route: Route | None) -> tuple[datetime, float]:
    """Departure and length. A shift that has begun keeps its end and loses its start."""
    start = uow.at(offer.day, offer.start)
    end = start + timedelta(minutes=offer.minutes)
    if route and (route.under_way or (route.open and start <= route.departs_at <= uow.now)):
        start = route.departs_at
    elif start < uow.now:
        start = datetime.fromtimestamp(
            math.ceil((uow.now + _NOTICE).timestamp() / 300) * 300, start.tzinfo
        )
    return start, (end - start) / timedelta(minutes=1)


def version(offer: Offer, route: Route | None) -> str:
    driver = offer.driver
    terms = (offer.start, offer.minutes, driver.starts_at, driver.ends_at, driver.capacity)
    progress = route and (route.closed, [(visit.id, visit.state) for visit in route.stops])
    return repr((terms, driver.excluded, progress))


def version_now(uow: UnitOfWork, day: date, driver_ids: set[int]) -> dict[int, str]:
    out = {route.driver_id: route for route in routes.on(uow.db, day)}
    offers = (offer for offer in shifts.on(uow, day) if offer.driver.id in driver_ids)
    return {offer.driver.id: version(offer, out.get(offer.driver.id)) for offer in offers}
