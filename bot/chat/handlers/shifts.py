"""A driver's offers."""

from collections.abc import Sequence
from datetime import date, time
from typing import Any

from markupsafe import Markup

from bot.chat import arguments
from bot.chat.announcing.drivers import note_closed
from bot.chat.handlers import withdrawals
from bot.chat.reading.shifts import Offer, Offers, ShiftDoubt, SmallTalk, Withdrawal, read_shifts
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.chat.wording import shifts as wording
from bot.dispatch import loads, shifts
from bot.dispatch.operations import drivers, profile
from bot.dispatch.refusal import Refusal
from bot.dispatch.rules import hours
from bot.dispatch.rules.shifts import Series
from bot.dispatch.shifts import OfferedShift
from bot.dispatch.stock import MAX_STOCK

_ALSO, _INSTEAD = "+", "="  # as a stored question's answers


def available(turn: Turn, args: str) -> None:
    if args in (_ALSO, _INSTEAD) and "offers" in turn.answer:
        return _offer(turn, _stored(turn, also=args == _ALSO))
    if not args:
        if shifts.of(turn.uow, turn.person, turn.tomorrow):
            return show(turn, "")
        args = wording.code(turn.tomorrow, *shifts.usual(turn.uow, turn.person))
    reading = _exact(args) or read(turn, args)
    if isinstance(reading, ShiftDoubt) and reading.reason == "no_day":
        # The command is about the next round unless it says otherwise.
        reading = read(turn, f"{turn.tomorrow} {args}")
    if isinstance(reading, Offers | Withdrawal):
        return act_on(turn, reading)
    return ask(turn, reading if isinstance(reading, ShiftDoubt) else ShiftDoubt("unclear"))


def unavailable(turn: Turn, args: str) -> None:
    withdrawals.unavailable(turn, args, read(turn, f"no {args}"))


def weekly(turn: Turn, args: str) -> None:
    if arguments.keyword(args, "no", "none"):
        drivers.stop_repeating(turn.uow, turn.person)
        return show(turn, "")
    reading = _exact(args) or read(turn, args)
    if not isinstance(reading, Offers):
        raise Refusal("weekly_usage")
    also = True if _exact(args) else reading.also  # the button repeats one shift, and drops none
    return _offer(turn, Offers(reading.offers, True, reading.every, reading.last, also))


def act_on(turn: Turn, reading: Offers | Withdrawal, *, typed: bool = False) -> None:
    """`typed` is for plain words, which are less surely meant than a command."""
    if isinstance(reading, Withdrawal):
        return withdrawals.withdraw(turn, reading, vague=typed and not reading.days)
    return _offer(turn, reading)


def read(turn: Turn, text: str) -> Offers | Withdrawal | ShiftDoubt | SmallTalk:
    """In the small hours, "tomorrow" may mean today, but only to someone who drives today."""
    drives_today = shifts.of(turn.uow, turn.person, turn.written.date()) is not None
    return read_shifts(text, turn.written, night_doubt=drives_today, month_first=turn.month_first)


def ask(turn: Turn, doubt: ShiftDoubt) -> None:
    guesses = [[wording.offer_button(turn, g.day, *_filled(turn, g))] for g in doubt.guesses]
    text = lines(turn.tr(f"shift.{doubt.reason}"), turn.tr("shift.retype"))
    # "My car broke down" reads as nothing, so a way to withdraw is always at hand.
    turn.post.text(
        text, [*(guesses or wording.usual_buttons(turn)), *wording.withdraw_buttons(turn, 2)]
    )


def show(turn: Turn, args: str, lead: str | None = None) -> None:
    text, buttons = wording.listing(turn)
    turn.post.text(lines(lead, text), [*buttons, turn.undo_row()])


def capacity(turn: Turn, args: str) -> None:
    count = arguments.whole(args)
    if not arguments.keyword(args, "none") and not (count and count <= MAX_STOCK):
        turn.prompt("/capacity")
        return turn.say("shift.ask_capacity", [[turn.button("no_limit", "/capacity none")]])
    profile.set_car(turn.uow, turn.person, capacity=count)
    said = turn.tr("shift.capacity_set" if count else "shift.capacity_cleared", count=count or 0)
    out = withdrawals.routes_out(turn)
    days = [route.day for route in out if count and loads.heaviest_trip(route) > count]
    heavier = turn.tr("shift.capacity_too_late", days=turn.tr.days(days)) if days else None
    return turn.post.text(lines(said, heavier), [turn.undo_row()])


def _offer(turn: Turn, reading: Offers) -> None:
    uow, driver, longest = turn.uow, turn.person, turn.uow.settings.max_minutes
    asked = [(offer.day, *_filled(turn, offer)) for offer in reading.offers]
    wanted = [OfferedShift(driver, day, start, min(n, hours.MIDNIGHT)) for day, start, n in asked]
    days = {each.day for each in wanted}
    series = [
        Series(w.day.weekday(), w.start, w.minutes, reading.every, w.day, reading.last)
        for w in (wanted if reading.weekly else ())
    ]
    before = [o for o in shifts.of_driver(uow, driver, days) if not shifts.is_over(uow, o)]
    others = [
        o for o in before if hours.apart(o.hours, (w.hours for w in wanted if w.day == o.day))
    ]
    if others and reading.also is None and not any(shifts.is_over(uow, w) for w in wanted):
        return _ask_if_instead(turn, reading, asked, others)
    if _asks_to_cut_short(turn, reading, asked, wanted):
        return None
    rarer = [old for old in _own_series(turn) if old.every > reading.every]
    if series:
        drivers.repeat(uow, driver, series, also=bool(reading.also))
    else:
        drivers.offer(uow, driver, wanted, also=bool(reading.also))
    now = [o for o in shifts.of_driver(uow, driver, days) if not shifts.is_over(uow, o)]
    said = [
        *(_offered(turn, each) for each in now),
        turn.tr("shift.was", hours=_spans(turn, gone))
        if (gone := [o for o in before if o not in now])
        else None,
        turn.tr("shift.still_off", days=turn.tr.days(off))
        if (off := days - {o.day for o in now})
        else None,
        *(wording.series(turn, each) for each in series),
        *(
            turn.tr("shift.was_series", series=wording.series(turn, old))
            for old in rarer
            if old not in _own_series(turn)
        ),
        turn.tr("shift.capped", length=turn.tr.duration(longest))
        if any(each.minutes > longest for each in now)
        else None,
        wording.what_next(turn, now[0].day) if now else None,
    ]
    if now:
        note_closed(uow, driver, now[0].day)
    buttons = []
    if len(now) == 1:
        code = wording.code(now[0].day, now[0].start, now[0].minutes)
        buttons = [turn.button("cant_drive", f"/unavailable {code}")]
        buttons += [] if series else [turn.button("every_week", f"/weekly {code}")]
    return turn.post.text(lines(*said), [buttons, turn.undo_row()])


def _own_series(turn: Turn) -> list[Series]:
    return [shifts.as_series(row) for row in shifts.weekly(turn.uow, turn.person)]


def _ask_if_instead(
    turn: Turn, reading: Offers, asked: Sequence[tuple[date, int, int]], others: list[OfferedShift]
) -> None:
    days = turn.tr.days(each.day for each in others)
    new = ", ".join(dict.fromkeys(turn.tr.span(start, minutes) for _, start, minutes in asked))
    choices = [
        turn.button("as_well", f"/available {_ALSO}"),
        turn.button("instead", f"/available {_INSTEAD}"),
    ]
    text = turn.tr("shift.instead", days=days, old=_spans(turn, others), new=new)
    turn.ask(text, choices, **_to_store(reading, asked))


def _asks_to_cut_short(
    turn: Turn, reading: Offers, asked: Sequence[tuple[date, int, int]], wanted: list[OfferedShift]
) -> bool:
    """New hours that would end a route being driven, or end it sooner."""
    uow, days = turn.uow, {each.day for each in wanted}
    for route in withdrawals.routes_out(turn):
        ends = [
            end for start, end in (shifts.period(uow, w) for w in wanted) if start < route.ends_at
        ]
        shorter = route.day in days and max(ends, default=uow.now) < route.ends_at
        if route.under_way and shorter and not reading.also:
            choice = turn.button("change_hours", f"/available {_INSTEAD}")
            question = turn.tr("shift.cut_short", count=len(route.open), time=route.ends_at)
            return turn.asks_first("route", question, choice, **_to_store(reading, asked))
    return False


def _to_store(reading: Offers, asked: Sequence[tuple[date, int, int]]) -> dict[str, Any]:
    last = reading.last.isoformat() if reading.last else None
    codes = [wording.code(*each) for each in asked]
    return {"offers": codes, "weekly": reading.weekly, "every": reading.every, "last": last}


def _stored(turn: Turn, *, also: bool) -> Offers:
    data = turn.answer
    offers = tuple(o for code in data["offers"] if (read := _exact(code)) for o in read.offers)
    last = date.fromisoformat(data["last"]) if data["last"] else None
    return Offers(offers, data["weekly"], data["every"], last, also)


def _exact(args: str) -> Offers | None:
    if not (stated := wording.read_code(args)):
        return None
    day, start, minutes = stated
    if start >= hours.MIDNIGHT or not minutes:
        raise Refusal("old_button")
    return Offers((Offer(day, time(*divmod(start, 60)), minutes),))


def _filled(turn: Turn, offer: Offer) -> tuple[int, int]:
    """Left unsaid, the start is the community's and the length is their usual one."""
    start = offer.start.hour * 60 + offer.start.minute if offer.start else turn.uow.settings.start
    return start, offer.minutes or shifts.usual(turn.uow, turn.person)[1]


def _offered(turn: Turn, shift: OfferedShift) -> Markup:
    span, length = turn.tr.span(shift.start, shift.minutes), turn.tr.duration(shift.minutes)
    return turn.tr("shift.offered", day=shift.day, hours=span, length=length)


def _spans(turn: Turn, offers: list[OfferedShift]) -> str:
    return ", ".join(dict.fromkeys(turn.tr.span(each.start, each.minutes) for each in offers))
