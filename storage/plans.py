"""Plans as solved, with their inputs and seed, and where each person stands in them."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any

from sqlalchemy import Index
from sqlmodel import Field, Session, SQLModel, col, select

from storage import raw
from storage.columns import NEVER_REUSE_IDS, json_of, row_id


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
    reason: str = ""  # why a maker was left out
    told: dict[str, Any] = json_of(dict)
    due: bool = False  # their part may have changed since


_NEXT_DUE = select(Notice).where(col(Notice.due).is_(True)).order_by(col(Notice.role)).limit(1)


def add_inputs(db: Session, plan_id: int, parts: Sequence[tuple[int, str, str]]) -> None:
    """Takes a person, their role and their data as JSON."""
    sql = "INSERT INTO planinput (plan_id, person_id, role, data) VALUES (?, ?, ?, ?)"
    raw.execute_many(db, sql, [(plan_id, *part) for part in parts])


def flag(db: Session, day: date, role: str, reasons: Mapping[int, str | None]) -> None:
    """Makes these people due to hear. A reason of None leaves theirs as it is."""
    sql = """INSERT INTO standing (day, role, person_id, reason, told, due)
        VALUES (:day, :role, :id, coalesce(:reason, ''), '{}', 1)
        ON CONFLICT DO UPDATE SET due = 1, reason = coalesce(:reason, reason)"""
    shared = {"day": day.isoformat(), "role": role}
    db.flush()
    raw.execute_many(db, sql, [shared | {"id": i, "reason": why} for i, why in reasons.items()])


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


def next_due(db: Session) -> Notice | None:
    """Drivers sort before makers, and their routes matter most."""
    return db.exec(_NEXT_DUE).first()


def any_due(db: Session, role: str) -> bool:
    return bool(raw.column(db, "SELECT 1 FROM standing WHERE due = 1 AND role = ? LIMIT 1", role))
