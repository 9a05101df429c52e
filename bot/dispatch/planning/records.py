"""Stores each plan with its inputs and seed, and reads it back."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from sqlmodel import col, select

from bot.dispatch.planning.models import Outcome, PlanningInput, Request, driver_of
from bot.dispatch.unit_of_work import Step, UnitOfWork
from storage import plans, raw
from storage.people import Role
from storage.plans import Plan, PlanInput

Record = tuple[dict[str, Any], list[tuple[int, str, str]]]

_PARTS_AT_ONCE = 250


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
    parts = [
        (int(s.id), str(Role.MAKER), s.model_dump_json(exclude_defaults=True)) for s in day.stops
    ]
    for driver in day.roster():
        role = Role.DRIVER + "".join(driver.id.partition("/")[1:])  # "driver/2" for a second shift
        parts.append((driver_of(driver.id), role, driver.model_dump_json(exclude_defaults=True)))
    return fields, parts


def store(uow: UnitOfWork, record: Record) -> Plan:
    """Without its stops and drivers, which `part_steps` adds."""
    plan = Plan(created_at=uow.now, **record[0])
    uow.db.add(plan)
    uow.db.flush()
    return plan


def part_steps(plan_id: int, record: Record) -> Iterator[Step]:
    def add(uow: UnitOfWork, first: int) -> None:
        plans.add_inputs(uow.db, plan_id, record[1][first : first + _PARTS_AT_ONCE])

    return (partial(add, first=first) for first in range(0, len(record[1]), _PARTS_AT_ONCE))


def mark_sent(uow: UnitOfWork, plan_id: int) -> None:
    plan = uow.db.get(Plan, plan_id)
    if plan:  # a preview is dropped when someone asks to be forgotten
        plan.sent_at = uow.now
        plan.outcome = _without_places(plan.outcome)


def _without_places(outcome: dict[str, Any]) -> dict[str, Any]:
    """Once sent, ends and times are on the routes, where they can be erased."""
    kept = ("makers", "reliability", "minutes")
    routes = {driver: {k: route[k] for k in kept} for driver, route in outcome["routes"].items()}
    return outcome | {"routes": routes}


def request_of(plan: Plan) -> Request:
    return Request.model_validate(plan.inputs["request"])


def drop_previews(uow: UnitOfWork, *conditions: Any) -> bool:
    """Deletes one small batch, and says whether there may be more."""
    unsent = select(Plan.id).where(col(Plan.sent_at).is_(None), *conditions)
    if raw.delete_some(uow.db, PlanInput, col(PlanInput.plan_id).in_(unsent)):
        return True
    return raw.delete_some(uow.db, Plan, col(Plan.id).in_(unsent))
