"""Reads the queue, the shifts and the routes already out into the solver's input."""

import hashlib
import secrets
from collections.abc import Iterable
from dataclasses import asdict
from datetime import date, timedelta
from functools import cache
from itertools import groupby

from bot.dispatch import catalogue, pace, shifts, trips
from bot.dispatch.ageing import aged_rewards
from bot.dispatch.planning import driver_terms, queue
from bot.dispatch.planning.models import DriverTerms, PlanningInput, Request, Window
from bot.dispatch.planning.queue import Queue
from bot.dispatch.refusal import Refusal
from bot.dispatch.rules.hours import MIDNIGHT, Stretch, overlap
from bot.dispatch.rules.stops import SAME_ADDRESS_METRES
from bot.dispatch.shifts import OfferedShift
from bot.dispatch.unit_of_work import UnitOfWork
from solver import MAX_DRIVERS, Day, Driver, Options, Stop
from storage import community, plans, routes
from storage.columns import Counts
from storage.people import Role
from storage.routes import Route, Visit

_SECONDS = {"preview": 3.0, "adjust": 1.5, "repair": 1.5, "send": 5.0}


def gather(uow: UnitOfWork, request: Request, *, hurry: bool = False) -> PlanningInput:
    """`hurry` is for a second attempt, after routes moved on during the first."""
    settings, request = uow.settings, queue.whom_to_repair(uow, request)
    if settings.origin is None or settings.destination is None:
        raise Refusal("no_" + "_".join(settings.missing))
    out = {route.id: route for route in routes.on(uow.db, request.day)}
    offers = shifts.on(uow, request.day)
    terms, drivers = _terms(uow, request, offers, list(out.values()))
    vacated = _vacated(uow, request, out.values())
    changing = [out[t.route_id] for t in (terms | vacated).values() if t.route_id]
    own = {visit.maker_id: visit for route in changing for visit in route.open}
    driving = {key: _driving(uow, request.day, each) for key, each in terms.items()}
    waiting = queue.for_plan(uow, request, own, list(set(driving.values())))
    pins = _pins(request, waiting, terms, driving, own)
    windows = _windows(uow, request.day, waiting, driving.values())
    given = {i: 1 if i in own else _pair_up(waiting.stretches[i], windows[i]) for i in windows}
    quotes = (pace.learned_quotes if request.whole else pace.quoted)(uow, request.day)
    day = Day(
        origin=driver_terms.point(settings.origin),
        destination=driver_terms.point(settings.destination),
        centres=[driver_terms.point((c.lat, c.lon)) for c in community.centres(uow.db)],
        drivers=[pace.paced(each, quotes.of(str(terms[each.id].driver_id))) for each in drivers],
        max_minutes=settings.max_minutes,
        stops=_stops(uow, request.day, waiting, pins, {i: windows[i][: given[i]] for i in windows}),
        same_address_metres=SAME_ADDRESS_METRES,
        unload_minutes=trips.UNLOAD_MINUTES,
        **quotes.newcomer.day_fields(),
    )
    options = _options(uow, "send" if hurry and request.whole else request.kind, len(day.stops))
    keep = {
        key: [str(i) for i in each.stops if i in waiting.quantities and pins.get(i, key) == key]
        for key, each in terms.items()
    }
    others = {str(i): each[given[i] :] for i, each in windows.items() if each[given[i] :]}
    return PlanningInput(
        request=request,
        day=day,
        options=options,
        terms=terms,
        vacated=vacated,
        keep={key: ids for key, ids in keep.items() if ids},
        keep_only=not request.whole or any(route.under_way for route in out.values()),
        quantities=_dearest_first(uow, waiting.quantities),
        stretches=waiting.stretches,
        other_windows=others,
        left_out=waiting.left_out,
        maker_bases=waiting.bases,
        driver_bases={i: shifts.basis(own) for i, own in groupby(offers, lambda o: o.driver.id)},
        pace=asdict(quotes.newcomer.community),
        quotes=quotes,
        fingerprint=_fingerprint(
            day, options, waiting.quantities, waiting.left_out, *others.items()
        ),
    )


def _terms(
    uow: UnitOfWork, request: Request, offers: list[OfferedShift], out: list[Route]
) -> tuple[dict[str, DriverTerms], list[Driver]]:
    terms, drivers = {}, list[Driver]()
    for i, group in groupby(offers, lambda offer: offer.driver.id):
        if i in request.not_to or request.only not in (None, i):
            continue
        own = list(group)
        theirs = {route.id: route for route in out if route.driver_id == i}
        matched = {o.start: r for r, o in shifts.matched(uow, theirs.values(), own).items()}
        seen = _seen_by_a_plan(uow, request)
        for number, offer in enumerate(own, 1):
            if shifts.is_in(seen, offer):
                continue
            key = f"{i}/{number}" if number > 1 else str(i)
            found = driver_terms.of(uow, offer, theirs.get(matched.get(offer.start, 0)), key)
            if found and len(drivers) < MAX_DRIVERS:
                terms[key] = found[0]
                drivers.append(found[1])
    return terms, drivers


def _seen_by_a_plan(uow: UnitOfWork, request: Request) -> str:
    """A repair for one driver's new time leaves their other shifts alone."""
    notice = request.only and plans.notice(uow.db, request.day, request.only, Role.DRIVER)
    return notice.basis if notice and notice.reason == plans.PENDING else ""


def _vacated(uow: UnitOfWork, request: Request, out: Iterable[Route]) -> dict[str, DriverTerms]:
    def is_meant(route: Route) -> bool:
        named = request.asked and any(visit.maker_id in request.makers for visit in route.open)
        return bool(route.open) and route.over_at > uow.now and (request.whole or named)

    return {
        f"{route.driver_id}/r{route.id}": driver_terms.vacating(route)
        for route in out
        if route.driver.excluded and is_meant(route)
    }


def _driving(uow: UnitOfWork, day: date, terms: DriverTerms) -> tuple[float, float]:
    start = uow.wall_minutes(day, max(terms.departs_at, uow.now))
    return start, uow.wall_minutes(day, terms.departs_at + timedelta(minutes=terms.minutes))


def _pins(
    request: Request,
    waiting: Queue,
    terms: dict[str, DriverTerms],
    driving: dict[str, tuple[float, float]],
    own: dict[int, Visit],
) -> dict[int, str]:
    """The shift that each pinned maker goes to. A stop that is out moves only when that is sent."""
    pins: dict[int, str] = {}
    for maker in waiting.makers:
        meant = (
            request.whole or maker.id not in own or (request.asked and maker.id in request.makers)
        )
        if maker.pinned_to and meant:
            suits = {
                key: (maker.id in each.stops, overlap(waiting.stretches[maker.id][0], driving[key]))
                for key, each in terms.items()
                if each.driver_id == maker.pinned_to
            }
            pins |= {maker.id: max(suits, key=lambda key: suits[key])} if suits else {}
    return pins


def _windows(
    uow: UnitOfWork, day: date, waiting: Queue, driving: Iterable[tuple[float, float]]
) -> dict[int, list[Window]]:
    last = max((end for _, end in driving), default=0)

    @cache
    def window(stretch: Stretch) -> Window:
        whole_day = stretch[0] == 0 and stretch[1] >= max(MIDNIGHT, last)
        return None if whole_day else driver_terms.solver_window(uow, day, stretch)

    return {i: list(map(window, stretches)) for i, stretches in waiting.stretches.items()}


def _pair_up(stretches: list[Stretch], windows: list[Window]) -> int:
    """How many the solver may choose from. It takes two in order of time, so this sorts them."""
    pair = sorted(filter(None, windows[:2]))
    if len(pair) < 2 or pair[1][0] <= pair[0][1]:
        return 1
    stretches[:2], windows[:2] = sorted(stretches[:2]), pair
    return 2


def _dearest_first(uow: UnitOfWork, quantities: dict[int, Counts]) -> dict[int, Counts]:
    """A car that cannot take everything takes what is needed most."""
    order = sorted((item.key for item in uow.items), key=lambda k: -catalogue.worth(uow, {k: 1}))
    return {i: {k: counts[k] for k in order if k in counts} for i, counts in quantities.items()}


def _stops(
    uow: UnitOfWork,
    day: date,
    waiting: Queue,
    pins: dict[int, str],
    windows: dict[int, list[Window]],
) -> list[Stop]:
    makers, quantities = waiting.makers, waiting.quantities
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
            window=windows[maker.id][0],
            second_window=next(iter(windows[maker.id][1:]), None),
            max_visits=1,  # what is left is planned once that stop is ticked
            must_visit=maker.urgent or maker.id in pins,
            driver=pins.get(maker.id),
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
        fewest_drivers=not settings.even,
        what_if=kind == "preview" and settings.method == "search",
    )


def _fingerprint(day: Day, options: Options, *more: object) -> str:
    rules = options.model_dump_json(exclude={"seconds", "seed", "what_if"})
    return hashlib.sha256((day.model_dump_json() + rules + repr(more)).encode()).hexdigest()
