"""Replays real rounds in order, quoting each from earlier dates alone, as the bot would have."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby, pairwise

import numpy as np

from bot.dispatch.learning.pace import Pace
from bot.dispatch.learning.quote import Quote
from bot.dispatch.learning.quoting import MOST_ROUNDS, learn_quotes
from bot.dispatch.learning.rounds import Round
from bot.dispatch.learning.sample import Floats

CHANCES = (0.8, 0.95)
FEWEST_LEGS = 6


@dataclass(frozen=True, eq=False)
class Trail:
    """Stops that one driver did in a row."""

    driver: str
    times: Sequence[datetime]
    base_minutes: Floats  # of the legs between them; NaN where the trail is broken
    tapped: bool = False  # as in `Round`

    @property
    def minutes(self) -> Floats:
        return np.array([(b - a).total_seconds() / 60 for a, b in pairwise(self.times)])


@dataclass(frozen=True)
class Replayed:
    trail: Trail
    quote: Quote
    minutes: float
    bounds: dict[float, float]  # minutes, by chance


def rounds_in(trails: Iterable[Trail], longest_gap: float) -> list[Trail]:
    """Cut at midnight and at every longer gap, without the short pieces, in order of start."""
    found = []
    for trail in trails:
        minutes = trail.minutes
        same_date = np.array([a.date() == b.date() for a, b in pairwise(trail.times)], dtype=bool)
        joined = same_date & (minutes >= 0) & (minutes <= longest_gap)
        cuts = np.flatnonzero(~joined | np.isnan(trail.base_minutes)).tolist()
        for before, last in pairwise([-1, *cuts, len(minutes)]):
            times, base = trail.times[before + 1 : last + 1], trail.base_minutes[before + 1 : last]
            if len(base) >= FEWEST_LEGS:
                found.append(Trail(trail.driver, times, base, trail.tapped))
    return sorted(found, key=lambda each: (each.times[0].date(), each.times[0], each.driver))


def replay(rounds: Iterable[Trail], prior: Pace) -> Iterator[Replayed]:
    """`rounds` come in order of start."""
    history: deque[Round] = deque(maxlen=MOST_ROUNDS)
    for day, trails in groupby(rounds, key=lambda each: each.times[0].date()):
        quotes = learn_quotes(history, prior, day)
        for trail in trails:
            quote, base, minutes = quotes.of(trail.driver), trail.base_minutes, trail.minutes
            bounds = {chance: round(quote.bound(base, len(base), chance), 1) for chance in CHANCES}
            yield Replayed(trail, quote, round(float(minutes.sum()), 2), bounds)
            stops = np.ones(len(base))
            history.append(Round(trail.driver, day, base, stops, minutes, quote, trail.tapped))


def held(replayed: Sequence[Replayed], chance: float) -> float | None:
    """The share of rounds that ended within their bound."""
    within = sum(each.minutes <= each.bounds[chance] for each in replayed)
    return within / len(replayed) if replayed else None
