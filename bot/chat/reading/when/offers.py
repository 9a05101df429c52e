"""What reading a driver's message can give."""

from dataclasses import dataclass, field
from datetime import date, time
from typing import Literal


@dataclass(frozen=True)
class Offer:
    """The start and length are None where they were not said."""

    day: date
    start: time | None
    minutes: int | None
    """They may run past midnight."""


@dataclass(frozen=True)
class Offers:
    offers: tuple[Offer, ...]
    """At least one, in order of date and start. None overlaps another."""
    weekly: bool = False
    """Whether they repeat; each day is then the first of its series."""
    every: int = 1
    """The weeks from one shift of a series to the next."""
    last: date | None = None
    """The date after which a series stops."""
    also: bool | None = None
    """True for "as well" and False for "instead", where one was said."""


@dataclass(frozen=True)
class Withdrawal:
    days: tuple[date, ...]
    """Empty if no day was named."""
    weekly: bool = False
    between: tuple[int, int] | None = None
    """Minutes after midnight, if only a part of each day is withdrawn."""
    part: str = ""
    """The "morning", "afternoon" or "evening" that stood for those minutes."""


@dataclass(frozen=True)
class ShiftDoubt:
    reason: Literal["no_day", "past", "bad_time", "unsure", "unclear"]
    guesses: tuple[Offer, ...] = ()
    """At most six, none of them in the past."""
    likeliest: Offers | Withdrawal | None = field(default=None, compare=False)
    """The whole message's meaning, if only stray words kept it from being understood."""
