"""Shifts as drivers see them, and the buttons that offer or withdraw one."""

from datetime import date

from markupsafe import Markup

from bot.chat.line import Line
from bot.chat.voice import clock, lines
from bot.delivery.outbox import Button, Keyboard
from bot.dispatch import cutoff, shifts
from bot.dispatch.desk import DAY
from storage import plans


def span(start: int, minutes: int) -> str:
    return f"{clock(start)}–{clock(start + minutes)}"


def code(day: date, start: int, minutes: int) -> str:
    """How a button states a shift."""
    return f"{day}@{start}+{minutes}"


def offer_button(line: Line, day: date, start: int, minutes: int) -> Button:
    minutes = min(minutes, line.desk.settings.max_minutes)
    command = f"/available {code(day, start, minutes)}"
    return line.button("shift", command, day=day, hours=span(start, minutes))


def usual_buttons(line: Line) -> Keyboard:
    """Their usual shift for the next two days, each in one tap."""
    start, minutes = shifts.usual(line.desk, line.person)
    tomorrow = line.desk.today + DAY
    return [[offer_button(line, day, start, minutes)] for day in (tomorrow, tomorrow + DAY)]


def withdraw_buttons(line: Line, most: int) -> Keyboard:
    coming = shifts.coming(line.desk, line.person)[:most]
    return [[line.button("cant_on", f"/unavailable {o.day}", day=o.day)] for o in coming]


def listing(line: Line) -> tuple[Markup, Keyboard]:
    desk, driver, voice = line.desk, line.person, line.voice
    coming, repeating = shifts.coming(desk, driver), shifts.weekly(desk, driver)
    text = lines(
        voice("shift.yours" if coming else "shift.none"),
        *(voice("shift.line", day=o.day, hours=span(o.start, o.minutes)) for o in coming),
        *(
            voice("shift.weekly", weekday=voice.weekday(s.weekday), hours=span(s.start, s.minutes))
            for s in repeating
        ),
        voice("shift.how"),
    )
    stop = [[line.button("stop_weekly", "/weekly no")]] if repeating else []
    return text, [*withdraw_buttons(line, 5), *stop] or usual_buttons(line)


def what_next(line: Line, day: date) -> Markup:
    desk, voice = line.desk, line.voice
    if line.person.excluded:
        return voice("shift.excluded")
    if day > cutoff.closed_day(desk):
        key = "shift.route_comes_today" if day - DAY == desk.today else "shift.route_comes"
        return voice(key, day=day - DAY, time=cutoff.moment_for(desk, day))
    return voice("shift.plan_is_out" if plans.was_sent(desk.db, day) else "shift.cutoff_passed")
