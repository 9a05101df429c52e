"""Drivers' offers, one date at a time or week after week."""

from dataclasses import dataclass
from datetime import date, timedelta

from sqlmodel import col, delete, select

from bot.dispatch.desk import Desk
from bot.dispatch.refusal import Refusal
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


def on(desk: Desk, day: date) -> list[Offer]:
    weekly = desk.db.exec(select(WeeklyShift).where(WeeklyShift.weekday == day.weekday()))
    dated = desk.db.exec(select(Shift).where(Shift.day == day))
    hours = {s.person_id: (s.start, s.minutes) for s in weekly}
    hours |= {s.person_id: (s.start, s.minutes) for s in dated}
    drivers = people.by_ids(desk.db, hours)
    return [
        Offer(drivers[i], day, start, min(minutes, desk.settings.max_minutes))
        for i, (start, minutes) in sorted(hours.items())
        if minutes and drivers[i].is_driver
    ]


def of(desk: Desk, driver: Person, day: date) -> Offer | None:
    shift = desk.db.get(Shift, (day, driver.id)) or desk.db.get(
        WeeklyShift, (day.weekday(), driver.id)
    )
    if shift is None or not shift.minutes:
        return None
    return Offer(driver, day, shift.start, min(shift.minutes, desk.settings.max_minutes))


def answered(desk: Desk, day: date) -> set[int]:
    """Drivers who have said yes or no for that date."""
    dated = desk.db.exec(select(Shift.person_id).where(Shift.day == day))
    return {*dated, *(offer.driver.id for offer in on(desk, day))}


def coming_days(desk: Desk) -> list[date]:
    """The week ahead, for weekly shifts, and every later date that someone offered."""
    dated = desk.db.exec(select(col(Shift.day)).where(Shift.day >= desk.today).distinct())
    return sorted({*dated, *(desk.today + timedelta(days=n) for n in range(8))})


def coming(desk: Desk, driver: Person) -> list[Offer]:
    offers = (of(desk, driver, day) for day in coming_days(desk))
    return [offer for offer in offers if offer and not is_over(desk, offer)]


def weekly(desk: Desk, driver: Person) -> list[WeeklyShift]:
    query = select(WeeklyShift).where(WeeklyShift.person_id == driver.id)
    return list(desk.db.exec(query.order_by(col(WeeklyShift.weekday))))


def is_over(desk: Desk, offer: Offer) -> bool:
    return desk.at(offer.day, offer.start) + timedelta(minutes=offer.minutes) <= desk.now


def usual(desk: Desk, driver: Person) -> tuple[int, int]:
    """The start and length of their latest shift, or else the community's."""
    query = select(Shift).where(Shift.person_id == driver.id, Shift.minutes > 0)
    last = desk.db.exec(query.order_by(col(Shift.day).desc()).limit(1)).first()
    cap = desk.settings.max_minutes
    return (last.start, min(last.minutes, cap)) if last else (desk.settings.start, cap)


def offered_in(desk: Desk, driver: Person, message_id: int | None) -> list[date]:
    query = select(col(Shift.day)).where(
        Shift.person_id == driver.id, Shift.message_id == message_id
    )
    return list(desk.db.exec(query.where(Shift.day >= desk.today))) if message_id else []


def offer(
    desk: Desk, driver: Person, day: date, start: int, minutes: int, message_id: int | None = None
) -> Offer:
    made = Offer(driver, day, start, min(minutes, desk.settings.max_minutes))
    if is_over(desk, made):
        raise Refusal("shift_over")
    if (day - desk.today).days > MAX_DAYS_AHEAD:
        raise Refusal("shift_too_far", days=MAX_DAYS_AHEAD)
    desk.db.merge(
        Shift(
            day=day, person_id=driver.id, start=start, minutes=made.minutes, message_id=message_id
        )
    )
    return made


def withdraw(desk: Desk, driver: Person, day: date) -> None:
    desk.db.merge(Shift(day=day, person_id=driver.id, start=0, minutes=0, message_id=None))


def repeat(desk: Desk, made: Offer) -> None:
    desk.db.merge(
        WeeklyShift(
            weekday=made.day.weekday(),
            person_id=made.driver.id,
            start=made.start,
            minutes=made.minutes,
        )
    )


def stop_repeating(desk: Desk, driver: Person, weekdays: set[int]) -> None:
    for shift in weekly(desk, driver):
        if shift.weekday in weekdays:
            desk.db.delete(shift)


def erase(desk: Desk, driver: Person) -> None:
    desk.db.exec(delete(Shift).where(col(Shift.person_id) == driver.id))
    stop_repeating(desk, driver, set(range(7)))
