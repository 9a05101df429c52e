"""Plans as solved, with their inputs and seed, and where each person stands in them."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import Any

from sqlalchemy import Index
from sqlmodel import Field, Session, SQLModel, col, select

from storage import raw
from storage.columns import NEVER_REUSE_IDS, json_of, row_id
from storage.people import Role

PENDING = "pending"  # as a notice's reason: a repair will look for room
UNRECORDED = "0001"  # as its basis: that format kept none, so the facts are taken as they are


class Plan(SQLModel, table=True):
    __table_args__ = NEVER_REUSE_IDS

    id: int = row_id()
    day: date = Field(index=True)
    kind: str  # preview, send, cutoff, adjust or repair
    created_at: datetime
    sent_at: datetime | None = None
    seed: int
    fingerprint: str  # of everything that the plan depends on
    inputs: dict[str, Any] = json_of(dict)  # all but the stops and drivers
    outcome: dict[str, Any] = json_of(dict)


class PlanInput(SQLModel, table=True):
    """One stop or driver as the solver saw it: a row each, so that one person can be erased."""

    plan_id: int = Field(primary_key=True, foreign_key="plan.id")
    person_id: int = Field(primary_key=True, foreign_key="person.id", index=True)
    role: str = Field(primary_key=True)
    data: dict[str, Any] = json_of(dict)


class Notice(SQLModel, table=True):
    """That a person is part of one date's plan, and what they were last told about it."""

    __tablename__ = "standing"
    __table_args__ = (Index("ix_standing_due", "due", "role"),)

    day: date = Field(primary_key=True)
    person_id: int = Field(primary_key=True, foreign_key="person.id", index=True)
    role: str = Field(primary_key=True)
    reason: str = ""  # why a maker was left out, or a driver's shift has yet to be planned
    basis: str = ""  # their facts as they were last planned with
    told: dict[str, Any] = json_of(dict)
    due: bool = False  # their part may have changed since


def add_inputs(db: Session, plan_id: int, parts: Sequence[tuple[int, str, str]]) -> None:
    """Takes a person, their role and their data as JSON. Either row may have been erased since."""
    sql = """INSERT INTO planinput (plan_id, person_id, role, data)
        SELECT plan.id, person.id, ?, ? FROM plan, person
        WHERE plan.id = ? AND person.id = ? AND (is_maker OR is_driver)"""
    raw.execute_many(db, sql, [(role, data, plan_id, i) for i, role, data in parts])


def flag(db: Session, day: date, role: str, person_ids: Iterable[int]) -> None:
    """Makes these people due to hear."""
    sql = """INSERT INTO standing (day, role, person_id, reason, basis, told, due)
        VALUES (?, ?, ?, '', '', '{}', 1) ON CONFLICT DO UPDATE SET due = 1"""
    raw.execute_many(db, sql, [(day.isoformat(), role, i) for i in person_ids])


def place(db: Session, day: date, role: str, standings: Mapping[int, tuple[str, str]]) -> None:
    """Sets each member's reason and basis, and makes them due to hear."""
    sql = f"""INSERT INTO standing (day, role, person_id, reason, basis, told, due)
        SELECT ?, ?, id, ?, ?, '{{}}', 1 FROM person WHERE id = ? AND is_{Role(role)}
        ON CONFLICT DO UPDATE SET due = 1, reason = excluded.reason, basis = excluded.basis"""
    rows = [(day.isoformat(), role, reason, basis, i) for i, (reason, basis) in standings.items()]
    raw.execute_many(db, sql, rows)


def standings_of(
    db: Session, person_id: int, role: str, since: date
) -> dict[date, tuple[str, str]]:
    """One person's reason and basis for each date."""
    sql = "SELECT day, reason, basis FROM standing WHERE person_id = ? AND +role = ? AND +day >= ?"
    found = raw.rows(db, sql, person_id, role, since.isoformat())
    return {date.fromisoformat(day): (reason, basis) for day, reason, basis in found}


def standings_on(db: Session, day: date, role: str) -> dict[int, tuple[str, str]]:
    """Each person's reason and basis for one date."""
    sql = "SELECT person_id, reason, basis FROM standing WHERE day = ? AND role = ?"
    return {i: (reason, basis) for i, reason, basis in raw.rows(db, sql, day.isoformat(), role)}


def days_told_of(db: Session, maker_id: int, key: str) -> list[date]:
    """The dates on which what a maker was told has that key."""
    raw.flush_if_holding(db, Notice)
    sql = """SELECT day FROM standing
        WHERE person_id = ? AND +role = 'maker' AND json_type(told, ?) IS NOT NULL"""
    return [date.fromisoformat(day) for day in raw.column(db, sql, maker_id, f"$.{key}")]


def people_since(db: Session, since: date, role: str) -> set[int]:
    sql = "SELECT person_id FROM standing WHERE day >= ? AND role = ?"
    return set(raw.column(db, sql, since.isoformat(), role))


def with_reason(db: Session, day: date, reason: str) -> list[int]:
    sql = "SELECT person_id FROM standing WHERE day = ? AND role = 'maker' AND reason = ?"
    return raw.column(db, sql, day.isoformat(), reason)


def notice(db: Session, day: date, person_id: int, role: str) -> Notice | None:
    """Read afresh, as plain SQL writes these rows."""
    db.flush()
    return db.get(Notice, (day, person_id, role), populate_existing=True)


def days_sent(db: Session, since: date) -> list[date]:
    raw.flush_if_holding(db, Plan)
    sql = "SELECT DISTINCT day FROM plan WHERE day >= ? AND sent_at NOT NULL ORDER BY day"
    return [date.fromisoformat(day) for day in raw.column(db, sql, since.isoformat())]


def last_sent(db: Session, day: date) -> Plan | None:
    query = select(Plan).where(Plan.day == day, col(Plan.sent_at).is_not(None))
    return db.exec(query.order_by(col(Plan.sent_at).desc()).limit(1)).first()


def last_preview(db: Session) -> Plan | None:
    query = select(Plan).where(col(Plan.kind).in_(("preview", "adjust")))
    return db.exec(query.order_by(col(Plan.id).desc()).limit(1)).first()


def was_sent(db: Session, day: date, since: datetime | None = None) -> bool:
    sent = col(Plan.sent_at) >= since if since else col(Plan.sent_at).is_not(None)
    query = select(Plan.id).where(Plan.day == day, sent)
    return db.exec(query.limit(1)).first() is not None


def notices(db: Session, day: date, role: str) -> Sequence[Notice]:
    return db.exec(select(Notice).where(Notice.day == day, Notice.role == role)).all()


ANYONE_DUE = "SELECT 1 FROM standing WHERE due = 1"

_MAKER_WAITS = "reason = ? AND EXISTS (SELECT 1 FROM job WHERE kind = 'repair')"
# The repair may put back a stop that has just come off. But a driver must not set out for one that
# is off, so nobody waits on the road, or behind other solves.
_DRIVER_WAITS = """(SELECT count(*) = 1 AND min(kind) = 'repair' FROM job
        WHERE kind IN ('repair', 'cutoff', 'send', 'send_preview', 'preview', 'adjust'))
    AND NOT EXISTS (SELECT 1 FROM route
        WHERE driver_id = standing.person_id AND +day = standing.day AND under_way)
    AND EXISTS (SELECT 1 FROM route, visit, standing AS maker
        WHERE driver_id = standing.person_id AND +route.day = standing.day AND route_id = route.id
        AND +state = 'released' AND cause IN ('moved', 'hours', 'outgrew') AND maker.day = route.day
        AND maker.person_id = maker_id AND maker.role = 'maker' AND maker.reason = ?)"""
# Else changes to the first routes could keep the last ones from ever going out.
_UNTOLD_FIRST = "ORDER BY coalesce(json_extract(told, '$.routes'), '{}') != '{}'"


def next_due(db: Session, role: str) -> tuple[date, int] | None:
    """A date and a person. Whoever awaits a repair is told once it has run."""
    db.flush()
    waits = _MAKER_WAITS if role == Role.MAKER else _DRIVER_WAITS
    order = _UNTOLD_FIRST if role == Role.DRIVER else ""
    sql = f"""SELECT day, person_id FROM standing
        WHERE due = 1 AND role = ? AND NOT ({waits}) {order} LIMIT 1"""
    found = raw.rows(db, sql, role, PENDING)
    return (date.fromisoformat(found[0][0]), found[0][1]) if found else None


def any_due(db: Session, role: str) -> bool:
    return next_due(db, role) is not None


def is_changing(db: Session) -> bool:
    """Whether routes are half written or await new times, so that telling anyone is premature."""
    sql = """SELECT 1 FROM job
        WHERE kind IN ('forecast', 'reconcile') OR json_extract(args, '$.publishing') LIMIT 1"""
    return bool(raw.column(db, sql))
