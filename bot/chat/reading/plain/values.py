"""The amounts, days, hours and texts that go with an intent."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date, time, timedelta
from itertools import pairwise, takewhile

from bot.chat.reading.plain import absences, vehicles
from bot.chat.reading.plain.meanings import Context, Intent, Meaning
from bot.chat.reading.plain.words import HARMLESS, PHONE, Words, spelt
from bot.chat.reading.quantities import Amount, Doubt, Understood, read_quantities
from bot.chat.reading.shifts import Withdrawal, read_dates, read_home_hours, read_shifts
from bot.chat.reading.tokens import NOTHING, Token, any_has, fold, rewrite
from bot.chat.reading.when.hours import PARTS_OF_DAY, literal
from bot.chat.reading.when.times import TIMES

Found = list[tuple[Meaning, bool]]
"""Each meaning that the values allow, and whether they leave no doubt."""

_DAY = timedelta(days=1)
_LONGEST_DELAY = 240
_OF_AN_AMOUNT = ("number", "item", "pack", "more", "fewer", "not", "instead", "and", "comma", "of")
_HOURS = ("clock", "hour", "pm", "morning", "afternoon", "evening", "noon", "any_time")
_OF_A_DOOR = (
    *("door", "leave_out", "ring", "call", "works", "pack", "number", "nth", "on_arrival"),
    *("outside", "kin", "entering", "item", "degree", "colour"),
)
_OUT = ("not", "away", "nobody", "skip", "cancel", "trip", "errand", "at_work", "closed")
_NO = Token("no", tags=frozenset({"not"}))
_EDGES = {"gets_home": "after", "goes_out": "until"}
"""The hour of "I get home at 6" is one end of their hours."""
_LEADS_AN_ADDRESS = ("moved", "new_address", "address", "live", "new", "changed", "there", "home")


def with_values(intent: Intent, said: Words, context: Context) -> Found:
    reader = _READERS.get(intent)
    return reader(Meaning(intent), said, context) if reader else [(Meaning(intent), True)]


def _as_typed(meaning: Meaning, said: Words, context: Context) -> Found:
    return [(replace(meaning, text=said.text.strip()), True)]


def _for_a_maker(meaning: Meaning, said: Words, context: Context) -> Found:
    """For the one whose name follows "tell". A name elsewhere may only be spoken of."""
    meaning = replace(meaning, text=said.text.strip())
    words = [token for token in said.tokens if not token.has("to", "the", "in")]
    told = [b.value for a, b in pairwise(words) if a.has("tell") and b.has("name")]
    named = told or [token.value for token in words if token.has("name")]
    if not named:
        return [(meaning, True)]
    lead = list(takewhile(lambda token: not token.has("tell"), words))
    if told and any(t.has("not", "future", "asking") and not t.has("asks_to") for t in lead):
        return []  # "I'll tell Anna myself"
    return [(replace(meaning, stop=named[0]), bool(told) and not says_nothing(said))]


def says_nothing(said: Words) -> bool:
    """As "tell Anna" does, with nothing to tell."""
    return all(token.has("tell", "name", "others", *HARMLESS) for token in said.tokens)


def _notes(meaning: Meaning, said: Words, context: Context) -> Found:
    # "20 shields by the door" is a report.
    if (said.has("item") and said.has("number")) or (
        said.has("phone_number") and not said.has("door")
    ):
        return []
    counts = said.has("number") and (said.has("leave_out") > said.has("door", "ring", "pack"))
    if counts or (said.has("gave") and said.has("all")) or _has_a_number(said):
        return []
    # One word about a door, in a sentence about something else, is no note.
    signs = sum(token.has(*_OF_A_DOOR) for token in said.tokens)
    sure = (
        signs > 1 or said.has("entering") or (said.has("door", "ring") and not said.has("unknown"))
    )
    return [(replace(meaning, text=said.text.strip()), sure)]


def _has_a_number(said: Words) -> bool:
    """As in "I have 28 in the garage", and unlike "I have 2 dogs"."""
    steps = zip(said.tokens, said.tokens[1:], said.tokens[2:], strict=False)
    return any(
        a.has("have") and b.has("number") and c.has("in", "at", "to", "exactly")
        for a, b, c in steps
    )


def _phone(meaning: Meaning, said: Words, context: Context) -> Found:
    numbers = PHONE.findall(said.text)
    return [(replace(meaning, text=number), len(numbers) == 1) for number in numbers[:2]]


def _address(meaning: Meaning, said: Words, context: Context) -> Found:
    """What follows the words that announce it. Empty for "I have moved"."""
    if said.has("item"):
        return []
    lead = 0
    colon = next((index for index, token in enumerate(said.tokens) if token.has("colon")), 0)
    for index, token in enumerate(said.tokens):
        if token.has("street", "number") or (token.has("unknown") and index >= colon):
            break
        lead = index + 1
    else:
        return [(meaning, _only_announces(said.tokens))]
    first = re.escape(said.tokens[lead].text.split()[0])
    starts = (word.start() for word in re.finditer(r"\w+", said.text))
    start = next((at for at in starts if re.match(rf"{first}\b", fold(said.text[at:]))), 0)
    sure = _only_announces(said.tokens[:lead]) and said.has("number", "street")
    typed = said.text[start:].strip(" .!\n")
    last = [token for token in said.tokens if not token.has("stop")][-1]
    typed = typed.rpartition(" ")[0].rstrip(",") if last.has("now") and " " in typed else typed
    return [(replace(meaning, text=typed), sure)]


def _only_announces(tokens: list[Token]) -> bool:
    return all(token.has(*HARMLESS, *_LEADS_AN_ADDRESS, "want", "need") for token in tokens)


def _at_stop(meaning: Meaning, said: Words, context: Context) -> Found:
    stops = [token.value for token in said.tokens if token.has("stop_number")]
    if meaning.intent is Intent.AT_DOOR and context.stops:  # "Number 12" may be the house.
        stops = [stop for stop in stops if stop in context.stops.values()]
    if not stops and (nth := next((t for t in said.tokens if t.has("nth")), None)):
        # "The first" may be the first of those that are left.
        present = nth.value == min(context.stops.values(), default=0)
        return [(replace(meaning, stop=nth.value), present)]
    if not stops:
        return [(meaning, not said.has("next"))]
    return [(replace(meaning, stop=stop), len(stops) == 1) for stop in stops[:2]]


def _collected(meaning: Meaning, said: Words, context: Context) -> Found:
    meaning, sure = _at_stop(meaning, said, context)[0]
    # Before the route has begun, "in the car" is where the driver is.
    if not context.on_the_road and said.has("in_the_car") and not said.has("item", "all", "pack"):
        return []
    # "My wife picked them up" is no tick, but "she had 8" is.
    if said.has("others") and not said.has("had", "gave", "from", "handed", "object"):
        return []
    if said.has("stops") and not said.has("number"):
        return [(replace(meaning, every_stop=True), sure and said.has("all"))]
    if said.has("minute", "hour", "ring", "call", "clock", "until", "can") and not said.has("item"):
        return [] if said.has("number") else [(meaning, False)]
    counted = [t for t in said.tokens if t.has(*_OF_AN_AMOUNT, "weak") and not t.has("only")]
    numbers = [token for token in counted if token.has("number")]
    if not numbers:
        # "Collected the shields" may leave the ear savers.
        named = {key for token in said.tokens for key in token.items}
        partly = said.has("more", "fewer") or (named and not named >= set(context.planned))
        return [(meaning, sure and not partly and not said.has("numeral"))]
    amounts, understood = _amounts(spelt(counted), context)
    # "12, two extra" is the total and then how far it is from the plan.
    gaps = [abs(numbers[0].value - count) for count in context.planned.values()]
    if said.has("more", "fewer") and gaps and gaps == [number.value for number in numbers[1:]]:
        amounts, understood = _amounts(numbers[0].text, context)
    # The second number of "7, not 10" is the plan's.
    if len(numbers) == 2 and [numbers[1].value] == list(context.planned.values()):
        between = said.tokens[said.tokens.index(numbers[0]) : said.tokens.index(numbers[1])]
        if any_has(between, "not", "instead", "of"):
            amounts, understood = _amounts(numbers[0].text, context)
    found = [(replace(meaning, amounts=option), sure and understood) for option in amounts[:2]]
    if len(numbers) > 1 or said.has("item", "stop_number", "gave", "had", "only", "all"):
        return found
    # The 3 of "done 3" and "la 3 recogida" may be a stop.
    count, as_stop = numbers[0].value, (replace(meaning, stop=numbers[0].value), False)
    if said.has("pack", "more", "fewer") or count in context.planned.values() or not count:
        return found
    if said.has("done", "the") and count <= 30:
        return [as_stop, *((option, False) for option, _ in found)]
    return found or [as_stop]


def _amounts(text: str, context: Context) -> tuple[tuple[tuple[Amount, ...], ...], bool]:
    reading = read_quantities(text, context.items, dict.fromkeys(context.planned, 0) or None)
    if isinstance(reading, Understood):
        return (reading.amounts,), True
    return reading.guesses if isinstance(reading, Doubt) else (), False


def _driver_came(meaning: Meaning, said: Words, context: Context) -> Found:
    """Sure only if they took all that there was."""
    if context.own_visit and context.route and said.has("collected"):
        return []  # It is their own tick.
    counts = [token.value for token in said.tokens if token.has("number")]
    return [(meaning, not said.has("item") or set(counts) <= set(context.stock.values()))]


def _nobody_came(meaning: Meaning, said: Words, context: Context) -> Found:
    """After a tick on their stop, it may dispute that one."""
    return [] if context.own_visit else [(meaning, not context.ticked_off)]


def _closing(meaning: Meaning, said: Words, context: Context) -> Found:
    """Only whole days can be closed."""
    dates = tuple(day for day in _dates(said, context) if day >= context.now.date())
    return (
        [(replace(meaning, dates=dates), True)] if dates and not _hours_out(said, context) else []
    )


def _delivered(meaning: Meaning, said: Words, context: Context) -> Found:
    """A "done" just after the last stop may only repeat its tick."""
    if context.unloading and not said.has("route", "go_home", "home"):
        return [(Meaning(Intent.UNLOADED), True)]
    if said.has("emptied"):  # With no unloading due, it may never have been loaded.
        return [(meaning, False)]
    return [(meaning, context.may_have_arrived or said.has("delivered", "depot", "leave_out"))]


def _late(meaning: Meaning, said: Words, context: Context) -> Found:
    if said.has("tomorrow", "weekday") and context.on_the_road:
        return [(meaning, False)]
    if said.tokens[0].has("stop_number"):  # "Anna is running late"
        return []
    if said.has("quarter_hour"):
        return [(replace(meaning, minutes=15), True)]
    # The "tarde" of "10 tarde" is no afternoon.
    kept = [token for token in said.tokens if token.has("when", "link") and not token.has("late")]
    tokens = rewrite(kept, TIMES)
    lengths = [token.value for token in tokens if token.has("duration")]
    times = [token for token in tokens if token.has("time")]
    if not lengths and times and times[-1].has("bare") and not _is_clock(times[-1], said):
        lengths = [times[-1].value]
    if lengths:
        return [(replace(meaning, minutes=lengths[-1]), 0 < lengths[-1] <= _LONGEST_DELAY)]
    if not times:
        leaving = said.has("setting_off") and said.has("now") and not said.has("future")
        return [(Meaning(Intent.SET_OFF) if leaving and not context.on_the_road else meaning, True)]
    now = context.now.hour * 60 + context.now.minute
    if (minutes := literal(times[-1])) is None:
        return [(meaning, False)]
    minutes += 12 * 60 * (minutes + _LONGEST_DELAY < now < minutes + 12 * 60 and minutes < 12 * 60)
    return [(replace(meaning, clock=time(*divmod(minutes % (24 * 60), 60))), len(times) == 1)]


def _is_clock(token: Token, said: Words) -> bool:
    return token.has("end") or (token.has("at_time") and said.has("at"))


def _when(said: Words) -> list[Token]:
    """The days and hours, with a "no" for each word that says they are out."""
    found: list[Token] = []
    timed = said.has("number", "clock", "decimal")
    edge = next((_EDGES[tag] for tag in _EDGES if said.has(tag) and timed), None)
    tokens = _without_reason(said.tokens)
    if returning := _from_the_return(said.tokens):
        tokens = returning
    elif said.has("from", "until", "away", "not"):
        edge = None
    for token in tokens:
        if not edge and token.has("gets_home") and token.has("until") and not any_has(found, "not"):
            found.append(Token("after", tags=frozenset({"link"})))  # "Until 9, and back by 11"
        elif edge and token.has("number", "clock", "decimal"):
            found += [Token(edge, tags=frozenset({"link"})), replace(token, gap=" ")]
            edge = None
        elif (edge and not token.has("when")) or token.has("there", "available"):
            found += [_NO] * (token.has("nobody") and not any_has(found[-1:], "not"))
        elif token.has(*_OUT):
            found += [] if any_has(found[-1:], "not") else [_NO]
        elif token.has("onwards") and any_has(found, "from"):
            continue
        elif token.has("or") and any_has(found, "not"):  # "Not Tuesday or Wednesday"
            found.append(Token("and", tags=frozenset({"link"})))
        elif token.has("when", "link", "only"):
            found.append(replace(token, gap=token.gap if found else " "))
    return found


def _from_the_return(tokens: list[Token]) -> list[Token]:
    """The day and the last hour of "dentist tomorrow at 9, back by 11". Else empty."""
    at = next((i for i, t in enumerate(tokens) if t.has("gets_home") and t.has("back")), None)
    if at is None or not any_has(tokens[at:], "number", "clock", "decimal"):
        return []
    lead, rest = tokens[:at], tokens[at + 1 :]
    if any_has([*lead, *rest], "from", "until", "not"):
        return []
    return [*(t for t in lead if t.has("today", "tomorrow", "weekday", "workdays")), *rest]


def _without_reason(tokens: list[Token]) -> list[Token]:
    """The "going out" of "come before 1 as I'm going out" does not turn the hours round."""
    timed = [index for index, token in enumerate(tokens) if token.has("when")]
    if not timed:
        return tokens
    lead, rest = tokens[: timed[0]], tokens[timed[-1] + 1 :]
    so = next((index for index, token in enumerate(lead) if token.has("so")), 0)
    if any_has(lead[:so], "at_work"):  # "I work so only after 6"
        return _without_reason(tokens[so + 1 :])
    invites = any_has(lead, "come", "there", "home", "suits", "prefer", "only")
    if not invites or any_has(lead, "not", "away", "nobody"):
        return tokens
    joins = ("reason_opener", "because", "so", "and", "future")
    return tokens[: timed[-1] + 1] if any_has(rest[:2], *joins) and len(rest) > 1 else tokens


def counted_days(tokens: list[Token]) -> int:
    """The 2 of "the two days", which points at days already spoken of and is no length."""
    for first, count, unit in zip(tokens, tokens[1:], [*tokens[2:], NOTHING], strict=False):
        pointed = first.has("the", "own", "all", "neither") and count.has("number")
        if pointed and (unit.has("day_unit", "shift") or (not unit and count.text.isalpha())):
            return 0 if any_has(tokens, "next", "until", "from", "at") else count.value
    return 0


def _dates(said: Words, context: Context) -> tuple[date, ...]:
    if said.has("day_unit") and counted_days(said.tokens):
        return ()
    days = [token for token in _when(said) if not token.has("not", "all_day")]
    return read_dates(spelt(days), context.now, month_first=context.month_first)


def _presence(meaning: Meaning, said: Words, context: Context) -> Found:
    """Whole days away, or hours at home, whichever the days and hours make it."""
    when = _when(said)
    away = any_has(when, "not") or meaning.intent is Intent.AWAY
    meaning = Meaning(Intent.AWAY)
    if (
        said.has("had", "up_to")
        or _counts_items(said)
        or (said.has("not") and said.has("away", "cancel", "skip", "closed"))
    ):
        return []
    denied = any(a.has("not", "there") and b.has("excuse") for a, b in pairwise(said.tokens))
    if denied and said.has("not") and not said.has("home", "can"):  # "I'm not busy tomorrow"
        return []
    if not any_has(when, "when"):
        # "I'm not happy" has the words of "I'm not in".
        plain = said.has("away", "home", "cancel") or not said.has("unknown", "driver")
        sure = bool(context.visit) and not said.has(
            "a_while", "unknown", "but", "about", "of", "excuse", "moved"
        )
        return [(meaning, sure)] * (away and plain)
    if any_has(when, "not") and not said.has(
        "usually", "every", "plural", "workdays", "weekend", "often"
    ):
        when = _this_week_only(when)
    # "10 to 12" is hours, unless it is about being away.
    hours = read_home_hours(spelt(when), context.now, month_first=context.month_first)
    part_of_a_day = any_has(when, "not") and any(entry.stretches for entry in hours)
    if away and not part_of_a_day and (dates := _dates(said, context)):
        return [(replace(meaning, dates=dates), dates[-1] >= context.now.date())]
    if hours:
        # Being out this morning says nothing of other mornings.
        daily = any(not (entry.dates or entry.weekdays) for entry in hours)
        # The hour of "any time after that" is in another clause.
        dangling = said.has("any_time") and any(
            t.has("from", "until") and not t.has("link", "when")
            for t in _without_reason(said.tokens)
        )
        once = (
            daily
            and any_has(when[:1], "not")
            and not said.has("usually", "plural", "until", "from")
        )
        once |= said.tokens[0].has("risen")  # "Gone from 10 to 24" may be the stock.
        return [(Meaning(Intent.HOME_HOURS, hours=hours, text=spelt(when)), not (once or dangling))]
    if away and not said.has("morning", "afternoon", "evening"):
        return [(meaning, False)] * (said.has("away", "errand") or not said.has("number"))
    if said.has("there", "home") and not said.has(*_HOURS) and (dates := _dates(said, context)):
        return [(Meaning(Intent.BACK, dates=dates), False)]
    return []


def _this_week_only(when: list[Token]) -> list[Token]:
    """Being out on Tuesday afternoon says nothing of other Tuesdays."""
    if any_has(when, "this", "next", "next_week") or sum(t.has("weekday") for t in when) != 1:
        return when
    this = Token("this", tags=frozenset({"link"}))
    return [
        each
        for token in when
        for each in ([this, replace(token, gap=" ")] if token.has("weekday") else [token])
    ]


def _counts_items(said: Words) -> bool:
    return any(a.has("number") and b.has("item") for a, b in pairwise(said.tokens))


def _for_days(meaning: Meaning, said: Words, context: Context) -> Found:
    if not said.has("when"):
        return [(meaning, True)]
    dates = _dates(said, context)
    if meaning.intent is Intent.BACK and said.has("back") and dates[:1] != (context.now.date(),):
        return []
    if meaning.intent is Intent.BACK and said.has("back") and len(dates) > 1:  # "back on Monday"
        return []
    return [(replace(meaning, dates=dates), bool(dates) and not _hours_out(said, context))]


def _hours_out(said: Words, context: Context) -> Withdrawal | None:
    """The words as a part of a day, which "until 5" and "10-12" may be as well as dates."""
    if any(a.has("until_the_date") and b.has("number") for a, b in pairwise(said.tokens)):
        return None
    when = spelt(token for token in _when(said) if not token.has("not"))
    for day in ("", "today"):
        found = read_shifts(f"can't {day} {when}", context.now, month_first=context.month_first)
        if isinstance(found, Withdrawal) and found.days and not found.weekly:
            return found if found.between else None
    return None


def _back(meaning: Meaning, said: Words, context: Context) -> Found:
    """A day of return ends the absence that it falls in. Otherwise it suggests one until then."""
    if not (before := _days_before_return(said, context)):
        if said.has("back") and not said.has("returned"):
            return []
        if said.has("not") and said.has("cancel") and said.has("away", "journey"):
            return []  # "The trip is not cancelled"
        found = _for_days(meaning, said, context)
        if found and not found[0][0].dates:
            return absences.ended(said, context, sure=found[0][1])
        if found and said.has("not") and said.has("until"):  # They still leave on that day.
            days = found[0][0].dates[:-1]
            return [(replace(meaning, dates=days), said.has("departure"))] * bool(days)
        return found
    day = before[-1] + _DAY
    if before[-1] in context.absent:
        rest = takewhile(
            context.absent.__contains__, (day + n * _DAY for n in range(len(context.absent)))
        )
        return [(replace(meaning, dates=tuple(rest) or (day,)), True)]
    # An absence on record already says when they leave.
    last = max(context.absent.intersection(before), default=date.min)
    days = tuple(each for each in before if each > last)
    away = [(Meaning(Intent.AWAY, dates=days), False)] * context.maker
    return away + [(Meaning(Intent.WITHDRAW, shifts=Withdrawal(days)), False)] * context.driver


def _days_before_return(said: Words, context: Context) -> tuple[date, ...]:
    if context.on_the_road or not said.has("back", "returned") or said.has("away", "not", *_HOURS):
        return ()
    days = [t for t in said.tokens if t.has("when", "link") and not t.has("back", "self", "comma")]
    named = any_has(days, "weekday", "tomorrow", "overmorrow", "month", "holiday", "next_week")
    if not (named or (any_has(days, "day_number", "ordinal") and not said.has("gets_home"))):
        return ()
    found = read_dates(f"back {spelt(days)}", context.now, month_first=context.month_first)
    return found if found[:1] == (context.now.date(),) else ()


def _withdrawal(meaning: Meaning, said: Words, context: Context) -> Found:
    if said.has("can") and not said.has("not", "ask", "asking"):  # "On holiday, so I can 9-13"
        return []
    dates = tuple(day for day in _dates(said, context) if day >= context.now.date())
    if sum(token.has("not") for token in said.tokens) > 1:
        return []
    out = said.has("away") and not said.has("not", "take_part", "affirm", "available")
    if out and (dates or said.has("until", *PARTS_OF_DAY)) and (hours := _hours_out(said, context)):
        on_a_day = said.has("today", "tomorrow", "weekday")
        driving = context.on_the_road and context.now.date() in hours.days
        whole_days = [(replace(meaning, shifts=Withdrawal(dates)), False)] * bool(dates)
        return [(replace(meaning, shifts=hours), on_a_day and not driving), *whole_days]
    if said.has("when") and not dates:
        return []
    if said.has("journey") and context.absent:  # The trip that is off may be their own.
        return [(replace(meaning, shifts=Withdrawal(dates)), False)]
    # Unlike a bare "I can't", "I can't do it" can only be about the route that they were sent.
    if not dates and context.route == "sent" and said.has("do_it", "route", "future", "count_on"):
        return [(meaning, True)]
    return [(replace(meaning, shifts=Withdrawal(dates)), bool(dates))]


_READERS: dict[Intent, Callable[[Meaning, Words, Context], Found]] = {
    Intent.PHONE: _phone,
    Intent.ADDRESS: _address,
    Intent.DOOR_NOTES: _notes,
    Intent.SUPPLIES: _as_typed,
    Intent.TELL_DRIVER: _as_typed,
    Intent.TELL_MAKER: _for_a_maker,
    Intent.TELL_COORDINATORS: _as_typed,
    Intent.AT_DOOR: _at_stop,
    Intent.NOBODY_HOME: _at_stop,
    Intent.SKIP_STOP: _at_stop,
    Intent.COLLECTED: _collected,
    Intent.DRIVER_CAME: _driver_came,
    Intent.NOBODY_CAME: _nobody_came,
    Intent.CLOSE: _closing,
    Intent.DELIVERED: _delivered,
    Intent.TRAVEL: vehicles.travel,
    Intent.CAPACITY: vehicles.capacity,
    Intent.LATE: _late,
    Intent.AWAY: _presence,
    Intent.HOME_HOURS: _presence,
    Intent.PAUSE: _for_days,
    Intent.BACK: _back,
    Intent.WITHDRAW: _withdrawal,
}
