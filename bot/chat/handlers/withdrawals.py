"""A driver takes shifts back. One that is being driven is asked about first."""

from datetime import date
from typing import Any

from markupsafe import Markup

from bot.chat import arguments
from bot.chat.announcing.drivers import note_told
from bot.chat.handlers import road
from bot.chat.reading.shifts import Withdrawal
from bot.chat.reading.when.day_parts import hours_meant
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.chat.wording import shifts as wording
from bot.dispatch import progress, shifts
from bot.dispatch.operations import drivers
from bot.dispatch.refusal import Refusal
from bot.dispatch.rules import hours
from bot.dispatch.shifts import OfferedShift
from bot.dispatch.unit_of_work import DAY
from storage.routes import Route

_AS_ASKED = "!"  # a stored question's answer
_EVERY_SHIFT = Withdrawal((), weekly=True)


def unavailable(turn: Turn, args: str, reading: object) -> None:
    if args == _AS_ASKED and "withdrawal" in turn.answer:
        return withdraw(turn, _stored(turn.answer["withdrawal"]))
    if arguments.keyword(args, "all"):
        return withdraw(turn, _EVERY_SHIFT)
    word, rest = arguments.first_word(args)
    if arguments.keyword(word, "none") and (days := turn.dates(rest)):
        drivers.come_back(turn.uow, turn.person, days)
        text, buttons = wording.listing(turn)
        return turn.post.text(text, [*buttons, turn.undo_row()])
    if shift := _named_by_button(turn, args):
        return withdraw(turn, _only(shift))
    if isinstance(reading, Withdrawal) and (reading.days or reading.weekly):
        return withdraw(turn, reading)
    days = turn.dates(args) if args else ()
    if args and not any(day >= turn.uow.today for day in days):
        raise Refusal("old_button" if turn.incoming.kind == "tap" else "which_day")
    return withdraw(turn, Withdrawal(days))


def withdraw(turn: Turn, reading: Withdrawal, *, vague: bool = False) -> None:
    """`vague` is for words that name no day, and may be about something else."""
    uow, driver = turn.uow, turn.person
    if not (reading.days or reading.weekly):
        if (upcoming := _next_shift(turn)) is None:
            return turn.say("shift.none_to_withdraw", wording.usual_buttons(turn))
        reading = Withdrawal((upcoming.day,), between=reading.between or upcoming.hours)
    reading = _from_last_night(turn, reading)
    weekdays = {day.weekday() for day in reading.days} or set(range(7))
    cuts = {day: _cut(turn, reading, day) for day in reading.days}
    if reading.weekly:
        meant = [each for each in shifts.coming(uow, driver) if each.day.weekday() in weekdays]
    else:
        meant = [
            o for o in shifts.of_driver(uow, driver, reading.days) if not shifts.is_over(uow, o)
        ]
        meant = [o for o in meant if not (cut := cuts[o.day]) or hours.overlap(o.hours, cut)]
    days = sorted({each.day for each in meant} | {d for d in reading.days if d >= uow.today})
    if not days and not reading.weekly:
        raise Refusal("shift_over")
    out = [route for route in routes_out(turn) if shifts.of_route(uow, route) in meant]
    if _asks_first(turn, reading, out, vague=vague):
        return None
    had, repeated = sum(len(route.open) for route in out), shifts.weekly(uow, driver)
    if reading.weekly:
        drivers.withdraw_series(uow, driver, weekdays)
        days = sorted({each.day for each in meant})
    else:
        for between in dict.fromkeys(cuts[day] for day in days):
            drivers.withdraw(uow, driver, [day for day in days if cuts[day] == between], between)
    stopped = turn.tr("shift.weekly_stopped") if repeated != shifts.weekly(uow, driver) else None
    if not (days or stopped):
        return turn.say("shift.none_to_withdraw", wording.usual_buttons(turn))
    given_up = [route for route in out if route.withdrawn]
    for route in given_up:
        note_told(uow, route)
    passed_on = had - sum(len(route.open) for route in out)
    text = lines(stopped, *_what_is_left(turn, days, passed_on), *_nights_before(turn, days))
    if loaded := next((route for route in given_up if progress.on_board(route)), None):
        return road.show_card(turn, loaded, text, undo=turn.undo_command())
    return turn.post.text(text, [turn.undo_row()])


def routes_out(turn: Turn) -> list[Route]:
    """Theirs that still have stops to drive to."""
    own = progress.own_routes(turn.uow, turn.person)
    return [route for route in own if route.open and route.over_at > turn.uow.now]


def _cut(turn: Turn, reading: Withdrawal, day: date) -> tuple[int, int] | None:
    """The hours to take out of that day. None for all of them."""
    if not reading.part:
        return reading.between
    offered = shifts.of_driver(turn.uow, turn.person, [day])
    return hours_meant(reading.part, (o.hours for o in offered if not shifts.is_over(turn.uow, o)))


def _asks_first(turn: Turn, reading: Withdrawal, out: list[Route], *, vague: bool) -> bool:
    driven = [route for route in out if progress.is_on_the_road(route, turn.at)]
    if not (driven or (out and vague)):
        return False
    route = (driven or out)[0]
    choices = [turn.button("give_up_route", f"/unavailable {_AS_ASKED}")]
    if driven and len(route.open) > 1:
        stop = route.open[0]
        choices.append(turn.button("skip_stop", f"/drop v{stop.id}", number=stop.number))
    question = turn.tr("road.give_up", count=len(route.open), day=route.day)
    stored = [[day.isoformat() for day in reading.days], reading.weekly, reading.between]
    return turn.asks_first("route", question, *choices, withdrawal=[*stored, reading.part])


def _what_is_left(turn: Turn, days: list[date], stops: int) -> list[Markup]:
    tr, uow = turn.tr, turn.uow
    left = [o for o in shifts.of_driver(uow, turn.person, days) if not shifts.is_over(uow, o)]
    off = [day for day in days if day not in {each.day for each in left}]
    said = [tr("shift.still_driving", day=o.day, hours=tr.span(o.start, o.minutes)) for o in left]
    if len(off) == 1 and not left:
        key = "shift.withdrawn_with_stops" if stops else "shift.withdrawn"
        return [tr(key, day=off[0], count=stops)]
    return [
        *([tr("shift.withdrawn_days", days=tr.days(off))] if off else []),
        *said,
        *([tr("road.handed_back", count=stops)] if stops else []),
    ]


def _nights_before(turn: Turn, days: list[date]) -> list[Markup]:
    """A shift belongs to the date on which it starts, but may run into one of these."""
    eves = {day - DAY for day in days} - set(days)
    return [
        turn.tr("shift.night_stands", day=o.day, hours=turn.tr.span(o.start, o.minutes))
        for o in shifts.of_driver(turn.uow, turn.person, eves)
        if o.hours[1] > hours.MIDNIGHT and not shifts.is_over(turn.uow, o)
    ]


def _from_last_night(turn: Turn, reading: Withdrawal) -> Withdrawal:
    """In the small hours, "today" includes a shift that began before midnight."""
    uow = turn.uow
    if reading.weekly or reading.between or uow.today not in reading.days:
        return reading
    last_night = shifts.of_driver(uow, turn.person, [uow.yesterday])
    running = any(not shifts.is_over(uow, each) for each in last_night)
    return Withdrawal(tuple(sorted({uow.yesterday, *reading.days}))) if running else reading


def _next_shift(turn: Turn) -> OfferedShift | None:
    own = progress.own_routes(turn.uow, turn.person)
    finished = [shifts.of_route(turn.uow, route) for route in own if route.delivered]
    return next((o for o in shifts.coming(turn.uow, turn.person) if o not in finished), None)


def _named_by_button(turn: Turn, args: str) -> OfferedShift | None:
    """A shift that has since changed or ended is not the one that the button meant."""
    uow, driver, found = turn.uow, turn.person, None
    if route_id := arguments.row_id(args, "r"):
        route = uow.db.get(Route, route_id)
        found = shifts.of_route(uow, route) if route and route.driver_id == driver.id else None
    elif stated := wording.read_code(args):
        named = OfferedShift(driver, *stated)
        same = (
            o for o in shifts.of_driver(uow, driver, [named.day]) if o.hours[1] == named.hours[1]
        )
        found = next(same, None)
    else:
        return None
    if found is None or shifts.is_over(uow, found):
        raise Refusal("old_button")
    return found


def _only(shift: OfferedShift) -> Withdrawal:
    return Withdrawal((shift.day,), between=shift.hours)


def _stored(data: list[Any]) -> Withdrawal:
    days, weekly, between, *part = data  # a question from an older version has no part
    dates = tuple(map(date.fromisoformat, days))
    return Withdrawal(dates, weekly, between and tuple(between), *part)
