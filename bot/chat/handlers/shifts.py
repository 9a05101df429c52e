"""A driver's offers and withdrawals."""

import re
from collections.abc import Sequence
from datetime import date, time

from markupsafe import Markup

from bot.chat import arguments
from bot.chat.line import to_coordinators
from bot.chat.reading.shifts import (
    Offer,
    Offers,
    ShiftDoubt,
    SmallTalk,
    Withdrawal,
    read_days,
    read_shifts,
)
from bot.chat.turn import Turn
from bot.chat.voice import lines
from bot.chat.wording import shifts as wording
from bot.dispatch import changes, shifts, standings
from bot.dispatch.refusal import Refusal
from bot.dispatch.stock import MAX_STOCK
from storage.people import Role

# A button's shift: the date, its start in minutes, and its length.
_EXACT = re.compile(r"(\d{4}-\d\d-\d\d)@(\d{1,4})\+(\d{1,4})")


def available(turn: Turn, args: str) -> None:
    if not args:
        if shifts.of(turn.desk, turn.person, turn.tomorrow):
            return show(turn, "")
        args = wording.code(turn.tomorrow, *shifts.usual(turn.desk, turn.person))
    reading = _exact(args) or read(turn, args)
    if isinstance(reading, ShiftDoubt) and reading.reason == "no_day":
        # The command is about the next round unless it says otherwise.
        reading = read(turn, f"{turn.tomorrow} {args}")
    if isinstance(reading, Offers | Withdrawal):
        return act_on(turn, reading)
    return ask(turn, reading if isinstance(reading, ShiftDoubt) else ShiftDoubt("unclear"))


def unavailable(turn: Turn, args: str) -> None:
    if arguments.keyword(args, "all"):
        shifts.stop_repeating(turn.desk, turn.person, set(range(7)))
        days = tuple(offer.day for offer in shifts.coming(turn.desk, turn.person))
        return act_on(turn, Withdrawal(days))
    reading = read(turn, f"no {args}")
    if isinstance(reading, Withdrawal) and (reading.days or reading.weekly):
        return act_on(turn, reading)
    days = read_days(args, turn.written)
    if args and not days:
        raise Refusal("which_day")
    return act_on(turn, Withdrawal(days))


def weekly(turn: Turn, args: str) -> None:
    if arguments.keyword(args, "no", "none"):
        shifts.stop_repeating(turn.desk, turn.person, set(range(7)))
        return show(turn, "")
    reading = _exact(args) or read(turn, args)
    if not isinstance(reading, Offers):
        raise Refusal("weekly_usage")
    return act_on(turn, Offers(reading.offers, weekly=True))


def act_on(turn: Turn, reading: Offers | Withdrawal) -> None:
    if isinstance(reading, Withdrawal):
        return _withdraw(turn, reading)
    desk, driver = turn.desk, turn.person
    said = []
    if turn.incoming.edited:
        earlier = shifts.offered_in(desk, driver, turn.incoming.message_id)
        said = [_give_up(turn, d) for d in earlier if d not in {o.day for o in reading.offers}]
    made = []
    for offer in reading.offers:
        start, minutes = _filled(turn, offer)
        made.append(shifts.offer(desk, driver, offer.day, start, minutes, turn.incoming.message_id))
        if reading.weekly:
            shifts.repeat(desk, made[-1])
        said += _offered(turn, made[-1], asked=minutes, weekly=reading.weekly)
    first = made[0]
    buttons = [turn.button("cant_drive", f"/unavailable {first.day}")]
    if not reading.weekly:
        buttons.append(
            turn.button(
                "every_week", f"/weekly {wording.code(first.day, first.start, first.minutes)}"
            )
        )
    said.append(wording.what_next(turn, first.day))
    return turn.post.text(lines(*said), [buttons] if len(made) == 1 else [])


def read(turn: Turn, text: str) -> Offers | Withdrawal | ShiftDoubt | SmallTalk:
    """In the small hours, "tomorrow" may mean today, but only to someone who drives today."""
    drives_today = shifts.of(turn.desk, turn.person, turn.written.date()) is not None
    return read_shifts(text, turn.written, night_doubt=drives_today)


def ask(turn: Turn, doubt: ShiftDoubt) -> None:
    guesses = [[wording.offer_button(turn, g.day, *_filled(turn, g))] for g in doubt.guesses]
    text = lines(turn.voice(f"shift.{doubt.reason}"), turn.voice("shift.retype"))
    # "My car broke down" reads as nothing, so a way to withdraw is always at hand.
    turn.post.text(
        text, [*(guesses or wording.usual_buttons(turn)), *wording.withdraw_buttons(turn, 2)]
    )


def show(turn: Turn, args: str) -> None:
    turn.post.text(*wording.listing(turn))


def capacity(turn: Turn, args: str) -> None:
    count = arguments.whole(args)
    if not arguments.keyword(args, "none") and not (count and count <= MAX_STOCK):
        turn.prompt("/capacity")
        return turn.say("shift.ask_capacity", [[turn.button("no_limit", "/capacity none")]])
    turn.person.capacity = count
    return turn.say("shift.capacity_set" if count else "shift.capacity_cleared", count=count or 0)


def _exact(args: str) -> Offers | None:
    if not (match := _EXACT.fullmatch(args)):
        return None
    try:
        offer = Offer(date.fromisoformat(match[1]), time(*divmod(int(match[2]), 60)), int(match[3]))
    except ValueError:
        raise Refusal("old_button") from None
    return Offers((offer,))


def _filled(turn: Turn, offer: Offer) -> tuple[int, int]:
    """Left unsaid, the start is the community's and the length is their usual one."""
    start = offer.start.hour * 60 + offer.start.minute if offer.start else turn.desk.settings.start
    return start, offer.minutes or shifts.usual(turn.desk, turn.person)[1]


def _offered(turn: Turn, made: shifts.Offer, *, asked: int, weekly: bool) -> Sequence[Markup]:
    voice, hours = turn.voice, wording.span(made.start, made.minutes)
    length = voice.duration(made.minutes)
    said = [voice("shift.offered", day=made.day, hours=hours, length=length)]
    if weekly:
        said.append(voice("shift.weekly", weekday=voice.weekday(made.day.weekday()), hours=hours))
    if asked > made.minutes:
        said.append(voice("shift.capped", length=length))
    if dropped := changes.shift_changed(turn.desk, turn.person, made.day):
        said.append(voice("shift.stops_dropped", count=len(dropped)))
    return said


def _withdraw(turn: Turn, reading: Withdrawal) -> None:
    desk, driver = turn.desk, turn.person
    coming = [offer.day for offer in shifts.coming(desk, driver)]
    days = [day for day in reading.days if day >= desk.today] if reading.days else coming[:1]
    said = []
    if reading.weekly:
        weekdays = {day.weekday() for day in reading.days} or set(range(7))
        shifts.stop_repeating(desk, driver, weekdays)
        days = [day for day in coming if day.weekday() in weekdays]
        said.append(turn.voice("shift.weekly_stopped"))
    if not days and not said:
        return turn.say("shift.none_to_withdraw", wording.usual_buttons(turn))
    offers = [offer for day in days if (offer := shifts.of(desk, driver, day))]
    said += [_give_up(turn, day) for day in days]
    undo = [
        turn.button("undo", f"/available {wording.code(o.day, o.start, o.minutes)}") for o in offers
    ]
    return turn.post.text(lines(*said), [undo] if len(undo) == 1 else [])


def _give_up(turn: Turn, day: date) -> Markup:
    desk, driver = turn.desk, turn.person
    shifts.withdraw(desk, driver, day)
    dropped = changes.shift_changed(desk, driver, day)
    if not dropped:
        return turn.voice("shift.withdrawn", day=day)
    standings.touch_quietly(desk, day, Role.DRIVER, driver.id)
    for line in to_coordinators(desk):
        line.say("summary.withdrew", name=line.voice.name(driver), day=day, count=len(dropped))
    return turn.voice("shift.withdrawn_with_stops", day=day, count=len(dropped))
