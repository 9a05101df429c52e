"""Stores each plan with its inputs and seed, and reads it back."""

from typing import Any

from sqlmodel import col, delete, or_, select

from bot.dispatch.planning.models import Outcome, PlanningInput, Request
from bot.dispatch.unit_of_work import UnitOfWork
from solver import Driver, Stop
from storage import plans
from storage.people import Person, Role
from storage.plans import Plan, PlanInput

Record = tuple[dict[str, Any], list[tuple[int, str, str]]]


def prepare(inputs: PlanningInput, outcome: Outcome) -> Record:
    """The slow half of storing a plan, which needs no transaction."""
    request, day = inputs.request, inputs.day
    result = outcome.model_dump(mode="json")
    fields = {
        "day": request.day,
        "kind": request.kind,
        "seed": inputs.options.seed,
        "fingerprint": inputs.fingerprint if request.whole else "",
        "inputs": {
            "request": request.model_dump(mode="json"),
            "options": inputs.options.model_dump(mode="json"),
            "day": day.model_dump(mode="json", exclude={"stops", "drivers"}),
            "keep": inputs.keep,
        },
        "outcome": _without_places(result) if request.sends else result,
    }
    parts: list[tuple[Role, Stop | Driver]] = [(Role.MAKER, stop) for stop in day.stops]
    parts += [(Role.DRIVER, driver) for driver in day.roster()]
    return fields, [
        (int(p.id), role, p.model_dump_json(exclude_defaults=True)) for role, p in parts
    ]


def store(uow: UnitOfWork, record: Record) -> Plan:
    fields, parts = record
    plan = Plan(created_at=uow.now, **fields)
    uow.db.add(plan)
    uow.db.flush()
    plans.add_inputs(uow.db, plan.id, _of_members(uow, parts))
    return plan


def mark_sent(uow: UnitOfWork, plan: Plan) -> None:
    plan.sent_at = uow.now
    plan.outcome = _without_places(plan.outcome)


def _without_places(outcome: dict[str, Any]) -> dict[str, Any]:
    """Once sent, ends and times are on the routes, where they can be erased."""
    kept = ("makers", "reliability", "minutes")
    routes = {driver: {k: route[k] for k in kept} for driver, route in outcome["routes"].items()}
    return outcome | {"routes": routes}


def _of_members(uow: UnitOfWork, parts: list[tuple[int, str, str]]) -> list[tuple[int, str, str]]:
    """Someone may have had their data erased during the solve."""
    members = set(uow.db.exec(select(Person.id).where(or_(Person.is_maker, Person.is_driver))))
    return [part for part in parts if part[0] in members]


def request_of(plan: Plan) -> Request:
    return Request.model_validate(plan.inputs["request"])


def drop_previews(uow: UnitOfWork, *conditions: Any) -> None:
    unsent = select(Plan.id).where(col(Plan.sent_at).is_(None), *conditions)
    uow.db.exec(delete(PlanInput).where(col(PlanInput.plan_id).in_(unsent)))
    uow.db.exec(delete(Plan).where(col(Plan.id).in_(unsent)))
