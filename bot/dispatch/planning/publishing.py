"""Turns an outcome into the routes that drivers follow."""

from datetime import date

from sqlmodel import col, update

from bot.dispatch import forecast, standings
from bot.dispatch.desk import Desk
from bot.dispatch.planning import seats
from bot.dispatch.planning.brief import Brief, Outcome, Proposal
from bot.dispatch.planning.gathering import obstacle
from solver import Point
from storage import community, people, plans, routes
from storage.people import Person, Role
from storage.routes import Route, State, Visit


def is_stale(desk: Desk, brief: Brief, outcome: Outcome) -> bool:
    """Whether, during the solve, a driver whom it would affect changed terms or ticked a stop."""
    affected = {i for i in brief.seats if _affects(brief, outcome, i)}
    before = {i: brief.seats[i].version for i in affected}
    return seats.version_now(desk, brief.request.day, affected) != before


def publish(desk: Desk, brief: Brief, outcome: Outcome) -> None:
    day = brief.request.day
    desk.change(pace=brief.pace)
    out = {route.driver_id: route for route in routes.on(desk.db, day)}
    if _move_failed(brief, outcome):
        return
    makers = _still_waiting(desk, brief, outcome)
    for driver_id in (*brief.seats, *brief.vacated):
        route, proposal = out.get(driver_id), outcome.routes.get(driver_id)
        if route and brief.keep_only and not _affects(brief, outcome, driver_id):
            for visit in route.open:
                visit.planned = brief.quantities.get(visit.maker_id, visit.planned)
        elif route or proposal:
            route = route or _new_route(desk, brief, driver_id)
            before = [visit.maker_id for visit in route.open]
            _rewrite(desk, brief, route, proposal, makers)
            route.estimated = outcome.estimated
            after = [visit.maker_id for visit in route.open]
            standings.touch(desk, day, Role.MAKER, *{*before, *after})
    planned = (i for proposal in outcome.routes.values() for i in proposal.makers)
    standings.touch(desk, day, Role.MAKER, *(planned if brief.request.whole else ()))
    standings.touch(desk, day, Role.DRIVER, *brief.seats, *brief.vacated)
    standings.leave_out(desk, day, outcome.left_out)
    _start_ageing(desk, day, outcome)


def drivers_affected(brief: Brief, outcome: Outcome) -> list[int]:
    """Those who would gain or lose stops."""
    if _move_failed(brief, outcome):
        return []
    return [*(i for i in brief.seats if _stops_differ(brief, outcome, i)), *brief.vacated]


def is_news(desk: Desk, brief: Brief, outcome: Outcome) -> bool:
    """Whether coordinators would learn anything that earlier summaries did not tell them."""
    day = brief.request.day
    if drivers_affected(brief, outcome) or not plans.was_sent(desk.db, day):
        return True
    known = {s.person_id for s in plans.standings(desk.db, day, Role.MAKER) if s.reason}
    planned = {v.maker_id: v.planned for route in routes.on(desk.db, day) for v in route.open}
    grew = any(brief.quantities.get(i, counts) != counts for i, counts in planned.items())
    return grew or not set(outcome.left_out) <= known


def is_unchanged(desk: Desk, brief: Brief) -> bool:
    sent = plans.last_sent(desk.db, brief.request.day)
    return brief.request.whole and sent is not None and sent.fingerprint == brief.fingerprint


def _affects(brief: Brief, outcome: Outcome, driver_id: int) -> bool:
    whole = not brief.keep_only or driver_id in brief.vacated
    return whole or _stops_differ(brief, outcome, driver_id)


def _stops_differ(brief: Brief, outcome: Outcome, driver_id: int) -> bool:
    proposal = outcome.routes.get(driver_id)
    return set(proposal.makers if proposal else ()) != set(brief.seats[driver_id].stops)


def _move_failed(brief: Brief, outcome: Outcome) -> bool:
    """A stop that cannot go to the driver it was pinned to stays where it is."""
    seated = {maker for seat in brief.seats.values() for maker in seat.stops}
    moving = seated & set(brief.request.makers) & set(brief.quantities)
    return bool(moving & set(outcome.left_out))


def _still_waiting(desk: Desk, brief: Brief, outcome: Outcome) -> dict[int, Person]:
    """Leaves out makers who cancelled or moved during the solve."""
    homes = {int(stop.id): (stop.lat, stop.lon) for stop in brief.day.stops}
    planned = people.by_ids(desk.db, (i for route in outcome.routes.values() for i in route.makers))
    return {
        i: maker
        for i, maker in planned.items()
        if maker.is_maker
        and maker.stock
        and maker.home == homes[i]
        and not obstacle(desk, maker, brief.request.day)
    }


def _new_route(desk: Desk, brief: Brief, driver_id: int) -> Route:
    seat = brief.seats[driver_id]
    route = Route(
        day=brief.request.day, driver_id=driver_id, departs_at=seat.departs_at, minutes=seat.minutes
    )
    desk.db.add(route)
    return route


def _rewrite(
    desk: Desk, brief: Brief, route: Route, proposal: Proposal | None, makers: dict[int, Person]
) -> None:
    old = {visit.maker_id: visit for visit in route.open}
    wanted = [i for i in proposal.makers if i in makers] if proposal else []
    for i in old.keys() - wanted:
        old[i].state = State.RELEASED
    if proposal is None:
        forecast.refresh(desk, route)
        return
    # Stops keep their numbers where the order allows: drivers type them from an older message.
    if [i for i in old if i in wanted] != wanted:
        visits = [old.get(i) or Visit(maker=makers[i], maker_id=i) for i in wanted]
        for number, visit in enumerate([*route.ticked, *visits], 1):
            visit.number = number
        route.visits.extend(visit for visit in visits if visit.maker_id not in old)
    for visit in route.open:
        visit.planned = brief.quantities[visit.maker_id]
    seat = brief.seats[route.driver_id]
    route.departs_at, route.minutes = seat.departs_at, seat.minutes
    route.start = [seat.behind["start"].lat, seat.behind["start"].lon]
    route.end = [proposal.end.lat, proposal.end.lon]
    route.end_name = _name_of(desk, proposal.end)
    route.travel = proposal.travel
    if wanted == proposal.makers:
        forecast.apply(desk, route, proposal.arrivals, proposal.minutes, proposal.reliability)
    else:
        forecast.refresh(desk, route)


def _name_of(desk: Desk, end: Point) -> str:
    if (end.lat, end.lon) == desk.settings.destination:
        return desk.settings.destination_name
    centres = community.centres(desk.db)
    return next((c.name for c in centres if (c.lat, c.lon) == (end.lat, end.lon)), "")


def _start_ageing(desk: Desk, day: date, outcome: Outcome) -> None:
    skipped = [i for i, reason in outcome.left_out.items() if reason not in ("away", "excluded")]
    fresh = col(Person.id).in_(skipped) & col(Person.skipped_since).is_(None)
    change = update(Person).where(fresh, col(Person.waiting_since).is_not(None))
    desk.db.connection().execute(change.values(skipped_since=day))
