"""Keeps each route within a shift that its driver still offers, between today's start and end."""

from collections import defaultdict
from datetime import date, timedelta

from bot.dispatch import cutoff, presence, shifts, trips
from bot.dispatch.reconciling import stops
from bot.dispatch.rules import dates
from bot.dispatch.rules.shifts import departure
from bot.dispatch.rules.stops import MAKERS_DOING, Cause
from bot.dispatch.shifts import OfferedShift
from bot.dispatch.unit_of_work import UnitOfWork
from bot.roads.places import Place, km_between
from storage import plans, queues, routes
from storage.people import Person, Role
from storage.plans import PENDING, UNRECORDED
from storage.routes import Route, State

CLOSED = "closed"


def reconcile(uow: UnitOfWork, driver: Person) -> None:
    own = routes.of_driver_since(uow.db, driver.id, uow.yesterday)
    known = plans.standings_of(uow.db, driver.id, Role.DRIVER, uow.yesterday)
    sent = plans.days_sent(uow.db, uow.yesterday)
    closed = _closed_days(uow)
    days = {*known, *sent, *closed, *(route.day for route in own)}
    offers = shifts.of_driver(uow, driver, days)
    for day in sorted(days):
        offered, driven = [o for o in offers if o.day == day], [r for r in own if r.day == day]
        matched = shifts.matched(uow, driven, offered)
        matched |= _in_what_is_left(uow, driven, offered, matched, known.get(day, ("", ""))[1])
        given_up = {r.id: _as_planned(r) for r in driven if r.withdrawn}
        for route in driven:
            _reconcile_route(uow, route, matched.get(route.id))
        back = [
            matched[r.id]
            for r in driven
            if r.open and r.id in matched and given_up.get(r.id) == _as_planned(r)
        ]
        if day in known or (offered and (day in sent or day in closed)):
            before = known.get(day, ("", ""))
            if day in closed:
                _note(uow, driver, day, before, (before[0], CLOSED if offered else ""))
            else:
                _offer_time(uow, driver, day, before, offered, back, sent=day in sent)


def in_doubt(uow: UnitOfWork) -> set[int]:
    """Whoever has a route, or a shift on a date that is planned or closed."""
    days = {*plans.days_sent(uow.db, uow.yesterday), *_closed_days(uow)}
    found = {offer.driver.id for day in days for offer in shifts.on(uow, day, closed_too=True)}
    return found | plans.people_since(uow.db, uow.yesterday, Role.DRIVER)


def unseen_by_plan(uow: UnitOfWork, day: date) -> set[int]:
    """Whose hours on that date are not those that its plan was made for."""
    offered: dict[int, list[OfferedShift]] = defaultdict(list)
    for offer in shifts.on(uow, day):
        offered[offer.driver.id].append(offer)
    known = plans.standings_on(uow.db, day, Role.DRIVER)
    return {i for i in {*offered, *known} if known.get(i) != ("", shifts.basis(offered[i]))}


def _closed_days(uow: UnitOfWork) -> set[date]:
    return {d for d in dates.expanded(presence.closures(uow, uow.yesterday)) if d >= uow.yesterday}


def _in_what_is_left(
    uow: UnitOfWork,
    driven: list[Route],
    offered: list[OfferedShift],
    matched: dict[int, OfferedShift],
    basis: str,
) -> dict[int, OfferedShift]:
    """A long shift may be cut to hours that its route does not touch. The route moves there."""
    found: dict[int, OfferedShift] = {}
    for route in driven:
        if route.id in matched or not route.open or route.under_way or route.over_at <= uow.now:
            continue
        leaves = uow.wall_minutes(route.day, route.departs_at)
        for offer in offered:
            free = offer not in (*matched.values(), *found.values())
            whole = min(offer.start, leaves), max(offer.hours[1], leaves + 1)
            if free and not shifts.is_over(uow, offer) and shifts.has_seen(basis, whole):
                found.setdefault(route.id, offer)
    return found


def _offer_time(
    uow: UnitOfWork,
    driver: Person,
    day: date,
    before: tuple[str, str],
    offered: list[OfferedShift],
    back: list[OfferedShift],
    *,
    sent: bool,
) -> None:
    """Time that no plan has seen yet goes to the makers who were left out.

    A shift that is `back` with its whole route is not new, unless someone has lacked a driver.
    """
    if back and plans.with_reason(uow.db, day, "no_drivers"):
        back = []
    old = offered if before[1] == UNRECORDED else back
    seen = [offer for offer in offered if offer in old or shifts.is_in(before[1], offer)]
    new = [offer for offer in offered if offer not in seen]
    # New time stays out of the basis until a plan has seen it, so the repair knows which it is.
    _note(uow, driver, day, before, (PENDING if new else "", shifts.basis(seen)))
    # Before the cutoff, its plan will use the time. Time offered during its solve is still pending.
    if sent and any(not shifts.is_over(uow, o) for o in new) and day <= cutoff.closed_day(uow):
        queues.add_job(uow.db, "repair", day=day.isoformat(), only=driver.id)


def _as_planned(route: Route) -> tuple[object, ...]:
    """The same before and after a withdrawal, if all its stops come back in the same hours."""
    ours = State.RELEASED if route.withdrawn else State.OPEN
    kept = {v.id for v in route.visits if v.state == ours and v.cause in ("", Cause.NO_SHIFT)}
    return route.departs_at, route.ends_at, kept


def _note(
    uow: UnitOfWork, driver: Person, day: date, before: tuple[str, str], now: tuple[str, str]
) -> None:
    if now != before:
        plans.place(uow.db, day, Role.DRIVER, {driver.id: now})


def _reconcile_route(uow: UnitOfWork, route: Route, offer: OfferedShift | None) -> None:
    if route.over_at <= uow.now and (offer is None or shifts.is_over(uow, offer)):
        return
    had, was_withdrawn = len(route.open), route.withdrawn
    route.withdrawn = offer is None
    retimed = offer is not None and not route.delivered and _follow_shift(uow, route, offer)
    if not route.delivered and route.start and _follow_way(uow, route):
        route.travel, retimed = {}, True
    if retimed:
        route.refit = True
        for visit in route.visits:
            if visit.cause in MAKERS_DOING:  # it fitted the old hours, which proves nothing now
                visit.cause = Cause.REPLANNED
    stops.reconcile(uow, route, route.visits, retimed=retimed)
    if route.withdrawn != was_withdrawn and (count := had or len(route.open)):
        news = {"route": route.id, "stops": count, "withdrawn": route.withdrawn}
        queues.add_job(uow.db, "tell_of_withdrawal", **news)
    stops.follow_route(uow, route)


def _follow_shift(uow: UnitOfWork, route: Route, offer: OfferedShift) -> bool:
    start, end = shifts.period(uow, offer)
    departs_at = departure(start, uow.now, route.departs_at, under_way=route.under_way)
    route.delayed = route.delayed and departs_at <= route.departs_at < end
    departs_at = route.departs_at if route.delayed else min(departs_at, end - timedelta(minutes=1))
    before = (route.departs_at, route.ends_at)
    route.departs_at, route.minutes = departs_at, shifts.route_minutes(uow, departs_at, end)
    return before != (route.departs_at, route.ends_at)


def _follow_way(uow: UnitOfWork, route: Route) -> bool:
    """True if its legs have changed."""
    before, route.mode = route.mode, route.driver.mode
    return any([before != route.mode, _follow_ends(uow, route), _follow_centres(uow, route)])


def _follow_centres(uow: UnitOfWork, route: Route) -> bool:
    """True if one has gone that the route counted on."""
    if (centres := trips.centres_for(uow.drop_offs(), route.capacity)) == route.centres:
        return False
    route.centres, route.travel = centres, {}
    return bool(centres) and any(v.unload_at not in ([], *centres) for v in route.open)


def _follow_ends(uow: UnitOfWork, route: Route) -> bool:
    """A driver's own ends count from the next plan on. The community's count at once."""
    before, origin = (route.start, route.end), uow.settings.origin
    if origin and not route.own_start and not route.under_way:
        route.start = list(origin)
    if not route.own_end and (ends := uow.drop_offs()):
        end = (route.end[0], route.end[1])
        if end not in ends:
            last = next((v.place for v in reversed(route.stops) if v.place), route.start)
            end = min(ends, key=lambda pair: km_between(Place(*pair), Place(last[0], last[1])))
        route.end, route.end_name = list(end), ends[end]
    return before != (route.start, route.end)
