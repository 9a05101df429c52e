"""Stores each plan with its inputs and seed, and reads it back."""

from typing import Any

from sqlmodel import col, delete, insert, select

from bot.dispatch.desk import Desk
from bot.dispatch.planning.brief import Brief, Outcome, Request
from solver import Driver, Stop
from storage.people import Role
from storage.plans import Plan, PlanInput


def store(desk: Desk, brief: Brief, outcome: Outcome) -> Plan:
    request = brief.request
    plan = Plan(
        day=request.day,
        kind=request.kind,
        created_at=desk.now,
        seed=brief.options.seed,
        fingerprint=brief.fingerprint if request.whole else "",
        inputs={
            "request": request.model_dump(mode="json"),
            "options": brief.options.model_dump(mode="json"),
            "day": brief.day.model_dump(mode="json", exclude={"stops", "drivers"}),
            "keep": brief.keep,
        },
        outcome=outcome.model_dump(mode="json"),
    )
    desk.db.add(plan)
    desk.db.flush()
    parts: list[tuple[Role, Stop | Driver]] = [(Role.MAKER, stop) for stop in brief.day.stops]
    parts += [(Role.DRIVER, driver) for driver in brief.day.roster()]
    rows = [
        {
            "plan_id": plan.id,
            "person_id": int(part.id),
            "role": role,
            "data": part.model_dump(mode="json", exclude_defaults=True),
        }
        for role, part in parts
    ]
    if rows:
        desk.db.connection().execute(insert(PlanInput), rows)
    return plan


def mark_sent(desk: Desk, plan: Plan) -> None:
    """Where routes end and their leg times move to the routes, where they can be erased."""
    plan.sent_at = desk.now
    kept = {
        driver: {name: value for name, value in route.items() if name not in ("end", "travel")}
        for driver, route in plan.outcome["routes"].items()
    }
    plan.outcome = plan.outcome | {"routes": kept}


def request_of(plan: Plan) -> Request:
    return Request.model_validate(plan.inputs["request"])


def drop_previews(desk: Desk, *conditions: Any) -> None:
    unsent = select(Plan.id).where(col(Plan.sent_at).is_(None), *conditions)
    desk.db.exec(delete(PlanInput).where(col(PlanInput.plan_id).in_(unsent)))
    desk.db.exec(delete(Plan).where(col(Plan.id).in_(unsent)))
