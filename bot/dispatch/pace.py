"""The travel and service figures that plans use: the settings, refined by drivers' ticks.

Each whole plan stores its date's quotes. Repairs and live estimates read those, so they agree with
the plan, and later plans judge them against what happened.
"""

from collections.abc import Iterable, Iterator
from dataclasses import astuple, replace
from datetime import date, timedelta
from functools import cache
from typing import Any

import numpy as np

from bot.dispatch import ticks
from bot.dispatch.learning import OwnPace, Pace, Quote, Quotes, Round, learn_quotes
from bot.dispatch.learning.quoting import HISTORY_DAYS, MOST_ROUNDS
from bot.dispatch.unit_of_work import DAY, UnitOfWork
from solver import Driver
from storage import quotes
from storage.quotes import DayQuote


def assumed(uow: UnitOfWork) -> Pace:
    return Pace(uow.settings.slowdown, uow.settings.service_minutes)


def learned(uow: UnitOfWork, day: date) -> Pace:
    return learned_quotes(uow, day).newcomer.community


def learned_quotes(uow: UnitOfWork, day: date) -> Quotes:
    """Grows with the community, so it belongs in a job's thread."""
    if not uow.settings.learning:
        return _alike(assumed(uow))
    return learn_quotes(_rounds_before(uow, day), assumed(uow), day)


def in_use(uow: UnitOfWork) -> Pace:
    """The community's, as in the latest plan."""
    stored: dict[str, Any] = uow.settings.pace
    return replace(assumed(uow), **stored | {"intervals": int(stored.get("intervals", 0))})


def quoted(uow: UnitOfWork, day: date, only: int | None = None) -> Quotes:
    """As in that date's routes, for every driver or `only` one."""
    stored = uow.db.get(DayQuote, day)
    if stored is None:  # planned before quotes were stored
        return _alike(in_use(uow))
    own = {str(i): OwnPace(*each) for i, each in quotes.paces(uow.db, day, only).items()}
    return Quotes(Quote.from_json(stored.figures), own)


def store(uow: UnitOfWork, day: date, found: Quotes, driving: Iterable[int]) -> None:
    """Those who are not `driving` yet may still offer, and be given a route by a repair."""
    drivers = {*found.drivers, *map(str, driving)}
    own: dict[int, Any] = {int(i): astuple(found.of(i).own) for i in drivers}
    quotes.put(uow.db, day, found.newcomer.as_json(), own)


def is_estimate(uow: UnitOfWork, day: date, found: Quotes | None = None) -> bool:
    """Whether that date's chances have yet to be checked against enough real routes."""
    quote = (found or quoted(uow, day, only=0)).newcomer
    return quote.is_estimate or uow.settings.noise != "field"


def day_fields(pace: Pace) -> dict[str, Any]:
    return Quote.of_everyone(pace).day_fields()


def paced(driver: Driver, quote: Quote) -> Driver:
    return driver.model_copy(update=quote.driver_fields())


def _alike(pace: Pace) -> Quotes:
    return Quotes(Quote.of_everyone(pace))


def _rounds_before(uow: UnitOfWork, day: date) -> Iterator[Round]:
    first = day - timedelta(days=HISTORY_DAYS)
    known = {stored.day for stored in quotes.since(uow.db, first)}
    quotes_on = cache(lambda day: quoted(uow, day))
    for route in ticks.driven(uow, first, day - DAY, MOST_ROUNDS):
        steps, driver = [*route.stops, route.delivery], str(route.driver_id)
        before = [route.started_at, *(stop.at for stop in route.stops)]
        rows = [
            (tick.leg, tick is not route.delivery, (tick.at - left).total_seconds() / 60)
            for left, tick in zip(before, steps, strict=True)
            if left and tick.at and tick.leg is not None
        ]
        if rows:
            base, services, minutes = np.array(rows).T
            quote = quotes_on(route.day).of(driver) if route.day in known else None
            yield Round(driver, route.day, base, services, minutes, quote, tapped=True)
