"""How an outcome differs from what people already have."""

from bot.dispatch.desk import Desk
from bot.dispatch.planning import seats
from bot.dispatch.planning.brief import Brief, Outcome
from storage import plans, routes
from storage.people import Role


def is_unchanged(desk: Desk, brief: Brief) -> bool:
    sent = plans.last_sent(desk.db, brief.request.day)
    return brief.request.whole and sent is not None and sent.fingerprint == brief.fingerprint


def is_stale(desk: Desk, brief: Brief, outcome: Outcome) -> bool:
    """Whether, during the solve, a driver whom it would affect changed terms or ticked a stop."""
    affected = {i for i in brief.seats if affects(brief, outcome, i)}
    before = {i: brief.seats[i].version for i in affected}
    return seats.version_now(desk, brief.request.day, affected) != before


def is_news(desk: Desk, brief: Brief, outcome: Outcome) -> bool:
    """Whether coordinators would learn anything that earlier summaries did not tell them."""
    day = brief.request.day
    if drivers_affected(brief, outcome) or not plans.was_sent(desk.db, day):
        return True
    known = {s.person_id for s in plans.standings(desk.db, day, Role.MAKER) if s.reason}
    planned = {v.maker_id: v.planned for route in routes.on(desk.db, day) for v in route.open}
    grew = any(brief.quantities.get(i, counts) != counts for i, counts in planned.items())
    return grew or not set(outcome.left_out) <= known


def drivers_affected(brief: Brief, outcome: Outcome) -> list[int]:
    """Those who would gain or lose stops."""
    if move_failed(brief, outcome):
        return []
    return [*(i for i in brief.seats if _stops_differ(brief, outcome, i)), *brief.vacated]


def affects(brief: Brief, outcome: Outcome, driver_id: int) -> bool:
    """When routes are to be kept, one with the same stops is left exactly as it is."""
    whole = not brief.keep_only or driver_id in brief.vacated
    return whole or _stops_differ(brief, outcome, driver_id)


def move_failed(brief: Brief, outcome: Outcome) -> bool:
    """A stop that cannot go to the driver it was pinned to stays where it is."""
    seated = {maker for seat in brief.seats.values() for maker in seat.stops}
    moving = seated & set(brief.request.makers) & set(brief.quantities)
    return bool(moving & set(outcome.left_out))


def _stops_differ(brief: Brief, outcome: Outcome, driver_id: int) -> bool:
    proposal = outcome.routes.get(driver_id)
    return set(proposal.makers if proposal else ()) != set(brief.seats[driver_id].stops)
