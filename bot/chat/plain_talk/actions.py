"""Each meaning as the commands that do it, with a label for when it needs a tap."""

from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta

from bot.chat import collected
from bot.chat.handlers import stock
from bot.chat.plain_talk.situation import Situation
from bot.chat.reading.plain.rescheduling import hours_on
from bot.chat.reading.shifts import Offers, Withdrawal
from bot.chat.reading.talk import Intent, Meaning
from bot.chat.reading.when.day_parts import hours_meant
from bot.chat.translator import clock
from bot.chat.turn import Turn
from bot.chat.wording import amounts
from bot.chat.wording import shifts as shift_wording
from bot.delivery.outbox import Button
from bot.dispatch import progress, shifts
from bot.dispatch.rules import dates
from bot.dispatch.text import NOTES_LENGTH, one_line
from bot.dispatch.unit_of_work import DAY
from storage import absences
from storage.people import Role
from storage.routes import Visit

PAUSE_DAYS = 28
"""For a pause that names no end."""

_FIXED = {
    Intent.UNDO: "/undo",
    Intent.HELP: "/help",
    Intent.LEAVE: "/forget",
    Intent.MY_STOCK: "/stock",
    Intent.WHEN_VISIT: "/stock",
    Intent.MY_SHIFTS: "/shifts",
    Intent.SHOW_ROUTE: "/route",
}
_FOR_THE_ROUTE = {
    Intent.CONFIRM_ROUTE: "/confirm",
    Intent.SET_OFF: "/go",
    Intent.NEXT_STOP: "/next",
    Intent.CANNOT_GO_ON: "/unavailable",
    Intent.DELIVERED: "/delivered",
}
_FOR_A_STOP = {
    Intent.AT_DOOR: "/knock",
    Intent.NOBODY_HOME: "/missed",
    Intent.SKIP_STOP: "/drop",
    Intent.CONTACT: "/contact",
}


def action(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    """Its action holds one command a line. None if there is nothing for it to act on."""
    intent = meaning.intent
    if intent in _FIXED:
        return _button(turn, intent, _FIXED[intent])
    if intent in _FOR_THE_ROUTE:
        route = where.route
        return _button(turn, intent, f"{_FOR_THE_ROUTE[intent]} r{route.id}") if route else None
    if intent in _FOR_A_STOP:
        if (stop := _stop(where, meaning)) is None:
            return None
        command = f"{_FOR_A_STOP[intent]} v{stop.id}"
        return _button(turn, intent, command, name=turn.tr.name(stop.maker))
    build = _BUILDERS.get(intent)
    return build(turn, where, meaning) if build else None


def _button(turn: Turn, label: str, *commands: str, **values: object) -> Button:
    return Button(turn.tr.plain(f"talk.do_{label}", **values), "\n".join(map(one_line, commands)))


def _stop(where: Situation, meaning: Meaning) -> Visit | None:
    if where.route is None or meaning.stop is None:
        return next(iter(where.route.open), None) if where.route else None
    return next((visit for visit in where.route.stops if visit.number == meaning.stop), None)


def _days(days: Iterable[date]) -> str:
    runs = dates.as_ranges(days)
    return ", ".join(f"{first}" if first == last else f"{first} to {last}" for first, last in runs)


def _stock(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    if not (changes := stock.changes_in(meaning.amounts)):
        return None
    return Button(amounts.describe(turn, changes), f"/stock {amounts.exact(changes)}")


def _away(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    if not meaning.dates:
        return _button(turn, "away_next", "/away")
    return _button(turn, "away", f"/away {_days(meaning.dates)}", days=turn.tr.days(meaning.dates))


def _hours(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    tr, said = turn.tr, []
    for each in meaning.hours:
        days = [*(tr.weekday(n, "abbreviated") for n in each.weekdays), tr.days(each.dates)]
        spans = ", ".join(tr.span(start, min(end, 1439) - start) for start, end in each.stretches)
        said.append(" ".join(filter(None, [*days, spans or tr.plain("maker.not_in")])))
    return _button(turn, "hours", f"/hours {meaning.text}", hours="; ".join(said))


def _notes(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    """Added to the notes that they have, which may hold their address."""
    old, new = turn.person.notes, one_line(meaning.text)
    notes = old if new.casefold() in old.casefold() else " · ".join(filter(None, [old, new]))
    if len(notes) > NOTES_LENGTH:
        return _tell_driver(turn, where, meaning)
    # A driver on the road may have read the card already.
    near = where.visit if where.context.visit == "on_the_way" else None
    told = [f"/tell v{near.id} {new}"] if near and near.route.over_at > turn.uow.now else []
    return _button(turn, "door_notes", f"/address {notes}", *told)


def _address(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    return _button(turn, "address", f"/home {meaning.text}")


def _phone(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    if not (turn.person.is_maker or turn.person.is_driver):
        return None
    return _button(turn, "phone", f"/phone {meaning.text}", phone=meaning.text)


def _driver_came(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    if where.visit:
        return _button(turn, "driver_came", f"/collected v{where.visit.id} yes")
    # With nothing left, the driver has ticked it off already.
    return None if turn.person.stock else _button(turn, Intent.MY_STOCK, "/stock")


def _nobody_came(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    """While the route has time left, the driver may still come."""
    if where.visit and where.visit.route.over_at <= turn.uow.now:
        return turn.button("not_collected", f"/collected v{where.visit.id} no")
    return action(turn, where, Meaning(Intent.WHEN_VISIT))


def _close(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    return _button(
        turn, "close", f"/close {_days(meaning.dates)}", days=turn.tr.days(meaning.dates)
    )


def _not_collected(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    visit = where.ticked
    return turn.button("not_collected", f"/collected v{visit.id} no") if visit else None


def _none_collected(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    route = where.route
    return turn.button("none_collected", f"/collected r{route.id} no") if route else None


def _pause(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    days = meaning.dates or [turn.uow.today + n * DAY for n in range(PAUSE_DAYS)]
    commands = ["/away"] * turn.person.is_maker + ["/unavailable"] * turn.person.is_driver
    dated = [f"{command} {_days(days)}" for command in commands]
    return _button(turn, "pause", *dated, day=max(days)) if commands else None


def _back(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    """Ends the days named, or else the absence that they are in."""
    if where.context.on_the_road and not where.context.absent.intersection(meaning.dates):
        return action(turn, where, Meaning(Intent.NEXT_STOP))
    uow, person, commands = turn.uow, turn.person, []
    for role, command in ((Role.MAKER, "/away"), (Role.DRIVER, "/unavailable")):
        gone = absences.ranges(uow.db, person.id, role, uow.today) if role in person.roles else []
        runs = dates.as_ranges(day for day in dates.expanded(gone) if day >= uow.today)
        present = dates.expanded(run for run in runs if run[0] <= uow.today + DAY)
        if days := set(meaning.dates) & dates.expanded(runs) if meaning.dates else present:
            commands.append(f"{command} none {_days(days)}")
    shown = "/stock" if person.is_maker else "/shifts" if person.is_driver else "/status"
    label = "not_away" if meaning.dates else "back"
    return _button(turn, label, *(commands or [shown]), days=turn.tr.days(meaning.dates))


def _offer(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    offers = meaning.shifts
    assert isinstance(offers, Offers)
    length = shifts.usual(turn.uow, turn.person)[1]
    buttons = [
        shift_wording.offer_button(
            turn,
            offer.day,
            offer.start.hour * 60 + offer.start.minute if offer.start else turn.uow.settings.start,
            offer.minutes or length,
        )
        for offer in offers.offers
    ]
    label, commands = "; ".join(b.label for b in buttons), "\n".join(b.action for b in buttons)
    if not offers.weekly:
        return Button(label, commands)
    if offers.every > 1 or offers.last:  # a button cannot state these
        return None
    return Button(
        turn.tr.plain("talk.do_weekly", shifts=label), commands.replace("/available", "/weekly")
    )


def _withdraw(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    said = meaning.shifts if isinstance(meaning.shifts, Withdrawal) else Withdrawal(())
    if said.weekly:
        return _button(turn, Intent.MY_SHIFTS, "/shifts")
    if not said.days:
        command = f"/unavailable r{where.route.id}" if where.route else "/unavailable"
        return turn.button("cant_drive", command)
    days, hours = turn.tr.days(said.days), ""
    if said.between:
        start, end = said.between
        if said.part and len(said.days) == 1:
            start, end = hours_meant(said.part, hours_on(said.days[0], where.context))
        days += f" {turn.tr.span(start, min(end, 1439) - start)}"
        hours = said.part or f"{clock(start)}-{end // 60:02}:{end % 60:02}"
    return _button(turn, "withdraw", f"/unavailable {_days(said.days)} {hours}", days=days)


def _move_shift(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    if (new := _offer(turn, where, meaning)) is None:
        return None
    commands = f"/unavailable {_days(meaning.dates)}", new.action
    return _button(turn, "move_shift", *commands, old=turn.tr.days(meaning.dates), new=new.label)


def _collected(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    if meaning.every_stop and where.route:
        label = "it_collected" if len(where.route.open) == 1 else "all_collected"
        return turn.button(label, f"/finish r{where.route.id} all")
    if (stop := _stop(where, meaning)) is None:
        return None
    taken, command = progress.to_collect(stop), f"/done v{stop.id}"
    if meaning.amounts:
        taken = collected.counts(taken, meaning.amounts)
        command = collected.command(stop, taken) if taken else f"/missed v{stop.id}"
    return _button(turn, "collected", command, name=turn.tr.name(stop.maker), amounts=taken)


def _car_full(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    return _button(turn, "car_full", f"/full r{where.route.id} ask") if where.route else None


def _unload(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    command = "/next" if where.context.unloading else "/unload"
    return turn.button("unload", f"{command} r{where.route.id}") if where.route else None


def _unloaded(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    stop = _stop(where, meaning)
    return turn.button("unloaded", f"/unloaded v{stop.id}") if stop else None


def _travel(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    return turn.button(f"go_by_{meaning.mode}", f"/travel {meaning.mode}")


def _capacity(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    return _button(turn, "capacity", f"/capacity {meaning.capacity}", count=meaning.capacity)


def _late(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    if (route := where.route) is None:
        return None
    minutes = meaning.minutes
    if meaning.clock:
        leaves = turn.uow.local(route.departs_at)
        later = datetime.combine(leaves.date(), meaning.clock, leaves.tzinfo) - leaves
        minutes = max(0, later // timedelta(minutes=1))
    command = f"/late r{route.id} {minutes or ''}"
    if meaning.clock and minutes and not route.under_way:
        start = turn.uow.local(route.departs_at) + timedelta(minutes=minutes)
        return _button(turn, "later_start", command, time=start)
    return _button(turn, "late", command)


def _tell_driver(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    if (visit := where.visit) is None:
        return None
    command = f"/tell v{visit.id} {one_line(meaning.text)}"
    return turn.button("to_person", command, name=turn.tr.name(visit.route.driver))


def _tell_maker(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    if (stop := _stop(where, meaning)) is None:
        return None
    command = f"/tell v{stop.id} {one_line(meaning.text)}"
    return turn.button("to_person", command, name=turn.tr.name(stop.maker))


def _tell_coordinators(turn: Turn, where: Situation, meaning: Meaning) -> Button | None:
    return turn.button("to_coordinators", f"/tell coordinators {one_line(meaning.text)}")


_BUILDERS: dict[Intent, Callable[[Turn, Situation, Meaning], Button | None]] = {
    Intent.STOCK: _stock,
    Intent.AWAY: _away,
    Intent.HOME_HOURS: _hours,
    Intent.DOOR_NOTES: _notes,
    Intent.ADDRESS: _address,
    Intent.PHONE: _phone,
    Intent.DRIVER_CAME: _driver_came,
    Intent.NOBODY_CAME: _nobody_came,
    Intent.CLOSE: _close,
    Intent.NOT_COLLECTED: _not_collected,
    Intent.NONE_COLLECTED: _none_collected,
    Intent.PAUSE: _pause,
    Intent.BACK: _back,
    Intent.OFFER: _offer,
    Intent.WITHDRAW: _withdraw,
    Intent.MOVE_SHIFT: _move_shift,
    Intent.COLLECTED: _collected,
    Intent.CAR_FULL: _car_full,
    Intent.UNLOAD: _unload,
    Intent.UNLOADED: _unloaded,
    Intent.TRAVEL: _travel,
    Intent.CAPACITY: _capacity,
    Intent.LATE: _late,
    Intent.TELL_DRIVER: _tell_driver,
    Intent.TELL_MAKER: _tell_maker,
    Intent.TELL_COORDINATORS: _tell_coordinators,
    Intent.SUPPLIES: _tell_coordinators,
}
