"""When drivers can drive. Times are minutes after local midnight."""

from datetime import date

from sqlmodel import Field, SQLModel


class Shift(SQLModel, table=True):
    """One date's offer. Zero minutes withdraws it, a weekly shift included."""

    day: date = Field(primary_key=True)
    person_id: int = Field(primary_key=True, foreign_key="person.id", index=True)
    start: int
    minutes: int
    message_id: int | None = None  # so that editing the message corrects the offer


class WeeklyShift(SQLModel, table=True):
    weekday: int = Field(primary_key=True)  # Monday is 0
    person_id: int = Field(primary_key=True, foreign_key="person.id")
    start: int
    minutes: int
