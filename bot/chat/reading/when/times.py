"""Times of day and durations.

A "time" token holds an hour and a minute as typed, and is tagged "am" or "pm" where that was
said. A "duration" token holds minutes.
"""

import re
from datetime import datetime

from bot.chat.reading.tokens import Match, Rule, Token, any_has, merge

_LEADS_A_TIME = ("at", "from", "until", "to", "the", "between", "not_until")


def _time(match: Match, hour: int, minute: int = 0, *tags: str) -> list[Token]:
    padded = ["padded"] if re.match(r"0\d", next(p.text for p in match.parts if p)) else []
    return match.into("time", *tags, *padded, values=[hour, minute])


def _is_duration(match: Match, count: float, unit: Token) -> bool:
    """Lengths are "3h" and "for 9 hours"; "9h" and "a las 3 horas" are times."""
    if match.after.has("am", "pm") or (match.after.has("dash", "to") and count > 6):
        return False
    if match.before.has("for"):
        return True
    if match.before.has(*_LEADS_A_TIME):
        return match.before.has("until") and count <= 6 and unit.has("long_hour")
    return count <= (12 if unit.has("long_hour") else 6) and not match.after.has("dash", "to")


def _hours_and_minutes(match: Match) -> list[Token] | None:
    """As in "9h30", "2 hours 30 minutes"."""
    hour, unit, _, minute, minutes = match.parts
    if not minutes and (minute.gap or unit.gap or len(minute.text) != 2):
        return None
    if _is_duration(match, hour.value, unit):
        return match.into("duration", values=[hour.value * 60 + minute.value])
    return _time(match, hour.value, minute.value)


def _hours(match: Match) -> list[Token] | None:
    """As in "3 hours", "an hour and a half", "2.5h"."""
    count, unit, _, _, half = match.padded(5)
    if count.has("decimal") and len(re.split(r"\D", count.text)[1]) == 1:
        return match.into("duration", values=[count.values[0] * 60 + count.values[1] * 6])
    hours = 2 if count.has("couple") else count.value
    minutes = 30 if half else count.values[1] if len(count.values) > 1 else 0
    if count.has("article", "couple") or _is_duration(match, hours, unit):
        return match.into("duration", values=[hours * 60 + minutes])
    return _time(match, hours, minutes) if half else None


def _plain(match: Match) -> list[Token] | None:
    token = match.parts[0]
    if token.has("article", "minutes"):
        return None
    if token.has("noon", "midnight"):
        return _time(match, 12 if token.has("noon") else 24, 0, "padded")
    if token.has("decimal", "clock"):
        exact = len(re.split(r"\D", token.text)[1]) == 2
        return _time(match, token.values[0], token.values[1] if exact else 99)
    if token.text.isdecimal() and len(token.text) in (3, 4):
        return _time(match, *divmod(token.value, 100), "bare")
    if token.has("weak") and not token.has("number"):
        beside = match.before.has(*_LEADS_A_TIME, "of", "dash", "past") or match.after.has(
            "to", "dash", "pm", "quarter"
        )
        if not beside or match.after.has("unknown"):
            return None
    return _time(match, token.value, 0, "bare")


def _shifted(match: Match, hour: Token, minutes: int) -> list[Token]:
    whole, minute = divmod(hour.value * 60 + minutes, 60)
    return match.into("time", values=[whole or 12, minute])


def _fraction(token: Token) -> int:
    return 30 if token.has("half") else 15 if token.has("quarter") else token.value


def _with_minutes(match: Match) -> list[Token] | None:
    """As in "nine thirty", "9 y 30"."""
    hour, link, minute = match.parts
    if not (hour.has("bare") and minute.has("bare")) or minute.value not in (0, 15, 30, 45):
        return None
    if minute.value == 15 and (link or minute.text.isdecimal()):
        return None
    return _shifted(match, hour, minute.value) if hour.value <= 24 else None


def _quarters(match: Match) -> list[Token]:
    """Catalan "dos quarts de deu" is 9:30."""
    count, _, _, hour = match.parts
    return _shifted(match, hour, 15 * (count.value if count else 1) - 60)


def _slashed_quarters(match: Match) -> list[Token] | None:
    """Catalan "2/4 de 10" is 9:30."""
    fraction, _, hour = match.parts
    if fraction.values not in ((1, 4), (2, 4), (3, 4)):
        return None
    return _shifted(match, hour, 15 * fraction.value - 60)


def _suffix(match: Match) -> list[Token]:
    time, *words = match.parts
    tags = set(time.tags - {"bare"})
    for word in words:
        if word.has("midday"):
            tags.add("am" if 9 < time.value < 12 else "pm")
        elif word.has("pm", "afternoon", "evening"):
            tags.add("pm")
        elif word.has("am") or (word.has("morning") and time.value != 12):
            tags.add("am")
    return [merge(match.parts, *tags, values=time.values)]


def _range_in_hours(match: Match) -> list[Token] | None:
    """Times in "de 9 a 13 horas", but an unsure length in "2-3 hours"."""
    first, *_, last, unit = match.parts
    if (match.after.has("digits") and not match.after.gap) or (
        match.before.has("hour") and not first.gap
    ):
        return None
    small = first.value <= last.value <= 6 and not match.parts[3]
    if small and (unit.has("long_hour") or not match.before.has("of", "from")):
        return match.into("vague")
    return [first, match.parts[2], last]


def _span(match: Match) -> list[Token] | None:
    first, link, _, _, last = match.parts
    side_by_side = first.has("bare") and last.has("bare") and match.before.has("day")
    if not (link or last.gap == "-" or side_by_side):
        return None
    return [first.plus("start"), last.plus("end")]


def _between(match: Match) -> list[Token]:
    return [match.parts[2].plus("start"), match.parts[5].plus("end")]


def _led(match: Match) -> list[Token]:
    lead, _, _, time = match.parts

    role = "end" if lead.has("until") else "start" if lead.has("from", "not_until") else "at_time"
    return [time.plus(role)]


def _corrected(match: Match) -> list[Token]:
    """As in "3-5, sorry, 4-6"."""
    return match.parts[-2:]


def _minutes(match: Match, minutes: int) -> list[Token]:
    return match.into("duration", values=[minutes])


def from_now(tokens: list[Token], now: datetime) -> list[Token]:
    """Give "free now for 2 hours" its day and its start."""
    word = next((token for token in tokens if token.has("right_now")), None)
    timed = any_has(tokens, "long_hour", "until") and not any_has(
        tokens, "day", "not", "cannot", "at", "from"
    )
    if word is None or not timed:
        return tokens
    day = Token(word.text, tags=frozenset({"day", "relative"}), values=(now.toordinal(),))
    start = Token(
        word.text, tags=frozenset({"time", "start", "padded"}), values=(now.hour, now.minute)
    )
    return [day, start, *(token for token in tokens if token is not word)]


QUARTERS: Rule = ("slashed of number|weak", _slashed_quarters)
"""To apply before dates are read."""

_TIME = "number|weak|decimal|clock"
TIMES: list[Rule] = [
    (f"{_TIME} hour? dash|to|until the? number|decimal|clock hour", _range_in_hours),
    ("number and article half hour", lambda match: _minutes(match, match.parts[0].value * 60 + 30)),
    ("half article? hour", lambda match: _minutes(match, 30)),
    ("number hour and? number minute?", _hours_and_minutes),
    (f"{_TIME} hour and article? half", _hours),
    (f"{_TIME}|couple hour", _hours),
    ("couple of hour", lambda match: _minutes(match, 120)),
    ("hour and half", lambda match: _minutes(match, 90)),
    ("number minute past|to", lambda m: [m.parts[0].plus("minutes"), m.parts[2]]),
    ("number minute", lambda match: _minutes(match, match.parts[0].value)),
    (f"{_TIME}|noon|midnight", _plain),
    ("time minus quarter", lambda match: _shifted(match, match.parts[0], -15)),
    ("time? quarter of time", _quarters),
    (
        "half|quarter|bare|minutes past time",
        lambda m: _shifted(m, m.parts[2], _fraction(m.parts[0])),
    ),
    ("quarter|minutes to time", lambda m: _shifted(m, m.parts[2], -_fraction(m.parts[0]))),
    ("time and half|quarter", lambda m: _shifted(m, m.parts[0], _fraction(m.parts[2]))),
    ("time minus bare", lambda m: _shifted(m, m.parts[0], -_fraction(m.parts[2]))),
    ("half time", lambda match: _shifted(match, match.parts[1], 30)),
    ("time and? time", _with_minutes),
    ("time hour|oclock|ish", _suffix),
    ("time onwards", lambda match: [match.parts[0].plus("start")]),
    ("time in|of? the? am|pm|morning|afternoon|evening", _suffix),
    ("between the? time and the? time", _between),
    ("time dash|to|until|at? about? the? time", _span),
    ("until|from|not_until|at|of|about about? the? time", _led),
    ("start end comma|dot? no? comma? correction comma? of|from? start end", _corrected),
]
