"""What a message most likely means after what has just happened. These are only ever offered."""

from datetime import time

from bot.chat.reading.plain.meanings import Context, Intent, Meaning
from bot.chat.reading.plain.words import Words
from bot.chat.reading.quantities import Amount
from bot.chat.reading.shifts import Offer, Offers, read_hours

_A_DATE = ("month", "weekday", "day_number", "slashed", "holiday", "day_unit", "week_unit")
_NOT_SO = ("not", "nobody", "ask", "asking", "future", "if")


def hunch(said: Words, context: Context) -> Meaning | None:
    if _takes_back(said, context):
        return Meaning(Intent.UNDO)
    missed = said.has("not", "nobody") and said.has("came", "collected", "come")
    if context.ticked_off and missed and not said.has("future", "can", "tomorrow"):
        return Meaning(Intent.NOT_COLLECTED)
    begun = context.route in ("due", "under_way")
    if begun and said.has("never_went") and not said.has("stop_number", "others"):
        return Meaning(Intent.NONE_COLLECTED)
    if _took_them_there(said, context):
        held = (item for item, count in context.stock.items() if count)
        return Meaning(Intent.STOCK, tuple(Amount(item, 0, add=False) for item in held))
    return _later_start(said, context)


def _takes_back(said: Words, context: Context) -> bool:
    if said.has(*_NOT_SO, "away", "absent", "number", "weekday"):
        return False
    if context.just_said == "away":
        return said.has("there", "home") and said.has("is_in", "home", "yes", "polite")
    return context.just_said == "nobody_home" and said.has(
        "answer", "came", "come_down", "coming_down", "is_in", "home"
    )


def _took_them_there(said: Words, context: Context) -> bool:
    if context.on_the_road or not any(context.stock.values()):
        return False
    partly_or_else = said.has(*_NOT_SO, "number", "driver", "supply", "machine", "kin", "door")
    return said.has("carried") and said.has("myself", "depot") and not partly_or_else


def _later_start(said: Words, context: Context) -> Meaning | None:
    """The 10 of "I can't until 10" is an hour for someone who is about to drive."""
    times = [token for token in said.tokens if token.has("number", "clock", "decimal")]
    cannot = said.has("not") and said.has("can") and said.has("until")
    if not cannot or len(times) != 1 or context.on_the_road or said.has(*_A_DATE):
        return None
    rest = said.tokens[said.tokens.index(times[0]) :]
    hours = read_hours("after " + " ".join(t.text for t in rest if t.has("when", "link")))
    if not hours:
        return None
    if context.route:
        return Meaning(Intent.LATE, clock=hours[0])
    shift = next(iter(context.shifts), None)
    if not (shift and shift.start and shift.minutes) or said.has("today", "tomorrow"):
        return None
    lost = _minutes(hours[0]) - _minutes(shift.start)
    later = Offers((Offer(shift.day, hours[0], shift.minutes - lost),), also=False)
    return Meaning(Intent.OFFER, shifts=later) if 0 < lost < shift.minutes else None


def _minutes(clock: time) -> int:
    return clock.hour * 60 + clock.minute
