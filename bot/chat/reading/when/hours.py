"""A stretch of the day from its times: which half of the day each is in, and how long it lasts."""

from dataclasses import dataclass
from datetime import time

from bot.chat.reading.tokens import NOTHING, Token, any_has

_NOON, _DAY = 12 * 60, 24 * 60
_EARLIEST = 6
"""A bare hour before this is in the afternoon: nobody means 04:00 by "4-7"."""
_LATEST_BARE_END = 8
"""The "2" of "10-2" is 14:00, but "11-9" is more likely a slip than a ten-hour day."""


@dataclass(frozen=True)
class Hours:
    """Minutes after midnight, None where not said."""

    start: int | None = None
    end: int | None = None
    length: int | None = None
    sure: bool = True


def clock(minutes: int) -> time:
    return time(*divmod(min(minutes, _DAY - 1), 60))


def literal(token: Token) -> int | None:
    """The time as typed, with its am or pm."""
    hour, minute = token.values
    if minute > 59 or not 0 <= hour * 60 + minute <= _DAY or (token.has("am") and hour > 12):
        return None
    if token.has("pm") and hour < 12:
        hour += 12
    elif token.has("am") and hour == 12:
        hour = 12 if token.has("end") else 0  # "9-12am" ends at noon, whatever the rule is.
    return hour * 60 + minute


def split_hours(tokens: list[Token]) -> list[list[Token]]:
    """One group for each stretch in "9-11 and 16-18"."""
    groups: list[list[Token]] = [[]]
    roles: set[str] = set()
    for token in tokens:
        if (role := _role(token)) and role in roles:
            groups.append([])
            roles = set()
        groups[-1].append(token)
        roles.add(role)
    return groups


def _role(token: Token) -> str:
    if token.has("time"):
        return "end" if token.has("end") else "start"
    return "length" if token.has("duration") else ""


def resolve(tokens: list[Token]) -> Hours | None:
    """None if the times are impossible."""
    roles = {_role(token): token for token in tokens}
    first, last = roles.get("start", NOTHING), roles.get("end", NOTHING)
    length = roles["length"].value if "length" in roles else None
    if any(token and literal(token) is None for token in (first, last)) or length == 0:
        return None
    start = _start(first, last, tokens) if first else None
    end, sure = _end(last, start, tokens) if last else (None, True)
    if start is None and end is not None and length is not None:
        start = end - length
    if start is not None and end is not None:
        if not 0 <= start < end:
            return None
        sure &= length is None or length <= end - start
        length = min(length or _DAY, end - start)
    if (start or 0) >= _DAY or (start or 0) + (length or 0) > _DAY:
        return None
    return Hours(start, end, length, sure)


def _is_open(token: Token) -> bool:
    """Whether it could be in either half of the day."""
    return 0 < token.value < 12 and not token.has("am", "pm", "padded")


def _in_the_afternoon(context: list[Token]) -> bool:
    return any(token.has("afternoon", "pm") and not token.has("time") for token in context)


def _start(first: Token, last: Token, context: list[Token]) -> int:
    start = literal(first) or 0
    if not _is_open(first):
        return start
    if last and (last.has("am", "pm") or last.value > 12):
        fits = start + _NOON < (literal(last) or 0)
        return start + _NOON if fits and (last.has("pm") or first.value < _EARLIEST) else start
    if any_has(context, "morning"):
        return start
    if any_has(context, "evening") or (_in_the_afternoon(context) and first.value < 10):
        return start + _NOON
    return start + _NOON if first.value < _EARLIEST else start


def _end(last: Token, start: int | None, context: list[Token]) -> tuple[int, bool]:
    end = literal(last) or _DAY
    if not _is_open(last):
        return end, True
    if start is None:
        late = last.value <= _LATEST_BARE_END and not any_has(context, "morning")
        return end + _NOON * (late or any_has(context, "afternoon", "evening")), True
    if end > start:
        return end, True
    twelve_hour = all(token.value <= 12 for token in context if token.has("time"))
    usual = last.value <= _LATEST_BARE_END or start > _NOON
    return end + _NOON, twelve_hour and usual and end != start
