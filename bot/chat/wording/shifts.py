"""Shifts as drivers see them, and the buttons that offer or withdraw one."""

import re
from datetime import date

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import clock, lines
from bot.delivery.outbox import Button, Keyboard
from bot.dispatch import cutoff, presence, shifts
from bot.dispatch.refusal import Refusal
from bot.dispatch.rules import dates
from bot.dispatch.rules.shifts import Series
from bot.dispatch.unit_of_work import DAY
from storage import absences, plans
from storage.people import Role


def span(start: int, minutes: int) -> str:
    """On the 24-hour clock, whatever the region."""
    return f"{clock(start)}–{clock(start + minutes)}"


def code(day: date, start: int, minutes: int) -> str:
    """How a button states a shift."""
    return f"{day}@{start}+{minutes}"


def read_code(text: str) -> tuple[date, int, int] | None:
    if not (match := re.fullmatch(r"(\d{4}-\d\d-\d\d)@(\d{1,4})\+(\d{1,4})", text)):
        return None
    try:
        return date.fromisoformat(match[1]), int(match[2]), int(match[3])
    except ValueError:
        raise Refusal("old_button") from None


def offer_button(recipient: Recipient, day: date, start: int, minutes: int) -> Button:
    command = f"/available {code(day, start, minutes)}"
    return recipient.button("shift", command, day=day, hours=recipient.tr.span(start, minutes))


def usual_buttons(recipient: Recipient) -> Keyboard:
    """Their usual shift for the next two days, each in one tap."""
    start, minutes = shifts.usual(recipient.uow, recipient.person)
    tomorrow = recipient.uow.today + DAY
    return [[offer_button(recipient, day, start, minutes)] for day in (tomorrow, tomorrow + DAY)]


def withdraw_buttons(recipient: Recipient, most: int) -> Keyboard:
    coming = shifts.coming(recipient.uow, recipient.person)
    days = [offer.day for offer in coming]
    return [
        [
            recipient.button(
                "cant_on" if days.count(o.day) == 1 else "cant_at",
                f"/unavailable {code(o.day, o.start, o.minutes)}",
                day=o.day,
                hours=recipient.tr.span(o.start, o.minutes),
            )
        ]
        for o in coming[:most]
    ]


def series(recipient: Recipient, each: Series) -> Markup:
    tr, today = recipient.tr, recipient.uow.today
    key = "shift.weekly" if each.every == 1 else "shift.every_few"
    said = tr(
        key,
        weekday=tr.weekday(each.weekday),
        hours=recipient.tr.span(each.start, each.minutes),
        weeks=each.every,
    )
    later = each.first and each.first > today + 7 * DAY
    first = tr("shift.from", day=each.first) if later else None
    last = tr("shift.until", day=each.last) if each.last else None
    return Markup(", ").join(filter(None, [said, first, last]))


def listing(recipient: Recipient) -> tuple[Markup, Keyboard]:
    uow, driver, tr = recipient.uow, recipient.person, recipient.tr
    coming, repeating = shifts.coming(uow, driver), shifts.weekly(uow, driver)
    closed = presence.closures(uow, uow.yesterday)
    absent = dates.expanded(absences.ranges(uow.db, driver.id, Role.DRIVER, uow.today))
    resting = [day for day in absent if repeating and day >= uow.today]
    text = lines(
        tr("shift.yours" if coming or repeating else "shift.none"),
        *(
            tr(
                "shift.line_closed" if dates.covers(closed, o.day) else "shift.line",
                day=o.day,
                hours=recipient.tr.span(o.start, o.minutes),
            )
            for o in coming
        ),
        *(series(recipient, shifts.as_series(row)) for row in repeating),
        tr("shift.withdrawn_days", days=tr.days(resting)) if resting else None,
        tr("shift.excluded") if driver.excluded else None,
        tr("shift.how"),
    )
    stop = [[recipient.button("stop_weekly", "/weekly no")]] if repeating else []
    return text, [*withdraw_buttons(recipient, 5), *stop] or usual_buttons(recipient)


def what_next(recipient: Recipient, day: date) -> Markup:
    uow, tr = recipient.uow, recipient.tr
    if recipient.person.excluded:
        return tr("shift.excluded")
    if presence.is_closed(uow, day):
        return tr("shift.closed", day=day)
    if day > cutoff.closed_day(uow):
        key = "shift.route_comes_today" if day - DAY == uow.today else "shift.route_comes"
        return tr(key, day=day - DAY, time=cutoff.moment_for(uow, day))
    return tr("shift.plan_is_out" if plans.was_sent(uow.db, day) else "shift.cutoff_passed")
