"""Turns an outcome into the routes that drivers follow, in steps that each take a moment.

People go on writing between the steps. So each route is reconciled as soon as it is written.
"""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial
from typing import Any

from sqlmodel import insert

from bot.dispatch import forecast, notices, pace, trips
from bot.dispatch.planning import comparing, driver_terms
from bot.dispatch.planning.models import DriverTerms, Outcome, PlanningInput, Proposal
from bot.dispatch.reconciling import reconcile, waiting
from bot.dispatch.rules.stops import Cause
from bot.dispatch.unit_of_work import Step, UnitOfWork
from storage import people, plans, queues, routes
from storage.people import Role
from storage.plans import PENDING
from storage.routes import Route, State, Visit

_LEFT_OUT_AT_ONCE = 200


def steps(inputs: PlanningInput, outcome: Outcome) -> Iterator[Step]:
    if comparing.move_failed(inputs, outcome):
        return
    yield partial(_begin, inputs=inputs)
    writer = _Writer(inputs, outcome)
    yield from (partial(writer.write, key=key) for key in inputs.all_terms)
    left_out = list(outcome.left_out.items())
    for first in range(0, len(left_out), _LEFT_OUT_AT_ONCE):
        some = dict(left_out[first : first + _LEFT_OUT_AT_ONCE])
        yield partial(_leave_out, inputs=inputs, reasons=some)


def publish(uow: UnitOfWork, inputs: PlanningInput, outcome: Outcome) -> None:
    """All at once, for when nobody is waiting for a reply."""
    for step in steps(inputs, outcome):
        step(uow)
    conclude(uow, inputs, outcome)


def conclude(uow: UnitOfWork, inputs: PlanningInput, outcome: Outcome) -> None:
    """Has whatever changed during the solve caught up with."""
    request = inputs.request
    if request.whole or request.only:
        return queues.add_job(uow.db, "reconcile", planned=request.day.isoformat())
    moved = (inputs.all_terms[key].stops for key in comparing.drivers_affected(inputs, outcome))
    dropped = {i for stops in moved for i in stops} - routes.makers_on(uow.db, request.day)
    uow.touched.makers |= {*request.makers, *dropped}
    reconcile(uow)
    if set(plans.with_reason(uow.db, request.day, PENDING)) - set(request.makers):
        queues.add_job(uow.db, "repair", day=request.day.isoformat())
    return None


def _begin(uow: UnitOfWork, inputs: PlanningInput) -> None:
    request = inputs.request
    if request.whole:
        uow.change(pace=inputs.pace)
    if request.whole and inputs.quotes:
        pace.store(uow, request.day, inputs.quotes, inputs.driver_bases)
    seen = {
        i: ("", b) for i, b in inputs.driver_bases.items() if request.whole or i == request.only
    }
    plans.place(uow.db, request.day, Role.DRIVER, seen)


class _Writer:
    def __init__(self, inputs: PlanningInput, outcome: Outcome) -> None:
        self._inputs = inputs
        self._outcome = outcome
        self._day = inputs.request.day
        self._homes = {int(stop.id): [stop.lat, stop.lon] for stop in inputs.day.stops}
        self._had = {i: terms.route_id for terms in inputs.all_terms.values() for i in terms.stops}
        self._versions = {terms.route_id: terms.version for terms in inputs.all_terms.values()}

    def write(self, uow: UnitOfWork, key: str) -> None:
        inputs, terms = self._inputs, self._inputs.all_terms[key]
        proposal = self._outcome.routes.get(key)
        affected = comparing.affects(inputs, self._outcome, key)
        if not (proposal or terms.route_id) or not (affected or inputs.request.whole):
            return
        route = self._route(uow, terms)
        if driver_terms.version(route) != self._versions.get(route.id, driver_terms.version(route)):
            # It has moved on since. Those meant for it are left to a repair.
            new = set(proposal.makers if proposal else ()) - set(terms.stops)
            self._unplace(uow, new)
            uow.touched.makers |= new
        elif affected:
            self._rewrite(uow, route, terms, proposal)
        else:
            for visit in route.open:
                planned = inputs.quantities.get(visit.maker_id, visit.planned)
                visit.planned = trips.carload(planned, route.capacity)
        uow.touched.drivers.add(terms.driver_id)
        reconcile(uow)

    def _route(self, uow: UnitOfWork, terms: DriverTerms) -> Route:
        if terms.route_id:
            return uow.db.get_one(Route, terms.route_id)
        route = Route(day=self._day, driver_id=terms.driver_id, departs_at=uow.now, minutes=0)
        uow.db.add(route)
        uow.db.flush()
        return route

    def _rewrite(
        self, uow: UnitOfWork, route: Route, terms: DriverTerms, proposal: Proposal | None
    ) -> None:
        old = {visit.maker_id: visit for visit in route.open}
        arrivals = dict(zip(proposal.makers, proposal.arrivals, strict=True)) if proposal else {}
        wanted = [i for i in arrivals if i in old or self._claim(uow, i)]
        for i in old.keys() - wanted:
            old[i].state = State.RELEASED
        for visit in route.visits:
            if visit.state in (State.CANCELLED, State.RELEASED):
                visit.cause = Cause.REPLANNED  # its place on the route is gone
        self._unplace(uow, {*old, *wanted})
        if proposal is None:
            return
        _set_terms(uow, route, terms, proposal, self._inputs)
        route.estimated = self._outcome.estimated or proposal.estimated
        # Stops keep their numbers where the order allows: drivers type them from an older message.
        renumber, ticked = [i for i in old if i in wanted] != wanted, route.ticked
        for number, visit in enumerate(ticked if renumber else (), 1):
            visit.number = number
        rows = []
        for number, i in enumerate(wanted, len(ticked) + 1):
            fields = self._fields(i, terms, proposal) | forecast.times(uow, route, arrivals[i])
            fields |= {"number": number} if renumber else {}
            if i in old:
                old[i].sqlmodel_update(fields)
            else:
                rows.append(fields | {"route_id": route.id, "maker_id": i})
        uow.db.flush()
        if rows:  # as plain rows, at a fraction of the cost
            uow.db.connection().execute(insert(Visit), rows)
            waiting.reconcile(uow, set(wanted) - set(old))
        uow.db.expire(route, ["visits"])
        # A driver who left early was planned for the shift's hours, and gets times from now.
        as_solved = wanted == proposal.makers and forecast.leaves_at(uow, route) >= route.departs_at
        route.basis = forecast.basis(route) if as_solved else ""

    def _fields(self, maker_id: int, terms: DriverTerms, proposal: Proposal) -> dict[str, Any]:
        stretch = self._inputs.stretches[maker_id][self._outcome.stretch.get(maker_id, 0)]
        centre = proposal.unloads.get(maker_id)
        return {
            "planned": trips.carload(self._inputs.quantities[maker_id], terms.capacity),
            "place": self._homes[maker_id],
            "window": list(stretch),
            "unload_at": [centre.lat, centre.lon] if centre else [],
        }

    def _claim(self, uow: UnitOfWork, maker_id: int) -> bool:
        """Takes a maker from the route that they had. False if they have left or got another."""
        for visit in routes.visits_on(uow.db, maker_id, self._day):
            if visit.state == State.OPEN and visit.route_id == self._had.get(maker_id):
                fresh = self._versions[visit.route_id] == driver_terms.version(visit.route)
                visit.state, visit.cause = State.RELEASED, Cause.REPLANNED
                if fresh:  # this change is the plan's own
                    self._versions[visit.route_id] = driver_terms.version(visit.route)
                notices.flag(uow, self._day, Role.DRIVER, visit.route.driver_id)
            elif visit.serves_the_day:
                return False
        return people.is_maker(uow.db, maker_id)

    def _unplace(self, uow: UnitOfWork, maker_ids: set[int]) -> None:
        """Whoever then has no stop and is given no reason is found by the reconciler."""
        plans.place(uow.db, self._day, Role.MAKER, dict.fromkeys(maker_ids, ("", "")))


def _set_terms(
    uow: UnitOfWork, route: Route, terms: DriverTerms, proposal: Proposal, inputs: PlanningInput
) -> None:
    day, start, end = inputs.day, terms.behind["start"], proposal.end
    route.departs_at = terms.departs_at + timedelta(minutes=proposal.delay)
    route.minutes = min(terms.minutes - proposal.delay, day.max_minutes)
    route.delayed, route.mode, route.capacity = proposal.delay > 0, terms.mode, terms.capacity
    # As solved: the reconciler sees if they have changed since.
    drop_offs = {(each.lat, each.lon) for each in (day.destination, *day.centres)}
    route.centres = trips.centres_for(drop_offs, terms.capacity)
    route.start, route.end, route.travel = (
        [start.lat, start.lon],
        [end.lat, end.lon],
        proposal.travel,
    )
    route.own_start = route.own_start if route.under_way else start != day.origin
    route.own_end = end not in (day.destination, *day.centres)
    route.end_name = ""  # the reconciler names it
    finish = forecast.leaves_at(uow, route) + timedelta(minutes=proposal.minutes)
    forecast.expect(route, finish, proposal.reliability)


def _leave_out(uow: UnitOfWork, inputs: PlanningInput, reasons: dict[int, str]) -> None:
    request, day = inputs.request, inputs.request.day
    if request.only:  # why one more driver cannot help says less than the earlier reason
        undriven = set(plans.with_reason(uow.db, day, "no_drivers"))
        reasons = {i: reason for i, reason in reasons.items() if i in undriven}
    standings = {i: (reason, inputs.maker_bases[i]) for i, reason in reasons.items()}
    plans.place(uow.db, day, Role.MAKER, standings)
    waiting.reconcile(uow, reasons.keys())
