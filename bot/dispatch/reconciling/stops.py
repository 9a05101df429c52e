"""Keeps each stop true to its maker and its route."""

from collections.abc import Sequence
from datetime import date

from bot.dispatch import forecast, notices, presence, progress
from bot.dispatch.rules import stops as rules
from bot.dispatch.rules.stops import Cause, Kept, StopFacts
from bot.dispatch.unit_of_work import UnitOfWork
from storage import plans, queues, routes
from storage.people import Role
from storage.routes import Route, State, Visit


def reconcile(
    uow: UnitOfWork, route: Route, visits: Sequence[Visit], *, retimed: bool = False
) -> bool:
    """For some or all of a route's stops, in the same few queries. True if they have changed."""
    if route.over_at <= uow.now:
        _review_overdue(uow, route, [v for v in visits if v.state == State.OPEN])
        return False
    visits = [v for v in visits if v.state == State.OPEN or _may_return(uow, v, retimed=retimed)]
    if not visits:
        return False
    makers = {visit.maker_id: visit.maker for visit in visits}
    facts = presence.facts_of_all(uow, makers.values(), route.day)
    others = routes.visits_up_to(uow.db, makers.keys(), route.day)
    changed = False
    for visit in visits:
        verdict = rules.review(_facts(uow, visit, others[visit.maker_id]), facts[visit.maker_id])
        if isinstance(verdict, Kept):
            changed |= _keep(uow, visit, verdict)
        elif visit.state == State.OPEN:
            take_off(uow, visit, verdict)
            changed = True
    return changed


def take_off(uow: UnitOfWork, visit: Visit, cause: Cause) -> None:
    visit.state = State.CANCELLED if cause in rules.CANCELS else State.RELEASED
    visit.cause = cause
    # With no basis, they count as never tried, and so are offered to the other drivers.
    plans.place(uow.db, visit.route.day, Role.MAKER, {visit.maker_id: ("", "")})
    uow.taken_off.append(visit)
    uow.touched.makers.add(visit.maker_id)


def follow_route(uow: UnitOfWork, route: Route) -> None:
    """Asks for new times if the route is no longer the one that they were worked out for."""
    if route.over_at > uow.now and (route.refit or route.basis != forecast.basis(route)):
        if any(str(visit.maker_id) not in route.travel for visit in route.open):
            route.travel = {}  # measured while that stop was ticked off
        queues.add_job(uow.db, "forecast", route=route.id)
    notices.flag(uow, route.day, Role.DRIVER, route.driver_id)


def apply_forecast(uow: UnitOfWork, route: Route, found: forecast.Forecast) -> None:
    """One for a route that has changed since is dropped: a newer job is waiting."""
    if found.basis != forecast.basis(route) or route.over_at <= uow.now:
        return
    for visit in route.open:
        if visit.id in found.shed:
            take_off(uow, visit, Cause.NO_TIME)
        else:
            visit.sqlmodel_update(found.times.get(visit.id, {}))
            visit.unload_at = found.unloads.get(visit.id, [])
    if found.period:
        departs_at, route.minutes = found.period
        route.departs_at, route.delayed = departs_at, True
    if not route.travel:
        route.estimated = found.estimated
    route.travel, route.basis = route.travel or found.travel, forecast.basis(route)
    forecast.expect(route, found.expected_end, found.reliability)
    notices.flag(uow, route.day, Role.DRIVER, route.driver_id)
    notices.flag(uow, route.day, Role.MAKER, *(visit.maker_id for visit in route.open))


def _review_overdue(uow: UnitOfWork, route: Route, visits: list[Visit]) -> None:
    if not visits:
        return
    others = routes.visits_up_to(uow.db, [visit.maker_id for visit in visits], route.day)
    for visit in visits:
        maker = visit.maker
        if cause := rules.review_overdue(visit.planned, maker.stock, member=maker.is_maker):
            take_off(uow, visit, cause)
        elif _is_served(visit, others[maker.id]):  # it was for the rest of a tick since undone
            take_off(uow, visit, Cause.COVERED)


def _is_served(visit: Visit, others: Sequence[tuple[date, Visit]]) -> bool:
    same_day = (other for day, other in others if day == visit.route.day)
    return any(other.id < visit.id and other.serves_the_day for other in same_day)


def _keep(uow: UnitOfWork, visit: Visit, kept: Kept) -> bool:
    before = (visit.state, visit.window)
    if visit.state != State.OPEN:
        if visit.maker.excluded or visit.route.driver.excluded:
            visit.cause = Cause.REPLANNED  # or including them would change the route unasked
            return False
        visit.state, visit.cause = State.OPEN, ""
        plans.place(uow.db, visit.route.day, Role.MAKER, {visit.maker_id: ("", "")})
        uow.touched.makers.add(visit.maker_id)
    visit.planned, visit.window = dict(kept.planned), list(kept.window)
    return before != (visit.state, visit.window)


def _may_return(uow: UnitOfWork, visit: Visit, *, retimed: bool) -> bool:
    """Only the maker's latest stop of that date can, so never one that another driver has taken."""
    route = visit.route
    set_off = progress.is_on_the_road(route, uow.now)
    if visit.state in (State.DONE, State.MISSED):
        return False
    if not rules.may_return(visit.cause, set_off=set_off, retimed=retimed):
        return False
    others = routes.open_visits(uow.db, visit.maker_id)
    free = presence.to_plan(uow, visit.maker.stock, route.day, others)
    return bool(free) and routes.visits_on(uow.db, visit.maker_id, route.day)[-1] is visit


def _facts(uow: UnitOfWork, visit: Visit, others: Sequence[tuple[date, Visit]]) -> StopFacts:
    route = visit.route
    departs, ends, earliest, latest = (
        uow.wall_minutes(route.day, moment or route.departs_at)
        for moment in (route.departs_at, route.ends_at, visit.earliest, visit.latest)
    )
    return StopFacts(
        place=(visit.place[0], visit.place[1]) if visit.place else None,
        planned=visit.planned,
        window=(visit.window[0], visit.window[1]) if visit.window else None,
        arrival=(earliest, latest),
        driving=(departs, ends),
        offered=not route.withdrawn,
        handed_back=visit.declined or route.closed,
        limited_load=route.driver.capacity is not None,
        earlier=[other.planned for day, other in others if day < route.day],
        served=_is_served(visit, others),
    )
