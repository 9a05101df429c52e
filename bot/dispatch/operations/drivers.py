"""Offering and withdrawing shifts, one date at a time or as a series."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict
from datetime import date

from bot.dispatch import shifts
from bot.dispatch.operations import absences, journal
from bot.dispatch.operations.journal import operation
from bot.dispatch.refusal import Refusal
from bot.dispatch.rules import hours
from bot.dispatch.rules.hours import Stretch
from bot.dispatch.rules.shifts import Series
from bot.dispatch.shifts import MAX_DAYS_AHEAD, OfferedShift
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from storage import absences as stored_absences
from storage import routes
from storage import shifts as stored
from storage.people import Person, Role
from storage.shifts import Shift, WeeklyShift

_SHORTEST = 30  # minutes: less than this left of a shift is not worth a drive


@operation("shifts")
def offer(uow: UnitOfWork, driver: Person, wanted: Sequence[OfferedShift], *, also: bool) -> None:
    """Without `also`, these replace whatever else is still to come on their dates."""
    for each in wanted:
        _check(uow, each)
    for day in sorted({each.day for each in wanted}):
        new = [each.hours for each in wanted if each.day == day]
        old = shifts.of_driver(uow, driver, [day])
        kept = [
            o.hours for o in old if also or (shifts.is_over(uow, o) and hours.apart(o.hours, new))
        ]
        apart = [stretch for stretch in kept if hours.apart(stretch, new)]
        joined = hours.merged([*new, *set(kept) - set(apart)]) if kept != apart else new
        _set_day(uow, driver, day, [*apart, *joined])
        absences.remove(uow, driver.id, Role.DRIVER, [day])
        for route in routes.all_of_driver(uow.db, driver.id, day):
            if not route.under_way and not route.delivered:
                journal.change(uow, route, closed=False)
    for each in wanted:
        _require_no_overlap(uow, each)


@operation("shifts")
def repeat(uow: UnitOfWork, driver: Person, wanted: Sequence[Series], *, also: bool) -> None:
    """Without `also`, these replace other series wherever they fall on the same dates."""
    firsts = [OfferedShift(driver, s.first or uow.today, s.start, s.minutes) for s in wanted]
    for first in firsts:
        _check(uow, first)
    for series in wanted:
        for row in shifts.weekly(uow, driver):
            old = shifts.as_series(row)
            stays = old in wanted or (also and hours.apart(old.hours, [series.hours]))
            if not stays and old.meets(series, uow.today):
                journal.delete(uow, row)
                for rest in old.outside(series.first or uow.today, series.last):
                    _add_series(uow, driver, rest)
        if series not in map(shifts.as_series, shifts.weekly(uow, driver)):
            _add_series(uow, driver, series)
    # What they once said of its first date alone gives way to it. A longer absence holds.
    single = {
        a for a, b in stored_absences.ranges(uow.db, driver.id, Role.DRIVER, uow.today) if a == b
    }
    absences.remove(uow, driver.id, Role.DRIVER, single & {first.day for first in firsts})
    dated = [first for first in firsts if stored.dated(uow.db, first.day, first.day, driver.id)]
    offer(uow, driver, dated, also=also)


@operation("shifts")
def withdraw(
    uow: UnitOfWork, driver: Person, days: Iterable[date], between: Stretch | None = None
) -> None:
    """Whole dates, or only those hours of each."""
    days = set(days)
    offers = shifts.of_driver(uow, driver, days)
    left = {day: _without([o.hours for o in offers if o.day == day], between) for day in days}
    for day in sorted({each.day for each in offers}):
        if left[day] != [o.hours for o in offers if o.day == day]:
            _set_day(uow, driver, day, left[day])
    absences.add(uow, driver.id, Role.DRIVER, [day for day in days if not left[day]])


@operation("shifts")
def come_back(uow: UnitOfWork, driver: Person, days: Iterable[date]) -> None:
    """Their weekly shifts hold again on those dates."""
    absences.remove(uow, driver.id, Role.DRIVER, days)


@operation("shifts")
def stop_repeating(uow: UnitOfWork, driver: Person, weekdays: Collection[int] = range(7)) -> None:
    """A shift whose route is out stays, as a dated one: only withdrawing gives a route up."""
    out = routes.of_driver_since(uow.db, driver.id, uow.yesterday)
    for day in {route.day for route in out if route.stops and route.day.weekday() in weekdays}:
        _set_day(uow, driver, day, [each.hours for each in shifts.of_driver(uow, driver, [day])])
    for row in stored.series(uow.db, driver.id):
        if row.weekday in weekdays:
            journal.delete(uow, row)


@operation("shifts")
def withdraw_series(uow: UnitOfWork, driver: Person, weekdays: Collection[int] = range(7)) -> None:
    """The series on those weekdays, and every shift still to come on them."""
    days = {each.day for each in shifts.coming(uow, driver) if each.day.weekday() in weekdays}
    for row in stored.series(uow.db, driver.id):
        if row.weekday in weekdays:
            journal.delete(uow, row)
    withdraw(uow, driver, days)


@operation("shifts")
def leave_later(uow: UnitOfWork, shift: OfferedShift, start: int) -> None:
    """It still ends when it did."""
    others = [o.hours for o in shifts.of_driver(uow, shift.driver, [shift.day]) if o != shift]
    _set_day(uow, shift.driver, shift.day, [*others, (start, shift.hours[1])])


def erase(uow: UnitOfWork, driver: Person) -> None:
    dated = stored.dated(uow.db, uow.yesterday, date.max, driver.id)
    for row in (*dated, *stored.series(uow.db, driver.id)):
        journal.delete(uow, row)


def _check(uow: UnitOfWork, shift: OfferedShift) -> None:
    if shifts.is_over(uow, shift):
        raise Refusal("shift_over")
    if (shift.day - uow.today).days > MAX_DAYS_AHEAD:
        raise Refusal("shift_too_far", days=MAX_DAYS_AHEAD)


def _require_no_overlap(uow: UnitOfWork, shift: OfferedShift) -> None:
    """With a shift of another date, across midnight."""
    start, end = shifts.period(uow, shift)
    for other in shifts.of_driver(uow, shift.driver, [shift.day - DAY, shift.day + DAY]):
        other_start, other_end = shifts.period(uow, other)
        if start < other_end and other_start < end:
            raise Refusal("shift_overlaps", day=other.day)


def _set_day(uow: UnitOfWork, driver: Person, day: date, stretches: Iterable[Stretch]) -> None:
    missing = set(stretches)
    for row in stored.dated(uow.db, day, day, driver.id):
        if (stretch := (row.start, row.start + row.minutes)) in missing:
            missing.remove(stretch)
        else:
            journal.delete(uow, row)
    for start, end in sorted(missing):
        journal.add(uow, Shift(day=day, person_id=driver.id, start=start, minutes=end - start))


def _add_series(uow: UnitOfWork, driver: Person, series: Series) -> None:
    if series.next_from(uow.yesterday):
        journal.add(uow, WeeklyShift(person_id=driver.id, **asdict(series)))


def _without(stretches: list[Stretch], cut: Stretch | None) -> list[Stretch]:
    return [] if cut is None else hours.without(stretches, cut, shortest=_SHORTEST)
