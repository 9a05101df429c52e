"""What reading a driver's message can give."""

from dataclasses import dataclass
from datetime import date, time
from typing import Literal


@dataclass(frozen=True)
class Offer:
    """The start and length are None where they were not said."""

    day: date
    start: time | None
    minutes: int | None


@dataclass(frozen=True)
class Offers:
    offers: tuple[Offer, ...]
    """At least one, and one a day at most, in order of date."""
    weekly: bool = False
    """Whether they repeat; each day is then the first of its series."""


@dataclass(frozen=True)
class Withdrawal:
    days: tuple[date, ...]
    """Empty if no day was named."""
    weekly: bool = False


@dataclass(frozen=True)
class ShiftDoubt:
    reason: Literal["no_day", "past", "bad_time", "unsure", "unclear"]
    guesses: tuple[Offer, ...] = ()
    """At most six, none of them in the past."""
