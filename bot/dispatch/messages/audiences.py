"""Who a coordinator's message to many is for. Only jobs call this: it grows with the community."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from sqlmodel import col, func, or_, select

from bot.dispatch import cutoff, shifts
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import routes
from storage.people import Person
from storage.relays import Audience

_ON_TELEGRAM = col(Person.telegram_id).is_not(None) & ~col(Person.unreachable)


def rounds(uow: UnitOfWork) -> list[date]:
    """The dates that "the drivers" may mean, likeliest first."""
    days = sorted({uow.yesterday, uow.today, uow.today + DAY, cutoff.open_day(uow)})
    unfinished = [day for day in days if any(_drivers(uow, day).values())]
    finished = [uow.today] if uow.today not in unfinished and _drivers(uow, uow.today) else []
    return [*unfinished, *finished]


def members(uow: UnitOfWork, audience: str, day: date | None, sender_id: int) -> Any:
    """The condition that picks them out, reachable or not."""
    if audience == Audience.DRIVERS:
        assert day is not None
        wanted: Any = col(Person.is_driver) & col(Person.id).in_(list(_drivers(uow, day)))
    elif audience == Audience.MAKERS:
        wanted = col(Person.is_maker)
    else:
        wanted = or_(Person.is_maker, Person.is_driver, Person.is_coordinator)
    return wanted & (col(Person.id) != sender_id)


def count(uow: UnitOfWork, among: Any) -> int:
    """Of those who can be reached."""
    return uow.db.exec(select(func.count()).select_from(Person).where(among, _ON_TELEGRAM)).one()


def out_of_reach(uow: UnitOfWork, among: Any) -> Sequence[str]:
    """Their names."""
    return uow.db.exec(select(Person.name).where(among, ~_ON_TELEGRAM)).all()


def after(uow: UnitOfWork, among: Any, person_id: int, most: int) -> Sequence[Person]:
    query = select(Person).where(among, _ON_TELEGRAM, Person.id > person_id)
    return uow.db.exec(query.order_by(col(Person.id)).limit(most)).all()


def _drivers(uow: UnitOfWork, day: date) -> dict[int, bool]:
    """Those with a route, or until there are routes a shift; and whether each has yet to finish."""
    found: dict[int, bool] = {}
    for route in routes.on(uow.db, day):
        if route.stops:
            going = route.over_at > uow.now and not (route.delivered and not route.open)
            found[route.driver_id] = found.get(route.driver_id, False) or going
    if found:
        return found
    offers = (o for o in shifts.on(uow, day) if not (o.driver.excluded or shifts.is_over(uow, o)))
    return {offer.driver.id: True for offer in offers}
