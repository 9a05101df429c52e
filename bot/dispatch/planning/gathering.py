"""Reads the queue, the shifts and the routes already out into the solver's input."""

import hashlib
import secrets
from dataclasses import asdict
from datetime import date

from bot.dispatch import catalogue, pace, shifts
from bot.dispatch.ageing import aged_rewards
from bot.dispatch.planning import driver_terms, queue
from bot.dispatch.planning.models import DriverTerms, PlanningInput, Request
from bot.dispatch.refusal import Refusal
from bot.dispatch.unit_of_work import UnitOfWork
from solver import MAX_DRIVERS, Day, Driver, Options, Stop
from storage import community, routes
from storage.columns import Counts
from storage.people import Person
from storage.routes import Route

_SECONDS = {"preview": 3.0, "adjust": 1.5, "repair": 1.5, "send": 5.0}


def gather(uow: UnitOfWork, request: Request, *, hurry: bool = False) -> PlanningInput:
    """`hurry` is for a second attempt, after things changed during the first."""
    settings = uow.settings
    if settings.origin is None or settings.destination is None:
        raise Refusal("no_" + "_".join(settings.missing))
    out = {route.driver_id: route for route in routes.on(uow.db, request.day)}
    drivers = _terms(uow, request, out)
    vacated = [i for i, route in out.items() if route.driver.excluded and route.open]
    own = {v.maker_id: v for i in (*drivers, *vacated) if i in out for v in out[i].open}
    makers, quantities, left_out = queue.for_plan(uow, request, list(out.values()), own)
    stops = _stops(uow, request.day, makers, quantities, set(drivers))
    learned = pace.learned(uow, request.day) if request.whole else pace.in_use(uow)
    day = Day(
        origin=driver_terms.point(settings.origin),
        destination=driver_terms.point(settings.destination),
        centres=[driver_terms.point((c.lat, c.lon)) for c in community.centres(uow.db)],
        drivers=[driver for _, driver in drivers.values()],
        max_minutes=settings.max_minutes,
        stops=stops,
        **pace.day_fields(learned),
    )
    options = _options(uow, "send" if hurry and request.whole else request.kind, len(stops))
    pins = {stop.id: stop.driver for stop in stops}
    keep = {str(i): [str(v.maker_id) for v in out[i].open] for i in drivers if i in out}
    keep = {d: [m for m in ids if m in pins and pins[m] in (None, d)] for d, ids in keep.items()}
    return PlanningInput(
        request=request,
        day=day,
        options=options,
        terms={i: terms for i, (terms, _) in drivers.items()},
        vacated=vacated,
        keep={driver: ids for driver, ids in keep.items() if ids},
        keep_only=not request.whole or any(route.under_way for route in out.values()),
        quantities=quantities,
        left_out=left_out,
        pace=asdict(learned),
        fingerprint=_fingerprint(day, options, quantities, left_out),
    )


def _terms(
    uow: UnitOfWork, request: Request, out: dict[int, Route]
) -> dict[int, tuple[DriverTerms, Driver]]:
    offers = [o for o in shifts.on(uow, request.day) if o.driver.id != request.not_to]
    found = {
        o.driver.id: driver_terms.of(uow, o, out.get(o.driver.id)) for o in offers[:MAX_DRIVERS]
    }
    return {i: terms for i, terms in found.items() if terms}


def _stops(
    uow: UnitOfWork,
    day: date,
    makers: list[Person],
    quantities: dict[int, Counts],
    drivers: set[int],
) -> list[Stop]:
    rewards = aged_rewards(
        [catalogue.worth(uow, quantities[maker.id]) for maker in makers],
        [max(0, (day - (maker.skipped_since or day)).days) for maker in makers],
    )
    return [
        Stop(
            id=str(maker.id),
            lat=home[0],
            lon=home[1],
            reward=min(reward, 1e12),
            load=sum(quantities[maker.id].values()),
            window=maker.window,
            must_visit=maker.urgent or maker.pinned_to in drivers,
            driver=str(maker.pinned_to) if maker.pinned_to in drivers else None,
        )
        for maker, reward in zip(makers, rewards, strict=True)
        if (home := maker.home)
    ]


def _options(uow: UnitOfWork, kind: str, stops: int) -> Options:
    settings = uow.settings
    seconds = settings.seconds
    if kind in _SECONDS:
        seconds = min(seconds, _SECONDS[kind] * (1 + stops / 1000))
    return Options(
        method=settings.method,
        noise=settings.noise,
        reliability=settings.reliability,
        seconds=seconds,
        seed=secrets.randbelow(2**31),
        even=settings.even,
        what_if=kind == "preview" and settings.method == "search",
    )


def _fingerprint(day: Day, options: Options, *more: object) -> str:
    rules = options.model_dump_json(exclude={"seconds", "seed", "what_if"})
    return hashlib.sha256((day.model_dump_json() + rules + repr(more)).encode()).hexdigest()
