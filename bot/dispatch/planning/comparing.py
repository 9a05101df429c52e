"""How an outcome differs from what people already have."""

from sqlmodel import col

from bot.dispatch.planning import driver_terms
from bot.dispatch.planning.models import Outcome, PlanningInput
from bot.dispatch.trips import carload
from bot.dispatch.unit_of_work import UnitOfWork
from storage import plans, routes
from storage.people import Role
from storage.routes import Route, State

PROMISED = ("planned", "next")  # as what a maker was last told


def is_unchanged(uow: UnitOfWork, inputs: PlanningInput) -> bool:
    """The same facts as last time, and the routes still as that plan made them."""
    sent = plans.last_sent(uow.db, inputs.request.day)
    if not inputs.request.whole or sent is None or sent.fingerprint != inputs.fingerprint:
        return False
    made = {key: set(route["makers"]) for key, route in sent.outcome["routes"].items()}
    return made == {key: set(terms.stops) for key, terms in inputs.all_terms.items() if terms.stops}


def is_stale(uow: UnitOfWork, inputs: PlanningInput, outcome: Outcome) -> bool:
    """Whether a route that it would rewrite has moved on during the solve."""
    affected = (t for key, t in inputs.all_terms.items() if affects(inputs, outcome, key))
    before = {terms.route_id: terms.version for terms in affected if terms.route_id}
    now = routes.where(uow.db, col(Route.id).in_(before))
    return before != {route.id: driver_terms.version(route) for route in now}


def is_news(uow: UnitOfWork, inputs: PlanningInput, outcome: Outcome) -> bool:
    """Whether coordinators would learn anything that earlier summaries did not tell them."""
    request, day = inputs.request, inputs.request.day
    if drivers_affected(inputs, outcome) or not plans.was_sent(uow.db, day):
        return True
    if not request.whole:
        lost = (plans.notice(uow.db, day, i, Role.MAKER) for i in outcome.left_out)
        promised = not request.only and any(n and n.told.get("state") in PROMISED for n in lost)
        return promised or (request.asked and bool(outcome.left_out))
    known = {i for i, (why, _) in plans.standings_on(uow.db, day, Role.MAKER).items() if why}
    grew = any(
        carload(inputs.quantities.get(visit.maker_id, visit.planned), route.capacity)
        != visit.planned
        for route in routes.on(uow.db, day)
        for visit in route.open
    )
    return grew or not set(outcome.left_out) <= known


def as_published(uow: UnitOfWork, inputs: PlanningInput, outcome: Outcome) -> Outcome:
    """Less the stops that came off at once, as something had changed during the solve."""
    if move_failed(inputs, outcome):
        return outcome
    on_routes = routes.makers_on(uow.db, inputs.request.day)
    known = plans.standings_on(uow.db, inputs.request.day, Role.MAKER)
    kept = {
        key: route.model_copy(update={"makers": [i for i in route.makers if i in on_routes]})
        for key, route in outcome.routes.items()
    }
    gone = (i for route in outcome.routes.values() for i in route.makers if i not in on_routes)
    left_out = outcome.left_out | {i: known[i][0] for i in gone if known.get(i, ("",))[0]}
    left = {key: route for key, route in kept.items() if route.makers}
    return outcome.model_copy(update={"routes": left, "left_out": left_out})


def drivers_affected(inputs: PlanningInput, outcome: Outcome) -> list[str]:
    """The shifts that would gain or lose stops."""
    if move_failed(inputs, outcome):
        return []
    return [key for key in inputs.all_terms if _stops_differ(inputs, outcome, key)]


def stops_before(uow: UnitOfWork, inputs: PlanningInput, key: str) -> int:
    """As people knew the route: with the stops that came off only to be planned again."""
    terms, day = inputs.all_terms[key], inputs.request.day
    route = uow.db.get(Route, terms.route_id) if terms.route_id else None
    off = {v.maker_id for v in route.visits if v.state == State.RELEASED} if route else set()
    back = off.intersection(v.maker_id for v in (route.open if route else ())) - set(terms.stops)
    heard = (plans.notice(uow.db, day, i, Role.MAKER) for i in back)
    return len(terms.stops) + sum(n.told.get("state") in PROMISED for n in heard if n)


def affects(inputs: PlanningInput, outcome: Outcome, key: str) -> bool:
    """When routes are to be kept, one with the same stops is left exactly as it is."""
    return not inputs.keep_only or _stops_differ(inputs, outcome, key)


def move_failed(inputs: PlanningInput, outcome: Outcome) -> list[int]:
    """Stops that cannot go to the driver they were pinned to. They stay where they are."""
    planned = {maker for terms in inputs.terms.values() for maker in terms.stops}
    moving = planned & set(inputs.request.makers) & set(inputs.quantities)
    return sorted(moving & set(outcome.left_out))


def _stops_differ(inputs: PlanningInput, outcome: Outcome, key: str) -> bool:
    proposal = outcome.routes.get(key)
    return set(proposal.makers if proposal else ()) != set(inputs.all_terms[key].stops)
