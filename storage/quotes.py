"""The travel and service figures behind each date's routes, and each driver's own pace."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from sqlmodel import Field, Session, SQLModel, col, delete, select

from storage import raw
from storage.columns import json_of

Figures = tuple[float, float, int]
"""A driver's pace, spread and rounds."""


class DayQuote(SQLModel, table=True):
    """What was quoted to a newcomer. It holds nothing about any one person."""

    day: date = Field(primary_key=True)
    figures: dict[str, Any] = json_of(dict)


class DriverPace(SQLModel, table=True):
    day: date = Field(primary_key=True)
    person_id: int = Field(primary_key=True, foreign_key="person.id", index=True)
    pace: float  # their times over the community's
    spread: float
    rounds: int  # how many of theirs that rests on


def put(db: Session, day: date, figures: dict[str, Any], drivers: Mapping[int, Figures]) -> None:
    """Leaves out anyone who is no longer a driver: they may have asked to be forgotten."""
    db.merge(DayQuote(day=day, figures=figures))
    db.exec(delete(DriverPace).where(col(DriverPace.day) == day))
    sql = """INSERT INTO driverpace (day, person_id, pace, spread, rounds)
        SELECT ?, id, ?, ?, ? FROM person WHERE id = ? AND is_driver"""
    raw.execute_many(db, sql, [(day.isoformat(), *own, i) for i, own in drivers.items()])


def since(db: Session, first: date) -> Iterable[DayQuote]:
    return db.exec(select(DayQuote).where(DayQuote.day >= first))


def latest_day(db: Session) -> date | None:
    latest = db.exec(select(DayQuote).order_by(col(DayQuote.day).desc()).limit(1)).first()
    return latest.day if latest else None


def paces(db: Session, day: date, only: int | None = None) -> dict[int, Figures]:
    sql = """SELECT person_id, pace, spread, rounds FROM driverpace
        WHERE day = ? AND person_id = coalesce(?, person_id)"""
    return {i: tuple(own) for i, *own in raw.rows(db, sql, day.isoformat(), only)}
