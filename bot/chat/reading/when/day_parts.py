"""Which shift a driver means by "the morning", "the afternoon" or "the evening"."""

from collections.abc import Iterable

from bot.chat.reading.tokens import Token, any_has
from bot.chat.reading.when.stretches import AWAY, Stretch

_HOUR = 60
# They overlap, since 17-19 is an afternoon shift to some and an evening one to others.
_PARTS = {
    "morning": (0, 13 * _HOUR),
    "afternoon": (13 * _HOUR, 20 * _HOUR),
    "evening": (17 * _HOUR, 32 * _HOUR),
}
_LONG = 5 * _HOUR
"""A longer shift has a morning and an afternoon of its own, unless it barely leaves the one."""


def named_part(tokens: list[Token]) -> str:
    """Empty unless there is just one."""
    named = [part for part in _PARTS if any_has(tokens, part)]
    return named[0] if len(named) == 1 else ""


def hours_meant(part: str, shifts: Iterable[Stretch]) -> Stretch:
    """Those of the day's shifts that lie mostly in that part, or else the part's own."""
    meant = [shift for shift in shifts if _lies_in(shift, _PARTS[part])]
    if not meant:
        return AWAY[part]
    return min(start for start, _ in meant), max(end for _, end in meant)


def _lies_in(shift: Stretch, part: Stretch) -> bool:
    length = shift[1] - shift[0]
    inside = min(shift[1], part[1]) - max(shift[0], part[0])
    return 2 * inside > length and (length <= _LONG or length - inside <= _HOUR)
