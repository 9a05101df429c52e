"""Since when plans have passed a maker over. Each day of that raises their priority."""

from collections.abc import Mapping
from datetime import date

_NOT_WAITING = ("", "away", "closed")  # as reasons. With none, they have a stop or need none.
_UNDECIDED = ("pending", "excluded")  # a repair, or a coordinator, has yet to have the last word


def first_skipped(since: date | None, reasons: Mapping[date, str]) -> date | None:
    """`reasons` holds the dates whose plans can still change. What came before them stands."""
    skipped = [day for day, why in reasons.items() if why not in (*_NOT_WAITING, *_UNDECIDED)]
    if since and reasons.get(since) not in _NOT_WAITING:
        skipped.append(since)
    return min(skipped, default=None)
