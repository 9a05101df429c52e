"""The shifts on offer, from dated ones, series, absences and closed days."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from bot.dispatch import presence
from bot.dispatch.rules import dates, hours
from bot.dispatch.rules import shifts as rules
from bot.dispatch.rules.hours import MIDNIGHT, Stretch
from bot.dispatch.rules.shifts import Period, Series
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import absences, people, shifts
from storage.people import Person, Role
from storage.routes import Route
from storage.shifts import Shift, WeeklyShift

MAX_DAYS_AHEAD = 90


@dataclass(frozen=True)
class OfferedShift:
    driver: Person
    day: date
    start: int
    minutes: int

    @property
    def hours(self) -> Stretch:
        return self.start, self.start + self.minutes


def on(uow: UnitOfWork, day: date, *, closed_too: bool = False) -> list[OfferedShift]:
    """Everyone's. There are none on a closed day."""
    if not closed_too and presence.is_closed(uow, day):
        return []
    dated: dict[int, list[Shift]] = defaultdict(list)
    series: dict[int, list[WeeklyShift]] = defaultdict(list)
    for shift in shifts.dated(uow.db, day, day):
        dated[shift.person_id].append(shift)
    for row in shifts.series(uow.db):
        if row.weekday == day.weekday():
            series[row.person_id].append(row)
    absent = absences.people_on(uow.db, day, Role.DRIVER)
    return [
        offer
        for i, driver in sorted(people.by_ids(uow.db, {*dated, *series}).items())
        for offer in _offers(uow, driver, day, dated[i], series[i], absent=i in absent)
    ]


def of_driver(uow: UnitOfWork, driver: Person, days: Iterable[date]) -> list[OfferedShift]:
    """In order. Closed days are included: the offer stands if they open again."""
    if not (days := sorted(set(days))):
        return []
    dated = shifts.dated(uow.db, days[0], days[-1], driver.id)
    series = shifts.series(uow.db, driver.id)
    away = absences.ranges(uow.db, driver.id, Role.DRIVER, days[0])
    return [
        offer
        for day in days
        for offer in _offers(
            uow, driver, day, [s for s in dated if s.day == day], series, dates.covers(away, day)
        )
    ]


def of(uow: UnitOfWork, driver: Person, day: date) -> OfferedShift | None:
    """Their first of that date."""
    return next(iter(of_driver(uow, driver, [day])), None)


def of_route(uow: UnitOfWork, route: Route) -> OfferedShift | None:
    return matched(uow, [route], of_driver(uow, route.driver, [route.day])).get(route.id)


def matched(
    uow: UnitOfWork, routes: Iterable[Route], offers: Sequence[OfferedShift]
) -> dict[int, OfferedShift]:
    """The shift of each of one driver's routes that still has one."""
    ordered = sorted(routes, key=lambda r: (r.delivered, r.withdrawn, not r.under_way, r.id))
    periods = {r.id: (r.departs_at, _in_use_until(r)) for r in ordered}
    found = rules.match(periods, [period(uow, offer) for offer in offers])
    return {route_id: offers[index] for route_id, index in found.items()}


def answered(uow: UnitOfWork, day: date) -> set[int | None]:
    """Drivers who have said yes or no for that date."""
    offering = (offer.driver.id for offer in on(uow, day))
    return {*offering, *absences.people_on(uow.db, day, Role.DRIVER)}


def coming_days(uow: UnitOfWork) -> list[date]:
    """The week ahead, for series, and every later date that someone offered."""
    return sorted({*shifts.days_from(uow.db, uow.today), *(uow.today + n * DAY for n in range(8))})


def coming(uow: UnitOfWork, driver: Person) -> list[OfferedShift]:
    """Not yet over: the week ahead, later dated shifts, and at least one of each series."""
    days = {uow.yesterday + n * DAY for n in range(9)}
    days |= {shift.day for shift in shifts.dated(uow.db, uow.today, date.max, driver.id)}
    days |= {day for row in weekly(uow, driver) if (day := as_series(row).next_from(uow.today))}
    return [offer for offer in of_driver(uow, driver, days) if not is_over(uow, offer)]


def weekly(uow: UnitOfWork, driver: Person) -> list[WeeklyShift]:
    return [row for row in shifts.series(uow.db, driver.id) if (row.last or uow.today) >= uow.today]


def basis(offers: Iterable[OfferedShift]) -> str:
    """One driver's hours on one date, as a notice remembers them. Any mode but the car follows."""
    offers = list(offers)
    mode = offers[0].driver.mode if offers else "car"
    return json.dumps([offer.hours for offer in offers]) + ("" if mode == "car" else f"/{mode}")


def is_in(basis: str, offer: OfferedShift) -> bool:
    """Whether a plan that saw `basis` has seen all the time of this shift, in this mode."""
    return (basis.partition("/")[2] or "car") == offer.driver.mode and has_seen(basis, offer.hours)


def has_seen(basis: str, stretch: tuple[float, float]) -> bool:
    """Whether it lies within one shift of `basis`."""
    seen = json.loads(basis.partition("/")[0]) if basis.startswith("[") else []
    return hours.holding(map(tuple, seen), stretch) is not None


def as_series(row: WeeklyShift) -> Series:
    return Series(row.weekday, row.start, row.minutes, row.every, row.first, row.last)


def period(uow: UnitOfWork, offer: OfferedShift) -> Period:
    return uow.at(offer.day, offer.start), uow.at(offer.day, offer.start + offer.minutes)


def route_minutes(uow: UnitOfWork, departs_at: datetime, end: datetime) -> float:
    """A shift may be longer than any route."""
    return min((end - departs_at) / timedelta(minutes=1), uow.settings.max_minutes)


def is_over(uow: UnitOfWork, offer: OfferedShift) -> bool:
    return period(uow, offer)[1] <= uow.now


def any_left(uow: UnitOfWork, day: date) -> bool:
    return any(not is_over(uow, offer) for offer in on(uow, day))


def usual(uow: UnitOfWork, driver: Person) -> tuple[int, int]:
    """The start and length of their latest shift, or else the community's."""
    last = shifts.latest(uow.db, driver.id) or next(iter(weekly(uow, driver)), None)
    cap = uow.settings.max_minutes
    return (last.start, min(last.minutes, cap)) if last else (uow.settings.start, cap)


def _offers(
    uow: UnitOfWork,
    driver: Person,
    day: date,
    dated: Iterable[Shift],
    series: Iterable[WeeklyShift],
    absent: bool,
) -> list[OfferedShift]:
    found = rules.hours_on(
        day,
        [(shift.start, shift.start + shift.minutes) for shift in dated],
        map(as_series, series),
        absent=absent,
        longest=MIDNIGHT,
    )
    return [OfferedShift(driver, day, a, b - a) for a, b in found if driver.is_driver and b > a]


def _in_use_until(route: Route) -> datetime:
    """A driver who has delivered is free for a shift that starts afterwards."""
    handed_in = route.delivered_at if route.delivered else None
    return handed_in if handed_in and handed_in > route.departs_at else route.ends_at
