"""Reads the queue, the shifts and the routes already out into a brief for the solver."""

import hashlib
import secrets
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date

from bot.dispatch import catalogue, cutoff, pace, shifts, stock
from bot.dispatch.ageing import aged_rewards
from bot.dispatch.desk import Desk
from bot.dispatch.planning import seats
from bot.dispatch.planning.brief import Brief, Request, Seat
from bot.dispatch.refusal import Refusal
from bot.roads.places import Place, km_between
from solver import MAX_DRIVERS, MAX_STOPS, Day, Driver, Options, Stop
from storage import community, people, routes
from storage.columns import Counts
from storage.people import Person
from storage.routes import Route, State, Visit

_SECONDS = {"preview": 3.0, "adjust": 1.5, "repair": 1.5, "send": 5.0}


def gather(desk: Desk, request: Request, *, hurry: bool = False) -> Brief:
    """`hurry` is for a second attempt, after things changed during the first."""
    settings = desk.settings
    if settings.origin is None or settings.destination is None:
        raise Refusal("no_" + "_".join(settings.missing))
    out = {route.driver_id: route for route in routes.on(desk.db, request.day)}
    seated = _seats(desk, request, out)
    vacated = [i for i, route in out.items() if route.driver.excluded and route.open]
    own = {v.maker_id: v for i in (*seated, *vacated) if i in out for v in out[i].open}
    makers, quantities, left_out = _queue(desk, request, list(out.values()), own)
    stops = _stops(desk, request.day, makers, quantities, set(seated))
    learned = pace.learned(desk, request.day) if request.whole else pace.in_use(desk)
    day = Day(
        origin=seats.point(settings.origin),
        destination=seats.point(settings.destination),
        centres=[seats.point((c.lat, c.lon)) for c in community.centres(desk.db)],
        drivers=[driver for _, driver in seated.values()],
        max_minutes=settings.max_minutes,
        stops=stops,
        **pace.day_fields(learned),
    )
    options = _options(desk, "send" if hurry and request.whole else request.kind, len(stops))
    pins = {stop.id: stop.driver for stop in stops}
    keep = {str(i): [str(v.maker_id) for v in out[i].open] for i in seated if i in out}
    keep = {d: [m for m in ids if m in pins and pins[m] in (None, d)] for d, ids in keep.items()}
    return Brief(
        request=request,
        day=day,
        options=options,
        seats={i: seat for i, (seat, _) in seated.items()},
        vacated=vacated,
        keep={driver: ids for driver, ids in keep.items() if ids},
        keep_only=not request.whole or any(route.under_way for route in out.values()),
        quantities=quantities,
        left_out=left_out,
        pace=asdict(learned),
        fingerprint=_fingerprint(day, options, quantities, left_out),
    )


def obstacle(desk: Desk, maker: Person, day: date) -> str | None:
    """Why no route can visit this maker, whatever room there is."""
    origin = desk.settings.origin
    if maker.excluded:
        return "excluded"
    if maker.away_on == day:
        return "away"
    if maker.home is None:
        return "no_home"
    if origin and km_between(Place(*maker.home), Place(*origin)) > desk.settings.max_km:
        return "too_far"
    return None


def _seats(desk: Desk, request: Request, out: dict[int, Route]) -> dict[int, tuple[Seat, Driver]]:
    offers = [o for o in shifts.on(desk, request.day) if o.driver.id != request.not_to]
    found = {o.driver.id: seats.seat(desk, o, out.get(o.driver.id)) for o in offers[:MAX_DRIVERS]}
    return {i: seat for i, seat in found.items() if seat}


def _queue(
    desk: Desk, request: Request, out: list[Route], own: dict[int, Visit]
) -> tuple[list[Person], dict[int, Counts], dict[int, str]]:
    """The makers to plan, what to collect from each, and those left out from the start."""
    if request.whole:
        makers = list(people.with_stock(desk.db))
    else:
        makers = list(people.by_ids(desk.db, {*own, *request.makers}).values())
    available = _available(desk, request, makers, own)
    tried = set[int]()
    if request.day <= desk.today:
        tried = {v.maker_id for r in out for v in r.visits if v.state in (State.DONE, State.MISSED)}
    tried -= set(own)
    quantities, left_out = {}, {}
    for maker in makers:
        if not maker.is_maker or maker.id in tried or maker.id not in available:
            continue
        if reason := obstacle(desk, maker, request.day):
            left_out[maker.id] = reason
        elif not available[maker.id]:
            left_out[maker.id] = "unticked"
        else:
            quantities[maker.id] = available[maker.id]
    # Past the solver's limit, those who have waited least wait for the next plan.
    queue = sorted(
        (maker for maker in makers if maker.id in quantities),
        key=lambda m: (m.id not in own, not m.urgent, m.waiting_since or desk.now),
    )
    for maker in queue[MAX_STOPS:]:
        left_out[maker.id] = "no_time"
        del quantities[maker.id]
    return sorted(queue[:MAX_STOPS], key=lambda maker: maker.id), quantities, left_out


def _available(
    desk: Desk, request: Request, makers: Sequence[Person], own: dict[int, Visit]
) -> dict[int, Counts]:
    """Stock in time for this plan, less what an unticked stop may have collected already."""
    counts = {maker.id: maker.stock for maker in makers}
    if request.kind == "cutoff":
        for i, before in stock.as_of(desk, cutoff.reports_close(desk, request.day)).items():
            promised = own[i].planned if i in own else {}  # by a plan sent after the cutoff
            in_time = stock.total([promised, stock.less(before, promised)])
            if i in counts:
                counts[i] = stock.common(counts[i], in_time)
    if not request.whole:
        counts |= {i: visit.planned for i, visit in own.items()}
    counts = {i: waiting for i, waiting in counts.items() if waiting}
    for visit in routes.all_open_visits(desk.db):
        if visit.maker_id not in counts or visit is own.get(visit.maker_id):
            continue
        if visit.route.day == request.day:  # with a driver whom this plan leaves alone
            del counts[visit.maker_id]
        elif request.whole or visit.maker_id not in own:
            counts[visit.maker_id] = stock.less(counts[visit.maker_id], visit.planned)
    return counts


def _stops(
    desk: Desk, day: date, makers: list[Person], quantities: dict[int, Counts], drivers: set[int]
) -> list[Stop]:
    rewards = aged_rewards(
        [catalogue.worth(desk, quantities[maker.id]) for maker in makers],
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


def _options(desk: Desk, kind: str, stops: int) -> Options:
    settings = desk.settings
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
