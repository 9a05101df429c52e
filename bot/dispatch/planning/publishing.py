"""Turns an outcome into the routes that drivers follow."""

from datetime import date
from typing import Any

from sqlmodel import col, insert, select, update

from bot.dispatch import forecast, notices
from bot.dispatch.planning import comparing
from bot.dispatch.planning.models import Outcome, PlanningInput, Proposal
from bot.dispatch.unit_of_work import UnitOfWork
from solver import Point
from storage import community, routes
from storage.people import Person, Role
from storage.routes import Route, State, Visit


def publish(uow: UnitOfWork, inputs: PlanningInput, outcome: Outcome) -> None:
    if comparing.move_failed(inputs, outcome):
        return
    day = inputs.request.day
    uow.change(pace=inputs.pace)
    out = {route.driver_id: route for route in routes.on(uow.db, day)}
    out |= _new_routes(uow, inputs, outcome.routes.keys() - out.keys())
    writer = _Writer(uow, inputs)
    for driver_id in out.keys() & {*inputs.terms, *inputs.vacated}:
        route = out[driver_id]
        if comparing.affects(inputs, outcome, driver_id):
            writer.rewrite(route, outcome.routes.get(driver_id))
            route.estimated = outcome.estimated
        else:
            for visit in route.open:
                visit.planned = inputs.quantities.get(visit.maker_id, visit.planned)
    writer.finish()
    notices.touch(uow, day, Role.DRIVER, *inputs.terms, *inputs.vacated)
    notices.leave_out(uow, day, outcome.left_out)
    _start_ageing(uow, day, outcome)


class _Writer:
    """New visits go in as plain rows, all at once: replies wait while a city's are written."""

    def __init__(self, uow: UnitOfWork, inputs: PlanningInput) -> None:
        self._desk = uow
        self._brief = inputs
        self._waiting = _still_waiting(uow, inputs)
        self._centres = {(c.lat, c.lon): c.name for c in community.centres(uow.db)}
        self._rows: list[dict[str, Any]] = []
        self._makers: set[int] = set()
        self._rewritten: list[Route] = []
        self._shortened: list[Route] = []

    def rewrite(self, route: Route, proposal: Proposal | None) -> None:
        old = {visit.maker_id: visit for visit in route.open}
        arrivals = dict(zip(proposal.makers, proposal.arrivals, strict=True)) if proposal else {}
        wanted = [i for i in arrivals if i in self._waiting]
        for i in old.keys() - wanted:
            old[i].state = State.RELEASED
        self._makers |= {*old, *wanted}
        self._rewritten.append(route)
        if proposal is None or wanted != proposal.makers:
            self._shortened.append(route)
        if proposal:
            self._set_terms(route, proposal)
        # Stops keep their numbers where the order allows: drivers type them from an older message.
        renumber, ticked = [i for i in old if i in wanted] != wanted, route.ticked
        for number, visit in enumerate(ticked if renumber else (), 1):
            visit.number = number
        for number, i in enumerate(wanted, len(ticked) + 1):
            fields: dict[str, Any] = {"planned": self._brief.quantities[i]}
            fields |= forecast.times(self._desk, route, arrivals[i])
            fields |= {"number": number} if renumber else {}
            if i in old:
                old[i].sqlmodel_update(fields)
            else:
                self._rows.append(fields | {"route_id": route.id, "maker_id": i})

    def finish(self) -> None:
        db = self._desk.db
        db.flush()
        if self._rows:
            db.connection().execute(insert(Visit), self._rows)
        for route in self._rewritten:
            db.expire(route, ["visits"])
        for route in self._shortened:
            forecast.refresh(self._desk, route)
        notices.touch(self._desk, self._brief.request.day, Role.MAKER, *self._makers)

    def _set_terms(self, route: Route, proposal: Proposal) -> None:
        terms = self._brief.terms[route.driver_id]
        route.departs_at, route.minutes = terms.departs_at, terms.minutes
        route.start = [terms.behind["start"].lat, terms.behind["start"].lon]
        route.end, route.end_name = [proposal.end.lat, proposal.end.lon], self._name(proposal.end)
        route.travel = proposal.travel
        forecast.expect(self._desk, route, proposal.minutes, proposal.reliability)

    def _name(self, end: Point) -> str:
        settings, place = self._desk.settings, (end.lat, end.lon)
        return (
            settings.destination_name
            if place == settings.destination
            else self._centres.get(place, "")
        )


def _still_waiting(uow: UnitOfWork, inputs: PlanningInput) -> set[int]:
    """Leaves out makers who cancelled or moved during the solve."""
    homes = {(int(stop.id), stop.lat, stop.lon) for stop in inputs.day.stops}
    present = col(Person.away_on).is_distinct_from(inputs.request.day) & ~col(Person.excluded)
    queued = col(Person.is_maker) & col(Person.waiting_since).is_not(None)
    now = uow.db.exec(select(Person.id, Person.lat, Person.lon).where(present, queued))
    return {i for i, lat, lon in now if (i, lat, lon) in homes}


def _new_routes(uow: UnitOfWork, inputs: PlanningInput, driver_ids: set[int]) -> dict[int, Route]:
    new = {
        i: Route(day=inputs.request.day, driver_id=i, departs_at=uow.now, minutes=0, visits=[])
        for i in sorted(driver_ids)
    }
    uow.db.add_all(new.values())
    uow.db.flush()
    return new


def _start_ageing(uow: UnitOfWork, day: date, outcome: Outcome) -> None:
    skipped = [i for i, reason in outcome.left_out.items() if reason not in ("away", "excluded")]
    fresh = col(Person.id).in_(skipped) & col(Person.skipped_since).is_(None)
    change = update(Person).where(fresh, col(Person.waiting_since).is_not(None))
    uow.db.connection().execute(change.values(skipped_since=day))
