"""How an outcome differs from what people already have."""

from bot.dispatch.planning import driver_terms
from bot.dispatch.planning.models import Outcome, PlanningInput
from bot.dispatch.unit_of_work import UnitOfWork
from storage import plans, routes
from storage.people import Role


def is_unchanged(uow: UnitOfWork, inputs: PlanningInput) -> bool:
    sent = plans.last_sent(uow.db, inputs.request.day)
    return inputs.request.whole and sent is not None and sent.fingerprint == inputs.fingerprint


def is_stale(uow: UnitOfWork, inputs: PlanningInput, outcome: Outcome) -> bool:
    """Whether, during the solve, a driver whom it would affect changed terms or ticked a stop."""
    affected = {i for i in inputs.terms if affects(inputs, outcome, i)}
    before = {i: inputs.terms[i].version for i in affected}
    return driver_terms.version_now(uow, inputs.request.day, affected) != before


def is_news(uow: UnitOfWork, inputs: PlanningInput, outcome: Outcome) -> bool:
    """Whether coordinators would learn anything that earlier summaries did not tell them."""
    day = inputs.request.day
    if drivers_affected(inputs, outcome) or not plans.was_sent(uow.db, day):
        return True
    known = {s.person_id for s in plans.notices(uow.db, day, Role.MAKER) if s.reason}
    planned = {v.maker_id: v.planned for route in routes.on(uow.db, day) for v in route.open}
    grew = any(inputs.quantities.get(i, counts) != counts for i, counts in planned.items())
    return grew or not set(outcome.left_out) <= known


def drivers_affected(inputs: PlanningInput, outcome: Outcome) -> list[int]:
    """Those who would gain or lose stops."""
    if move_failed(inputs, outcome):
        return []
    return [*(i for i in inputs.terms if _stops_differ(inputs, outcome, i)), *inputs.vacated]


def affects(inputs: PlanningInput, outcome: Outcome, driver_id: int) -> bool:
    """When routes are to be kept, one with the same stops is left exactly as it is."""
    whole = not inputs.keep_only or driver_id in inputs.vacated
    return whole or _stops_differ(inputs, outcome, driver_id)


def move_failed(inputs: PlanningInput, outcome: Outcome) -> bool:
    """A stop that cannot go to the driver it was pinned to stays where it is."""
    planned = {maker for terms in inputs.terms.values() for maker in terms.stops}
    moving = planned & set(inputs.request.makers) & set(inputs.quantities)
    return bool(moving & set(outcome.left_out))


def _stops_differ(inputs: PlanningInput, outcome: Outcome, driver_id: int) -> bool:
    proposal = outcome.routes.get(driver_id)
    return set(proposal.makers if proposal else ()) != set(inputs.terms[driver_id].stops)
