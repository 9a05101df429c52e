"""What a backtest replays: the stops in a file, or the community's own ticks."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta, timezone

import numpy as np

from bot.dispatch import ticks
from bot.dispatch.learning.backtest import Trail
from bot.dispatch.learning.sample import Floats
from bot.dispatch.unit_of_work import UnitOfWork
from bot.sheets.stops import DoneStop
from solver import Point
from solver.estimate import estimate_minutes

_LEGS_AT_ONCE = 32  # the estimate is for every pair of places


def of_stops(stops: Iterable[DoneStop]) -> Iterator[Trail]:
    """Base times come from distance, as in a bot without a map."""
    by_driver = defaultdict(list)
    for stop in sorted(stops, key=lambda stop: stop.time):
        by_driver[stop.driver].append(stop)
    for driver, own in by_driver.items():
        yield Trail(driver, [stop.time for stop in own], _legs(own))


def of_community(uow: UnitOfWork) -> Iterator[Trail]:
    for route in ticks.driven(uow):
        timed = [(uow.local(stop.at), stop.leg) for stop in route.stops if stop.at]
        # With a fixed offset, differences stay true on the night that the clocks change.
        times = [at.replace(tzinfo=timezone(at.utcoffset() or timedelta())) for at, _ in timed]
        legs = np.array([leg for _, leg in timed[1:]], dtype=float)
        yield Trail(f"#{route.driver_id}", times, legs, tapped=True)


def _legs(stops: Sequence[DoneStop]) -> Floats:
    points = [Point(lat=stop.lat, lon=stop.lon) for stop in stops]
    parts = (points[i : i + _LEGS_AT_ONCE + 1] for i in range(0, len(points), _LEGS_AT_ONCE))
    return np.concatenate([estimate_minutes(part).diagonal(1) for part in parts])
