"""Shifts as drivers see them, and the buttons that offer or withdraw one."""

from datetime import date

from markupsafe import Markup

from bot.chat.recipient import Recipient
from bot.chat.translator import clock, lines
from bot.delivery.outbox import Button, Keyboard
from bot.dispatch import cutoff, shifts
from bot.dispatch.unit_of_work import DAY
from storage import plans


def span(start: int, minutes: int) -> str:
    return f"{clock(start)}–{clock(start + minutes)}"


def code(day: date, start: int, minutes: int) -> str:
    """How a button states a shift."""
    return f"{day}@{start}+{minutes}"


def offer_button(recipient: Recipient, day: date, start: int, minutes: int) -> Button:
    minutes = min(minutes, recipient.uow.settings.max_minutes)
    command = f"/available {code(day, start, minutes)}"
    return recipient.button("shift", command, day=day, hours=span(start, minutes))


def usual_buttons(recipient: Recipient) -> Keyboard:
    """Their usual shift for the next two days, each in one tap."""
    start, minutes = shifts.usual(recipient.uow, recipient.person)
    tomorrow = recipient.uow.today + DAY
    return [[offer_button(recipient, day, start, minutes)] for day in (tomorrow, tomorrow + DAY)]


def withdraw_buttons(recipient: Recipient, most: int) -> Keyboard:
    coming = shifts.coming(recipient.uow, recipient.person)[:most]
    return [[recipient.button("cant_on", f"/unavailable {o.day}", day=o.day)] for o in coming]


def listing(recipient: Recipient) -> tuple[Markup, Keyboard]:
    uow, driver, tr = recipient.uow, recipient.person, recipient.tr
    coming, repeating = shifts.coming(uow, driver), shifts.weekly(uow, driver)
    text = lines(
        tr("shift.yours" if coming else "shift.none"),
        *(tr("shift.line", day=o.day, hours=span(o.start, o.minutes)) for o in coming),
        *(
            tr("shift.weekly", weekday=tr.weekday(s.weekday), hours=span(s.start, s.minutes))
            for s in repeating
        ),
        tr("shift.how"),
    )
    stop = [[recipient.button("stop_weekly", "/weekly no")]] if repeating else []
    return text, [*withdraw_buttons(recipient, 5), *stop] or usual_buttons(recipient)


def what_next(recipient: Recipient, day: date) -> Markup:
    uow, tr = recipient.uow, recipient.tr
    if recipient.person.excluded:
        return tr("shift.excluded")
    if day > cutoff.closed_day(uow):
        key = "shift.route_comes_today" if day - DAY == uow.today else "shift.route_comes"
        return tr(key, day=day - DAY, time=cutoff.moment_for(uow, day))
    return tr("shift.plan_is_out" if plans.was_sent(uow.db, day) else "shift.cutoff_passed")
