"""Sees that each maker in a day's plan has a stop, a repair on its way, or a reason."""

from datetime import date

from bot.dispatch import notices, presence, shifts
from bot.dispatch.reconciling import stops, waiting
from bot.dispatch.unit_of_work import UnitOfWork
from storage import people, plans, queues, routes
from storage.database import give_way
from storage.people import Person, Role
from storage.plans import PENDING, UNRECORDED
from storage.routes import State, Visit


def reconcile(uow: UnitOfWork, maker: Person) -> None:
    visits = routes.recent_visits(uow.db, maker.id, uow.yesterday)
    for visit in visits:
        if stops.reconcile(uow, visit.route, [visit]):
            stops.follow_route(uow, visit.route)
        elif visit.state == State.OPEN:  # the driver sees their amounts, notes and phone
            notices.flag(uow, visit.route.day, Role.DRIVER, visit.route.driver_id)
            if visit.route.capacity is not None:  # and with less to carry, may need no unloading
                stops.follow_route(uow, visit.route)
    uow.touched.makers.discard(maker.id)
    if not maker.is_maker:
        return
    known = plans.standings_of(uow.db, maker.id, Role.MAKER, uow.yesterday)
    if _jumps_the_cutoff(maker):
        live = (d for d in plans.days_sent(uow.db, uow.yesterday) if shifts.any_left(uow, d))
        known = dict.fromkeys(live, ("", "")) | known
    placed = {visit.route.day for visit in visits if visit.serves_the_day}
    for day in placed:
        notices.flag(uow, day, Role.MAKER, maker.id)
    for day in sorted(known.keys() - placed):
        _find_room(uow, maker, day, known[day], [v for v in visits if v.state == State.OPEN])
    if known and maker.stock:
        waiting.reconcile(uow, [maker.id])


def in_doubt(uow: UnitOfWork) -> set[int]:
    """Those off the routes for whom reconciling may have work. It reads, so a thread can ask."""
    found = {maker.id for maker in people.urgent(uow.db)}
    for day in plans.days_sent(uow.db, uow.yesterday):
        known = plans.standings_on(uow.db, day, Role.MAKER)
        open_visits = routes.open_by_maker(uow.db, besides=day)
        makers = people.by_ids(uow.db, known.keys() - routes.makers_on(uow.db, day))
        for i, facts in presence.facts_of_all(uow, makers.values(), day).items():
            give_way(uow.db)
            amounts = presence.to_plan(uow, makers[i].stock, day, open_visits[i])
            if presence.basis(facts, amounts) != known[i][1]:
                found.add(i)
    return found


def _find_room(
    uow: UnitOfWork, maker: Person, day: date, before: tuple[str, str], open_visits: list[Visit]
) -> None:
    facts, (was, tried_with) = presence.facts(uow, maker, day), before
    amounts = presence.to_plan(uow, maker.stock, day, open_visits)
    if (basis := presence.basis(facts, amounts)) == tried_with:
        return None
    obstacle = presence.obstacle(uow, maker, facts, amounts) if maker.stock else ""
    if tried_with == UNRECORDED:
        return plans.place(uow.db, day, Role.MAKER, {maker.id: (obstacle or was, basis)})
    if was == "excluded" and day <= uow.today and not shifts.any_left(uow, day):
        obstacle = was  # nobody can go now, so no later change makes that a day of waiting
    reason = PENDING if obstacle is None else obstacle
    # A stop that has just come off is worth a repair even with no driver: coordinators hear of it.
    lost_today = not tried_with and day >= uow.today
    if reason == PENDING and not lost_today and not shifts.any_left(uow, day):
        reason = "no_drivers"
    plans.place(uow.db, day, Role.MAKER, {maker.id: (reason, basis)})
    if reason == PENDING:
        queues.add_job(uow.db, "repair", day=day.isoformat())
    return None


def _jumps_the_cutoff(maker: Person) -> bool:
    """Stock that was already waiting when they were made urgent awaits the coordinator's Send."""
    since, waiting = maker.urgent_since, maker.waiting_since
    return maker.urgent and waiting is not None and (since is None or since < waiting)
