"""Dates on which a maker is away, a driver's series rests, or the whole community is closed."""

from collections.abc import Sequence
from datetime import date

from sqlmodel import Field, Session, SQLModel, col, select

from storage import raw
from storage.columns import NEVER_REUSE_IDS, row_id

EVERYONE = "everyone"  # the role of a closure, which has no person


class Absence(SQLModel, table=True):
    __table_args__ = NEVER_REUSE_IDS

    id: int = row_id()
    person_id: int | None = Field(default=None, foreign_key="person.id", index=True)
    role: str
    first: date
    last: date  # included


def of(db: Session, person_id: int | None, role: str, since: date) -> Sequence[Absence]:
    own = (col(Absence.person_id).is_not_distinct_from(person_id), Absence.role == role)
    query = select(Absence).where(*own, Absence.last >= since)
    return db.exec(query.order_by(col(Absence.first))).all()


def ranges(db: Session, person_id: int | None, role: str, since: date) -> list[tuple[date, date]]:
    """As `of`, at a fraction of the cost."""
    raw.flush_if_holding(db, Absence)
    sql = """SELECT first, last FROM absence WHERE person_id IS ? AND role = ? AND last >= ?
        ORDER BY first"""
    found = raw.rows(db, sql, person_id, role, since.isoformat())
    return [(date.fromisoformat(first), date.fromisoformat(last)) for first, last in found]


def people_on(db: Session, day: date, role: str) -> set[int | None]:
    raw.flush_if_holding(db, Absence)
    sql = "SELECT person_id FROM absence WHERE ? BETWEEN first AND last AND role = ?"
    return set(raw.column(db, sql, day.isoformat(), role))
