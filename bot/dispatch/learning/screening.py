"""Sets aside the intervals that say when a driver tapped, not when they got there."""

import numpy as np

from bot.dispatch.learning.sample import Floats, Mask, Sample

# Two ticks this close were tapped together: nobody drives and collects in between.
BURST_MINUTES = 0.75
# Nor does anyone drive this many times faster than the map.
IMPOSSIBLE_SPEED_UP = 8
# A driver who catches up this often is not ticking at the door the other times either.
MOST_BURSTS = 0.3
LONGEST_MINUTES = 12 * 60
SHORTEST_LEG_MINUTES = 0.1
MOST_SERVICES = 100
OLDEST_DAYS = 365


def screen(sample: Sample) -> Sample:
    """The intervals with an honest tick at both ends, as far as the ticks themselves show."""
    readable = _readable(sample)
    burst = _bursts(sample)
    habitual = sample.by_route(burst) > MOST_BURSTS * np.bincount(sample.route)
    kept = sample.where(readable & ~_with_neighbours(burst, sample) & ~habitual[sample.route])
    # With no gaps in the numbering, what was set aside cannot even change how sums are rounded.
    return kept._replace(route=np.cumsum(np.diff(kept.route, prepend=kept.route[:1]) != 0))


def _readable(sample: Sample) -> Mask:
    # NaN fails every comparison, so it goes too.
    return (
        (np.abs(sample.age_days) <= OLDEST_DAYS)
        & (sample.minutes > 0)
        & (sample.minutes <= LONGEST_MINUTES)
        & (sample.base_minutes >= 0)
        & (sample.base_minutes <= LONGEST_MINUTES)
        & (sample.services >= 0)
        & (sample.services <= MOST_SERVICES)
        & _has_work(sample)
    )


def _has_work(sample: Sample) -> Mask:
    return (sample.services >= 1) | (sample.base_minutes >= SHORTEST_LEG_MINUTES)


def too_quick(minutes: Floats, base_minutes: Floats) -> Mask:
    return minutes < np.maximum(BURST_MINUTES, base_minutes / IMPOSSIBLE_SPEED_UP)


def _bursts(sample: Sample) -> Mask:
    return too_quick(sample.minutes, sample.base_minutes) & _has_work(sample)


def _with_neighbours(burst: Mask, sample: Sample) -> Mask:
    """A burst's missing minutes are in the interval before it; its last tick may be late too."""
    same_route = sample.route[1:] == sample.route[:-1]
    spoiled = burst.copy()
    spoiled[:-1] |= burst[1:] & same_route
    spoiled[1:] |= burst[:-1] & same_route
    return spoiled
