"""A stretch of the day from its times: which half of the day each is in, and how long it lasts."""

from dataclasses import dataclass
from datetime import time

from bot.chat.reading.tokens import NOTHING, Token, any_has

_NOON, _DAY = 12 * 60, 24 * 60
_EARLIEST = 6
"""A bare hour before this is in the afternoon: nobody means 04:00 by "4-7"."""
_LATEST_BARE_END = 8
"""The "2" of "10-2" is 14:00, but "11-9" is more likely a slip than a ten-hour day."""
_NIGHT = (17 * 60, 8 * 60)
"""A stretch crosses midnight only if it starts and ends within these."""
PARTS_OF_DAY = ("morning", "afternoon", "evening", "pm")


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
            # The "afternoon" of "9-11 and afternoon 4-7" belongs to what follows.
            cut = max(index for index, seen in enumerate(groups[-1]) if _role(seen)) + 1
            groups[-1:] = [groups[-1][:cut], groups[-1][cut:]]
            roles = set()
        groups[-1].append(token)
        roles.add(role)
    return groups


def _role(token: Token) -> str:
    if token.has("time"):
        return "end" if token.has("end") else "start"
    return "length" if token.has("duration") else ""


def resolve_each(tokens: list[Token], overnight: bool = False) -> list[Hours | None]:
    """The stretches in order, so that the second of "9-12 and 7-9" is in the evening."""
    found: list[Hours | None] = []
    for group in split_hours(tokens):
        hours, earlier = resolve(group, overnight), found[-1] if found else None
        if hours and earlier and hours.start and hours.start < (earlier.start or 0) < _NOON:
            hours = resolve([*group, Token("evening", tags=frozenset({"evening"}))], overnight)
        found.append(hours)
    return found


def resolve(tokens: list[Token], overnight: bool = False) -> Hours | None:
    """None if the times are impossible. With `overnight`, the end may pass 24:00."""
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
        if last.value == 12 and start >= _NIGHT[0]:  # "8pm-12" ends at midnight.
            end += _NOON
        elif overnight and end < start and (early := literal(last) or 0) <= _NIGHT[1]:
            end, sure = early + _DAY, True
        if not 0 <= start < end:
            return None
        sure &= length is None or length <= end - start
        length = min(length or _DAY, end - start)
    latest = _DAY + _NIGHT[1] if overnight and (start or 0) >= _NIGHT[0] else _DAY
    if (start or 0) >= _DAY or max(end or 0, (start or 0) + (length or 0)) > latest:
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
    if last.has("am") and last.value < _EARLIEST <= first.value:  # "10-2am"
        return start + _NOON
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
