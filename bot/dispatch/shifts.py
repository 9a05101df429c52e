"""Drivers' offers, one date at a time or week after week."""

from dataclasses import dataclass
from datetime import date, timedelta

from sqlmodel import col, delete, select

from bot.dispatch.refusal import Refusal
from bot.dispatch.unit_of_work import UnitOfWork
from storage import people
from storage.people import Person
from storage.shifts import Shift, WeeklyShift

MAX_DAYS_AHEAD = 90


@dataclass(frozen=True)
class Offer:
    driver: Person
    day: date
    start: int
    minutes: int


def on(uow: UnitOfWork, day: date) -> list[Offer]:
    weekly = uow.db.exec(select(WeeklyShift).where(WeeklyShift.weekday == day.weekday()))
    dated = uow.db.exec(select(Shift).where(Shift.day == day))
    hours = {s.person_id: (s.start, s.minutes) for s in weekly}
    hours |= {s.person_id: (s.start, s.minutes) for s in dated}
    drivers = people.by_ids(uow.db, hours)
    return [
        Offer(drivers[i], day, start, min(minutes, uow.settings.max_minutes))
        for i, (start, minutes) in sorted(hours.items())
        if minutes and drivers[i].is_driver
    ]


def of(uow: UnitOfWork, driver: Person, day: date) -> Offer | None:
    shift = uow.db.get(Shift, (day, driver.id)) or uow.db.get(
        WeeklyShift, (day.weekday(), driver.id)
    )
    if shift is None or not shift.minutes:
        return None
    return Offer(driver, day, shift.start, min(shift.minutes, uow.settings.max_minutes))


def answered(uow: UnitOfWork, day: date) -> set[int]:
    """Drivers who have said yes or no for that date."""
    dated = uow.db.exec(select(Shift.person_id).where(Shift.day == day))
    return {*dated, *(offer.driver.id for offer in on(uow, day))}


def coming_days(uow: UnitOfWork) -> list[date]:
    """The week ahead, for weekly shifts, and every later date that someone offered."""
    dated = uow.db.exec(select(col(Shift.day)).where(Shift.day >= uow.today).distinct())
    return sorted({*dated, *(uow.today + timedelta(days=n) for n in range(8))})


def coming(uow: UnitOfWork, driver: Person) -> list[Offer]:
    offers = (of(uow, driver, day) for day in coming_days(uow))
    return [offer for offer in offers if offer and not is_over(uow, offer)]


def weekly(uow: UnitOfWork, driver: Person) -> list[WeeklyShift]:
    query = select(WeeklyShift).where(WeeklyShift.person_id == driver.id)
    return list(uow.db.exec(query.order_by(col(WeeklyShift.weekday))))


def is_over(uow: UnitOfWork, offer: Offer) -> bool:
    return uow.at(offer.day, offer.start) + timedelta(minutes=offer.minutes) <= uow.now


def usual(uow: UnitOfWork, driver: Person) -> tuple[int, int]:
    """The start and length of their latest shift, or else the community's."""
    query = select(Shift).where(Shift.person_id == driver.id, Shift.minutes > 0)
    last = uow.db.exec(query.order_by(col(Shift.day).desc()).limit(1)).first()
    cap = uow.settings.max_minutes
    return (last.start, min(last.minutes, cap)) if last else (uow.settings.start, cap)


def offered_in(uow: UnitOfWork, driver: Person, message_id: int | None) -> list[date]:
    query = select(col(Shift.day)).where(
        Shift.person_id == driver.id, Shift.message_id == message_id
    )
    return list(uow.db.exec(query.where(Shift.day >= uow.today))) if message_id else []


def offer(
    uow: UnitOfWork,
    driver: Person,
    day: date,
    start: int,
    minutes: int,
    message_id: int | None = None,
) -> Offer:
    made = Offer(driver, day, start, min(minutes, uow.settings.max_minutes))
    if is_over(uow, made):
        raise Refusal("shift_over")
    if (day - uow.today).days > MAX_DAYS_AHEAD:
        raise Refusal("shift_too_far", days=MAX_DAYS_AHEAD)
    uow.db.merge(
        Shift(
            day=day, person_id=driver.id, start=start, minutes=made.minutes, message_id=message_id
        )
    )
    return made


def withdraw(uow: UnitOfWork, driver: Person, day: date) -> None:
    uow.db.merge(Shift(day=day, person_id=driver.id, start=0, minutes=0, message_id=None))


def repeat(uow: UnitOfWork, made: Offer) -> None:
    uow.db.merge(
        WeeklyShift(
            weekday=made.day.weekday(),
            person_id=made.driver.id,
            start=made.start,
            minutes=made.minutes,
        )
    )


def stop_repeating(uow: UnitOfWork, driver: Person, weekdays: set[int]) -> None:
    for shift in weekly(uow, driver):
        if shift.weekday in weekdays:
            uow.db.delete(shift)


def erase(uow: UnitOfWork, driver: Person) -> None:
    uow.db.exec(delete(Shift).where(col(Shift.person_id) == driver.id))
    stop_repeating(uow, driver, set(range(7)))
