"""Sets of dates, held as ranges that include both ends."""

from collections.abc import Iterable
from datetime import date, timedelta

DAY = timedelta(days=1)

Range = tuple[date, date]


def expanded(ranges: Iterable[Range]) -> set[date]:
    return {first + n * DAY for first, last in ranges for n in range((last - first).days + 1)}


def as_ranges(days: Iterable[date]) -> list[Range]:
    """The fewest ranges that hold exactly these dates, in order."""
    ranges: list[Range] = []
    for day in sorted(set(days)):
        first = ranges.pop()[0] if ranges and ranges[-1][1] + DAY == day else day
        ranges.append((first, day))
    return ranges


def covers(ranges: Iterable[Range], day: date) -> bool:
    return any(first <= day <= last for first, last in ranges)
