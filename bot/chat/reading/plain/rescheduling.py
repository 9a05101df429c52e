"""Changes that only make sense against the shifts that a driver has offered."""

import re
from dataclasses import replace
from datetime import date, time
from itertools import pairwise, takewhile

from bot.chat.reading.plain.meanings import Context, Intent, Meaning
from bot.chat.reading.plain.values import Found, counted_days
from bot.chat.reading.plain.words import HARMLESS, Words, is_among, spelt
from bot.chat.reading.shifts import Offer, Offers, Withdrawal, read_days, read_hours, read_shifts
from bot.chat.reading.tokens import Token, any_has
from bot.chat.reading.when.day_parts import hours_meant, named_part
from bot.chat.reading.when.stretches import AWAY, Stretch

CHANGES = ("swap", "instead", "in_its_place", "same_hours")
_DAYS = ("weekday", "today", "tomorrow", "overmorrow", "holiday")
_OF_A_SHIFT = HARMLESS | {"shift", "driving", "route", "can", "future", "want", "need", "after_all"}
_OF_A_CHANGE = _OF_A_SHIFT | {
    *(*CHANGES, "when", "link", "prefer", "suits", "available", "count_on", "come", "going"),
    *("affirm", "take_part", "setting_off", "depart", "carry_on", "as_well", "put", "gets_home"),
}
_REFUSES = frozenset({"cancel", "withdraw", "not", "skip", "drop"})
_OF_CANCELLING = _OF_A_SHIFT | _REFUSES | {"all", "day_unit", "number", "count_on", "for_good"}
_OF_A_PART = (
    _OF_A_SHIFT
    | _REFUSES
    | {
        *(*_DAYS, "morning", "afternoon", "evening", "number", "day_number", "reach", "do_it"),
    }
)
_MOST_DAYS = 3
_STANDS = ("still", "stands", "yes", "can", "suits", "available", "count_on", "affirm")
_NOT_AS_IT_WAS = ("all_day", "any_time", "number", "unknown", "away", "nothing")
_REQUESTS = frozenset({"ask", "ask_open", "asking", "asks_to"})
_OTHER_WEEKS = ("every", "plural", "next", "next_week", "month", "past")


def rescheduled(said: Words, context: Context) -> Found:
    if given_up := _part_given_up(said, context):
        return given_up
    days = [index for index, token in enumerate(said.tokens) if token.has(*_DAYS)]
    if not days:
        return _all_cancelled(said, context)
    dates = [read_days(said.tokens[index].text, context.now) for index in days]
    words = [token for token in said.tokens if not token.has("stop", "comma")]
    supposed = any_has(words[:-1], "if")  # A final "si" is a yes.
    if any(len(each) != 1 for each in dates) or supposed or said.has("unsure", "others", "or"):
        return []
    if any(token.has(*_OTHER_WEEKS) and not token.has("the") for token in said.tokens):
        return []
    if len(days) == 2:
        return _moved(said, days, [each[0] for each in dates], context)
    return _changed(said, dates[0][0], context) if len(days) == 1 else []


def hours_on(day: date, context: Context) -> list[Stretch]:
    """Those of their shifts on that day."""
    timed = [(shift.start, shift.minutes) for shift in _on(day, context)]
    starts = [(at.hour * 60 + at.minute, length) for at, length in timed if at and length]
    return [(start, start + length) for start, length in starts]


def stops_more_than_named(said: Withdrawal, context: Context) -> bool:
    """A series stops for its whole weekday, which "not on Monday evenings" does not ask for."""
    if not (said.weekly and said.between):
        return False
    weekdays = {day.weekday() for day in said.days}
    for day in {shift.day for shift in context.shifts if shift.day.weekday() in weekdays}:
        offered = hours_on(day, context)
        start, end = hours_meant(said.part, offered) if said.part else said.between
        if any(a < start or end < b for a, b in offered):
            return True
    return False


def _part_given_up(said: Words, context: Context) -> Found:
    """As in "I can't do the evening" and "cancel tomorrow's morning shift"."""
    part = named_part(said.tokens)
    if not (part and _only_refuses_a_part(said)):
        return []
    named = [read_days(token.text, context.now) for token in said.tokens if token.has(*_DAYS)]
    if len(named) > 1 or any(len(each) != 1 for each in named):
        return []
    today, now = context.now.date(), context.now.hour * 60 + context.now.minute
    days = []
    for day in named[0] if named else sorted({shift.day for shift in context.shifts}):
        offered = hours_on(day, context)
        start, end = hours_meant(part, offered)
        if any(a < end and start < b for a, b in offered):
            if context.on_the_road and day == today and start <= now:
                return []  # It is the route that they are driving.
            days.append(day)
    # With no day, it must be their only such shift and near enough to go without saying.
    near = len(days) == 1 and (days[0] - today).days <= 1 and not said.has("often")
    of_driving = not context.maker or said.has("shift", "driving", "route")
    sure = bool(named) or (near and of_driving)
    found = [Withdrawal((day,), between=AWAY[part], part=part) for day in days[:_MOST_DAYS]]
    return [(Meaning(Intent.WITHDRAW, shifts=each), sure) for each in found]


def _only_refuses_a_part(said: Words) -> bool:
    words = [token for token in said.tokens if not token.has("filler") or token.tags & _REFUSES]
    refusals = [index for index, token in enumerate(words) if token.tags & _REFUSES]
    if len(refusals) != 1 or said.has("only", "but", "if", "until", "from", "plural", "every"):
        return False
    refusal = words[refusals[0] :][:2]
    if refusal[0].has("not") and not any_has(refusal, "can"):  # "No, I can do the evening"
        return False
    if any(b.has("late") and not a.has("the", "of", *_DAYS) for a, b in pairwise(words)):
        return False  # The "tarde" of "no puedo llegar tarde" is no afternoon.
    counted = any(token.has("number") and token.value != 1 for token in words)
    timed = counted or any(token.text.isdecimal() for token in words)
    return not timed and all(is_among(token, _OF_A_PART) for token in words)


def _all_cancelled(said: Words, context: Context) -> Found:
    """As in "cancel both days" and "anula todos mis turnos"."""
    count = 2 if said.has("both") else counted_days(said.tokens)
    refusals = [token for token in said.tokens if token.tags & _REFUSES]
    if len(refusals) != 1 or not (count or (said.has("all") and said.has("shift", "cancel"))):
        return []
    if refusals[0].has("not") and not said.has("can", "count_on"):
        return []
    days = tuple(sorted({shift.day for shift in context.shifts}))
    # With a route, "cancel everything" and "can't do both" may be about its stops.
    named = said.has("shift", "day_unit") or not (context.route or context.maker)
    # Nor does "I can't do both days" give up more than one.
    whole = not refusals[0].has("not") or said.has("neither")
    sure = count in (0, len(days)) and named and whole and not context.repeats
    meaning = Meaning(Intent.WITHDRAW, shifts=Withdrawal(days))
    return _judged(meaning, sure, said, _OF_CANCELLING | {"both", "neither"})


def _moved(said: Words, places: list[int], days: list[date], context: Context) -> Found:
    """As in "swap Monday for Tuesday" and "Tuesday 10-12 instead of Monday"."""
    tokens, (first, second) = said.tokens, places
    between = tokens[first + 1 : second]
    if any_has(between, "instead"):
        old = 1
    elif any_has(tokens[:first], "instead") or (
        any_has(tokens[:second], "swap") and any_has(between, "for", "to", "with", "swap_for")
    ):
        old = 0
    else:
        return []
    given_up, day = _on(days[old], context), days[1 - old]
    if len(given_up) != 1 or _on(day, context) or said.has("not"):
        return []
    # Hours between the two days belong to the first.
    early, late = _hours(tokens[:second]), _hours(tokens[second + 1 :])
    hours = (early or late) if old else late
    offer = _offer(day, hours, context) if hours else replace(given_up[0], day=day)
    if offer is None:
        return []
    meaning = Meaning(Intent.MOVE_SHIFT, dates=(days[old],), shifts=Offers((offer,)))
    driving = context.route not in ("", "sent") and days[old] == context.now.date()
    return _judged(meaning, not driving, said, _OF_A_CHANGE | {"swap_for"})


def _changed(said: Words, day: date, context: Context) -> Found:
    """New hours for a day that they have, or the same hours on another."""
    hours, had = _hours(said.tokens), _on(day, context)
    if had and not hours and _is_struck_off(said):
        meaning = Meaning(Intent.WITHDRAW, shifts=Withdrawal((day,)))
        known = _OF_CANCELLING | {"when", "link", "nothing", "carry", "off_the_list"}
        return _judged(meaning, not context.maker or said.has("shift", "driving"), said, known)
    if said.has("not") or (context.route not in ("", "sent") and day == context.now.date()):
        return []
    if had:
        return _new_hours(said, had[0], hours, context) if len(had) == 1 else []
    if not said.has("same_hours", "in_its_place", "swap"):
        return []
    last = context.shifts[-1]
    offer = _offer(day, hours, context) if hours else replace(last, day=day)
    if offer and said.has("in_its_place", "swap") and len(context.shifts) == 1:
        meaning = Meaning(Intent.MOVE_SHIFT, dates=(last.day,), shifts=Offers((offer,)))
        return _judged(meaning, False, said, _OF_A_CHANGE)
    if hours or not offer or not said.has("same_hours") or said.has("in_its_place", "swap"):
        return []
    alike = len({(shift.start, shift.minutes) for shift in context.shifts}) == 1
    return _judged(Meaning(Intent.OFFER, shifts=Offers((offer,))), alike, said, _OF_A_CHANGE)


def _is_struck_off(said: Words) -> bool:
    """As in "drop Tuesday" and "el martes al final nada"."""
    lead = takewhile(lambda token: not token.has(*_DAYS), said.tokens)
    off = any_has(lead, "drop") or said.has("off_the_list")
    off |= said.has("nothing") and said.has("after_all")
    return off and not said.has("not")


def _new_hours(said: Words, shift: Offer, hours: str, context: Context) -> Found:
    if not hours:  # "Wednesday is still fine" must not put the usual hours in place of theirs.
        routed = context.route and (shift.day - context.now.date()).days <= 1
        if routed or not said.has(*_STANDS) or said.has(*CHANGES, *_REFUSES, *_NOT_AS_IT_WAS):
            return []
        return _judged(Meaning(Intent.MY_SHIFTS), True, said, _OF_A_CHANGE | {*_STANDS, "there"})
    if not said.has(*CHANGES, "only", "put", "prefer", "depart"):
        return []
    if said.has("setting_off", "depart") and len(re.findall(r"\d+(?::\d+)?", hours)) == 1:
        hours = "from " + re.sub(r"^\D+", "", hours)
    if not (offer := _with_one_end(shift, hours) or _offer(shift.day, hours, context)):
        return []
    meaning = Meaning(Intent.OFFER, shifts=Offers((offer,), also=False))
    # Someone who also makes may be giving their hours at home.
    plain = not context.maker or said.has("driving", "shift", "swap")
    return _judged(meaning, plain and bool(offer.minutes), said, _OF_A_CHANGE)


def _judged(meaning: Meaning, sure: bool, said: Words, known: frozenset[str]) -> Found:
    stray = [token for token in said.tokens if not is_among(token, known | _REQUESTS)]
    return [(meaning, sure and not stray and not said.has(*_REQUESTS))] * (len(stray) <= 2)


def _on(day: date, context: Context) -> list[Offer]:
    return [shift for shift in context.shifts if shift.day == day]


def _hours(tokens: list[Token]) -> str:
    tokens = _without_old_hours(tokens)
    kept = [t for t in tokens if t.has("when", "link") and not t.has(*_DAYS, "only", "comma")]
    timed = any_has(kept, "number", "clock", "decimal", "morning", "afternoon", "evening", "noon")
    while kept and kept[0].has("the", "to", "for") and not kept[0].has("when"):
        kept = kept[1:]
    while kept and not kept[-1].has("when"):
        kept = kept[:-1]
    return spelt(kept) if timed else ""


def _without_old_hours(tokens: list[Token]) -> list[Token]:
    """Drops the end of "at 10 instead of 8"."""
    lead = list(takewhile(lambda token: not token.has("instead"), tokens))
    return lead if any_has(lead, "number", "clock") else tokens


def _offer(day: date, hours: str, context: Context) -> Offer | None:
    reading = read_shifts(f"{day} {hours}", context.now)
    return reading.offers[0] if isinstance(reading, Offers) and len(reading.offers) == 1 else None


def _with_one_end(shift: Offer, hours: str) -> Offer | None:
    """With "only until 12" or "only from 11", the other end stays."""
    stretch = read_hours(hours)
    if not (stretch and shift.start and shift.minutes):
        return None
    if (stretch[0] == time.min) == (stretch[1] == time(23, 59)):
        return None
    start, opens, closes = (t.hour * 60 + t.minute for t in (shift.start, *stretch))
    start, end = (opens, start + shift.minutes) if opens else (start, closes)
    return Offer(shift.day, time(*divmod(start, 60)), end - start) if start < end else None
