"""Which shifts a driver has on a date, and which of them each route belongs to."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from itertools import pairwise

from bot.dispatch.rules.dates import DAY
from bot.dispatch.rules.hours import Stretch, merged

Period = tuple[datetime, datetime]

_TO_THE_CAR = timedelta(minutes=10)  # when a shift has already begun
_ROUNDED_TO = 300  # seconds


@dataclass(frozen=True)
class Series:
    weekday: int
    start: int
    minutes: int
    every: int = 1
    first: date | None = None
    last: date | None = None

    @property
    def hours(self) -> Stretch:
        return self.start, self.start + self.minutes

    def falls_on(self, day: date) -> bool:
        within = (self.first or day) <= day <= (self.last or day)
        week = (day - (self.first or day)).days // 7
        return day.weekday() == self.weekday and within and week % self.every == 0

    def next_from(self, day: date) -> date | None:
        begin = max(day, self.first or day)
        days = (begin + n * DAY for n in range(7 * self.every))
        return next(filter(self.falls_on, days), None)

    def meets(self, other: "Series", since: date) -> bool:
        """Whether the two ever fall on the same date."""
        begin = max(since, self.first or since, other.first or since)
        days = (begin + n * DAY for n in range(7 * self.every * other.every))
        return any(self.falls_on(day) and other.falls_on(day) for day in days)

    def outside(self, first: date, last: date | None) -> list["Series"]:
        """What is left of it before and after those dates."""
        before = replace(self, last=min(self.last or first, first - DAY))
        resumes = self.next_from(last + DAY) if last else None
        begun = self.first is None or self.first < first
        return [*([before] if begun else []), *([replace(self, first=resumes)] if resumes else [])]


def hours_on(
    day: date, dated: Sequence[Stretch], series: Iterable[Series], *, absent: bool, longest: int
) -> list[Stretch]:
    """Dated shifts replace the series, and an absence rests it."""
    found = sorted(dated or (s.hours for s in series if s.falls_on(day) and not absent))
    if any(one[1] > other[0] for one, other in pairwise(found)):
        found = merged(found)
    return [(start, min(end, start + longest)) for start, end in found]


def match(routes: Mapping[int, Period], shifts: Sequence[Period]) -> dict[int, int]:
    """The index of each route's shift. One shift has one route, and earlier routes choose first."""
    free, matched = dict(enumerate(shifts)), {}
    for route_id, (departs, ends) in routes.items():
        shared = {i: min(ends, end) - max(departs, start) for i, (start, end) in free.items()}
        best = max(shared, key=lambda i: shared[i], default=None)
        if best is not None and shared[best] > timedelta():
            matched[route_id] = best
            del free[best]
    return matched


def is_imminent(departs_at: datetime, now: datetime) -> bool:
    """Too near for the bot to move: the driver may be on their way to the car, or beyond."""
    return departs_at <= now + _TO_THE_CAR + timedelta(seconds=_ROUNDED_TO)


def departure(
    start: datetime, now: datetime, planned: datetime | None = None, *, under_way: bool = False
) -> datetime:
    """A shift that has begun loses its start, but a departure that still fits it stays."""
    if start < now:
        soon = math.ceil((now + _TO_THE_CAR).timestamp() / _ROUNDED_TO) * _ROUNDED_TO
        earliest = datetime.fromtimestamp(soon, start.tzinfo)
    else:
        earliest = start
    return planned if planned and (under_way or start <= planned <= earliest) else earliest
