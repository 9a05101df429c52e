"""A round as it was driven, and the part of it whose time can be believed."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bot.dispatch.learning.quote import Quote
from bot.dispatch.learning.sample import Floats
from bot.dispatch.learning.screening import BURST_MINUTES, SHORTEST_LEG_MINUTES, too_quick

# Beyond these minutes, on top of the slowest likely driving, someone forgot to tap.
LONGEST_PAUSE = 180.0
LONGEST_DELIVERY = 30.0
SLOWEST = 5.0


class Timed(NamedTuple):
    """The intervals that count."""

    base_minutes: Floats
    services: Floats
    minutes: Floats
    # Ticks that catch up in a burst still add up, together with the interval before them.
    opens_group: NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Round:
    """One driver's intervals in the order driven, as in `Interval`, and what they were quoted."""

    driver: str
    day: date
    base_minutes: Floats
    services: Floats
    minutes: Floats
    quote: Quote | None = None
    tapped: bool = False  # the times are when someone tapped, which may be long after the event

    @cached_property
    def timed(self) -> Timed:
        base, services, minutes = self.base_minutes, self.services, self.minutes
        keep = (services > 0) | (base >= SHORTEST_LEG_MINUTES)
        burst = too_quick(minutes, base) & keep
        if self.tapped and keep.any():
            keep &= _tapped_in_time(base, services, minutes, burst)
        if minutes[keep].sum() < BURST_MINUTES * keep.sum():  # all ticked off afterwards
            keep[:] = False
        opens = ~burst[keep]
        opens[:1] = True
        return Timed(base[keep], services[keep], minutes[keep], opens)

    @cached_property
    def score(self) -> float | None:
        """How it went against its quote, on the scale of that quote before its correction.

        A quote from the settings alone says nothing about how well learning does.
        """
        base, services, minutes, _ = self.timed
        if self.quote is None or not self.quote.community.intervals or not minutes.size:
            return None
        correction = self.quote.correction
        score = self.quote.score(base, services.sum(), minutes.sum())
        return correction.shift + correction.scale * score


def _tapped_in_time(
    base: Floats, services: Floats, minutes: Floats, burst: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """A burst at either end does not add up: nothing shows when the driver was really there."""
    group = np.cumsum(~burst)
    over = np.bincount(group, minutes - SLOWEST * base)
    good = (over <= LONGEST_PAUSE) & (np.bincount(group, minutes < 0) == 0)
    good[0] = False
    if burst[-1] or (not services[-1] and over[-1] > LONGEST_DELIVERY):
        good[-1] = False
    kept: NDArray[np.bool_] = good[group]
    return kept
