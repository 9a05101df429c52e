"""A driver's offers and withdrawals."""

import re
from collections.abc import Sequence
from datetime import date, time

from markupsafe import Markup

from bot.chat import arguments
from bot.chat.reading.shifts import (
    Offer,
    Offers,
    ShiftDoubt,
    SmallTalk,
    Withdrawal,
    read_days,
    read_shifts,
)
from bot.chat.recipient import to_coordinators
from bot.chat.translator import lines
from bot.chat.turn import Turn
from bot.chat.wording import shifts as wording
from bot.dispatch import changes, notices, shifts
from bot.dispatch.refusal import Refusal
from bot.dispatch.stock import MAX_STOCK
from storage.people import Role

# A button's shift: the date, its start in minutes, and its length.
_EXACT = re.compile(r"(\d{4}-\d\d-\d\d)@(\d{1,4})\+(\d{1,4})")


def available(turn: Turn, args: str) -> None:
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
    if arguments.keyword(args, "all"):
        shifts.stop_repeating(turn.uow, turn.person, set(range(7)))
        days = tuple(offer.day for offer in shifts.coming(turn.uow, turn.person))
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
        shifts.stop_repeating(turn.uow, turn.person, set(range(7)))
        return show(turn, "")
    reading = _exact(args) or read(turn, args)
    if not isinstance(reading, Offers):
        raise Refusal("weekly_usage")
    return act_on(turn, Offers(reading.offers, weekly=True))


def act_on(turn: Turn, reading: Offers | Withdrawal) -> None:
    if isinstance(reading, Withdrawal):
        return _withdraw(turn, reading)
    uow, driver = turn.uow, turn.person
    said = []
    if turn.incoming.edited:
        earlier = shifts.offered_in(uow, driver, turn.incoming.message_id)
        said = [_give_up(turn, d) for d in earlier if d not in {o.day for o in reading.offers}]
    made = []
    for offer in reading.offers:
        start, minutes = _filled(turn, offer)
        made.append(shifts.offer(uow, driver, offer.day, start, minutes, turn.incoming.message_id))
        if reading.weekly:
            shifts.repeat(uow, made[-1])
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
    drives_today = shifts.of(turn.uow, turn.person, turn.written.date()) is not None
    return read_shifts(text, turn.written, night_doubt=drives_today)


def ask(turn: Turn, doubt: ShiftDoubt) -> None:
    guesses = [[wording.offer_button(turn, g.day, *_filled(turn, g))] for g in doubt.guesses]
    text = lines(turn.tr(f"shift.{doubt.reason}"), turn.tr("shift.retype"))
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
    start = offer.start.hour * 60 + offer.start.minute if offer.start else turn.uow.settings.start
    return start, offer.minutes or shifts.usual(turn.uow, turn.person)[1]


def _offered(turn: Turn, made: shifts.Offer, *, asked: int, weekly: bool) -> Sequence[Markup]:
    tr, hours = turn.tr, wording.span(made.start, made.minutes)
    length = tr.duration(made.minutes)
    said = [tr("shift.offered", day=made.day, hours=hours, length=length)]
    if weekly:
        said.append(tr("shift.weekly", weekday=tr.weekday(made.day.weekday()), hours=hours))
    if asked > made.minutes:
        said.append(tr("shift.capped", length=length))
    if dropped := changes.shift_changed(turn.uow, turn.person, made.day):
        said.append(tr("shift.stops_dropped", count=len(dropped)))
    return said


def _withdraw(turn: Turn, reading: Withdrawal) -> None:
    uow, driver = turn.uow, turn.person
    coming = [offer.day for offer in shifts.coming(uow, driver)]
    days = [day for day in reading.days if day >= uow.today] if reading.days else coming[:1]
    said = []
    if reading.weekly:
        weekdays = {day.weekday() for day in reading.days} or set(range(7))
        shifts.stop_repeating(uow, driver, weekdays)
        days = [day for day in coming if day.weekday() in weekdays]
        said.append(turn.tr("shift.weekly_stopped"))
    if not days and not said:
        return turn.say("shift.none_to_withdraw", wording.usual_buttons(turn))
    offers = [offer for day in days if (offer := shifts.of(uow, driver, day))]
    said += [_give_up(turn, day) for day in days]
    undo = [
        turn.button("undo", f"/available {wording.code(o.day, o.start, o.minutes)}") for o in offers
    ]
    return turn.post.text(lines(*said), [undo] if len(undo) == 1 else [])


def _give_up(turn: Turn, day: date) -> Markup:
    uow, driver = turn.uow, turn.person
    shifts.withdraw(uow, driver, day)
    dropped = changes.shift_changed(uow, driver, day)
    if not dropped:
        return turn.tr("shift.withdrawn", day=day)
    notices.touch_quietly(uow, day, Role.DRIVER, driver.id)
    for recipient in to_coordinators(uow):
        recipient.say(
            "summary.withdrew", name=recipient.tr.name(driver), day=day, count=len(dropped)
        )
    return turn.tr("shift.withdrawn_with_stops", day=day, count=len(dropped))
