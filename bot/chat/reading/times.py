"""Times of day and durations.

A "time" token holds an hour and a minute as typed, and is tagged "am" or "pm" where that was
said. A "duration" token holds minutes.
"""

import re

from bot.chat.reading.tokens import Match, Rule, Token, merge

_LEADS_A_TIME = ("at", "from", "until", "to", "dash", "of", "the", "between", "not_until")
_PARTS_OF_DAY = ("morning", "afternoon", "evening")


def _time(match: Match, hour: int, minute: int = 0, *tags: str) -> list[Token]:
    padded = ["padded"] if re.match(r"0\d", next(p.text for p in match.parts if p)) else []
    return match.into("time", *tags, *padded, values=[hour, minute])


def _is_duration(match: Match, count: float, unit: Token) -> bool:
    """ "3h" and "for 9 hours" are lengths; "9h" and "de 9 a 13 horas" are times."""
    if match.after.has("am", "pm") or (match.after.has("dash", "to") and count > 6):
        return False
    if match.before.has("for"):
        return True
    if match.before.has(*_LEADS_A_TIME):
        return match.before.has("until") and count <= 6 and unit.has("long_hour")
    return count <= (12 if unit.has("long_hour") else 6) and not match.after.has("dash", "to")


def _hours_and_minutes(match: Match) -> list[Token] | None:
    """ "9h30", "2 hours 30 minutes"."""
    hour, unit, _, minute, minutes = match.parts
    if not minutes and (minute.gap or unit.gap or len(minute.text) != 2):
        return None
    if _is_duration(match, hour.value, unit):
        return match.into("duration", values=[hour.value * 60 + minute.value])
    return _time(match, hour.value, minute.value)


def _hours(match: Match) -> list[Token] | None:
    """ "3 hours", "an hour and a half", "2.5h"."""
    count, unit, _, _, half = match.parts
    if count.has("decimal") and len(re.split(r"\D", count.text)[1]) == 1:
        return match.into("duration", values=[count.values[0] * 60 + count.values[1] * 6])
    hours = 2 if count.has("couple") else count.value
    minutes = 30 if half else count.values[1] if len(count.values) > 1 else 0
    if count.has("article", "couple") or _is_duration(match, hours, unit):
        return match.into("duration", values=[hours * 60 + minutes])
    return _time(match, hours, minutes) if half else None


def _plain(match: Match) -> list[Token] | None:
    token = match.parts[0]
    if token.has("article"):
        return None
    if token.has("noon", "midnight"):
        return _time(match, 12 if token.has("noon") else 24, 0, "padded")
    if token.has("decimal", "clock"):
        exact = len(re.split(r"\D", token.text)[1]) == 2
        return _time(match, token.values[0], token.values[1] if exact else 99)
    if token.text.isdecimal() and len(token.text) in (3, 4):
        return _time(match, *divmod(token.value, 100), "bare")
    if token.has("weak") and not token.has("number"):
        beside = match.before.has(*_LEADS_A_TIME) or match.after.has("to", "dash", "pm", "quarter")
        return _time(match, token.value, 0, "bare") if beside else None
    return _time(match, token.value, 0, "bare")


def _shifted(match: Match, hour: Token, minutes: int) -> list[Token]:
    whole, minute = divmod(hour.value * 60 + minutes, 60)
    return match.into("time", values=[whole or 12, minute])


def _fraction(token: Token) -> int:
    return 30 if token.has("half") else 15 if token.has("quarter") else token.value


def _with_minutes(match: Match) -> list[Token] | None:
    """ "nine thirty", "9 y 30"."""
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


def _suffix(match: Match) -> list[Token]:
    time, *words = match.parts
    tags = set(time.tags - {"bare"})
    for word in words:
        if word.has("pm", "afternoon", "evening"):
            tags.add("pm")
        elif word.has("am") or (word.has("morning") and time.value != 12):
            tags.add("am")
    return [merge(match.parts, *tags, values=time.values)]


def _length(minutes: int) -> Rule:
    pattern = "half article? hour" if minutes == 30 else "hour and half"
    return pattern, lambda match: match.into("duration", values=[minutes])


_COUNT = "number|weak|couple|decimal|clock"
TIMES: list[Rule] = [
    (
        "number and article half hour",
        lambda m: m.into("duration", values=[m.parts[0].value * 60 + 30]),
    ),
    ("number hour and? number minute?", _hours_and_minutes),
    (f"{_COUNT} hour and? article? half?", lambda m: _hours(m) if m.parts[4] else None),
    (f"{_COUNT} hour", lambda m: _hours(Match([*m.parts, *[Token("")] * 3], m.before, m.after))),
    _length(90),
    _length(30),
    ("number minute", lambda match: match.into("duration", values=[match.parts[0].value])),
    ("number|weak|decimal|clock|noon|midnight", _plain),
    ("time? quarter of time", _quarters),
    ("half|quarter|bare past time", lambda m: _shifted(m, m.parts[2], _fraction(m.parts[0]))),
    ("quarter to time", lambda match: _shifted(match, match.parts[2], -15)),
    ("time and half|quarter", lambda m: _shifted(m, m.parts[0], _fraction(m.parts[2]))),
    ("time minus quarter|bare", lambda m: _shifted(m, m.parts[0], -_fraction(m.parts[2]))),
    ("half time", lambda match: _shifted(match, match.parts[1], 30)),
    ("time and? time", _with_minutes),
    ("time hour|oclock", _suffix),
    ("time in|of? the? am|pm|" + "|".join(_PARTS_OF_DAY), _suffix),
    (
        "between the? time and the? time",
        lambda m: [m.parts[2], merge([m.parts[3]], "to"), m.parts[5]],
    ),
    ("time dash|to|until|at? about? the? time", lambda m: _span(m)),
    ("until about? the? time", lambda match: [match.parts[3].plus("end")]),
    (
        "from|not_until|at|of about? the? time",
        lambda m: [m.parts[3].plus("start" if m.parts[0].has("from", "not_until") else "at_time")],
    ),
]


def _span(match: Match) -> list[Token] | None:
    first, link, _, _, last = match.parts
    if (
        not link
        and last.gap != "-"
        and not (first.has("bare") and last.has("bare") and match.before.has("day"))
    ):
        return None
    return [first.plus("start"), last.plus("end")]
