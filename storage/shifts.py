"""When drivers can drive. Times are minutes after local midnight, and may run past the next."""

from collections.abc import Sequence
from datetime import date

from sqlalchemy import Index, bindparam
from sqlmodel import Field, Session, SQLModel, col, select

from storage.columns import NEVER_REUSE_IDS, row_id


class Shift(SQLModel, table=True):
    """One offer for one date. A driver's dated shifts replace their series on that date."""

    __table_args__ = (Index("ix_shift_day", "day"), NEVER_REUSE_IDS)

    id: int = row_id()
    day: date
    person_id: int = Field(foreign_key="person.id", index=True)
    start: int
    minutes: int


class WeeklyShift(SQLModel, table=True):
    """A series."""

    __table_args__ = NEVER_REUSE_IDS

    id: int = row_id()
    weekday: int  # Monday is 0
    person_id: int = Field(foreign_key="person.id", index=True)
    start: int
    minutes: int
    every: int = 1  # weeks, counted from `first`
    first: date | None = None
    last: date | None = None


# Built once, as that takes longer than running them.
_DATED = (
    select(Shift)
    .where(col(Shift.day).between(bindparam("first"), bindparam("last")))
    .order_by(col(Shift.day), col(Shift.start))
)
_OWN_DATED = _DATED.where(Shift.person_id == bindparam("id"))
_SERIES = select(WeeklyShift).order_by(col(WeeklyShift.weekday), col(WeeklyShift.start))
_OWN_SERIES = _SERIES.where(WeeklyShift.person_id == bindparam("id"))


def dated(db: Session, first: date, last: date, person_id: int | None = None) -> Sequence[Shift]:
    query = _DATED if person_id is None else _OWN_DATED
    return db.exec(query, params={"first": first, "last": last, "id": person_id}).all()


def series(db: Session, person_id: int | None = None) -> Sequence[WeeklyShift]:
    return db.exec(_SERIES if person_id is None else _OWN_SERIES, params={"id": person_id}).all()


def latest(db: Session, person_id: int) -> Shift | None:
    query = select(Shift).where(Shift.person_id == person_id)
    return db.exec(query.order_by(col(Shift.day).desc(), col(Shift.id).desc()).limit(1)).first()


def days_from(db: Session, first: date) -> Sequence[date]:
    return db.exec(select(col(Shift.day)).where(Shift.day >= first).distinct()).all()
