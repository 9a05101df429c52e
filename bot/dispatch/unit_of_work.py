"""What every rule works with: one transaction, one moment and the community's settings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

from sqlmodel import Session

from bot.dispatch.rules.dates import DAY
from bot.dispatch.settings import Settings
from storage import community
from storage.community import Item, Setting
from storage.operations import Operation
from storage.routes import Visit

__all__ = ["DAY", "Step", "Touched", "UnitOfWork", "stored_zone"]


@dataclass
class Touched:
    """Whose facts have changed and have yet to be reconciled."""

    makers: set[int] = field(default_factory=set)
    drivers: set[int] = field(default_factory=set)
    everyone: bool = False


@dataclass
class UnitOfWork:
    db: Session
    now: datetime
    zone: ZoneInfo
    operation: Operation | None = None  # the record of what someone is doing now
    depth: int = 0  # of operations within operations
    touched: Touched = field(default_factory=Touched)
    taken_off: list[Visit] = field(default_factory=list)  # by the reconciler, for that operation

    @cached_property
    def settings(self) -> Settings:
        return Settings.model_validate(community.settings(self.db))

    @cached_property
    def items(self) -> Sequence[Item]:
        """Retired ones too, as old records name them."""
        return community.items(self.db)

    def drop_offs(self) -> dict[tuple[float, float], str]:
        """The centres and the destination, each with its name."""
        ends = {(centre.lat, centre.lon): centre.name for centre in community.centres(self.db)}
        main = self.settings.destination
        return ends | ({main: self.settings.destination_name} if main else {})

    def change(self, **values: object) -> None:
        """Raises pydantic's ValidationError for a value out of bounds."""
        self.settings = Settings.model_validate(self.settings.model_dump() | values)
        for name, value in self.settings.model_dump(mode="json", include=set(values)).items():
            self.db.merge(Setting(name=name, value=value))

    @property
    def today(self) -> date:
        return self.local(self.now).date()

    @property
    def yesterday(self) -> date:
        """The first date whose shifts may still be running."""
        return self.today - DAY

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(self.zone)

    def minute_of(self, moment: datetime) -> int:
        local = self.local(moment)
        return local.hour * 60 + local.minute

    def wall_minutes(self, day: date, moment: datetime) -> float:
        """The reverse of `at`."""
        wall = self.local(moment).replace(tzinfo=None)
        return (wall - datetime.combine(day, time())) / timedelta(minutes=1)

    def elapsed(self, day: date, moment: datetime) -> float:
        """The solver's clock: real minutes since that date began, whatever the clocks did."""
        return max(0, (moment - self.at(day, 0)) / timedelta(minutes=1))

    def at(self, day: date, minute: int) -> datetime:
        """A wall-clock time in UTC. A repeated one is its first; a skipped one falls after."""
        wall = datetime.combine(day, time(), self.zone) + timedelta(minutes=minute)
        return wall.astimezone(UTC)


Step = Callable[[UnitOfWork], object]
"""A short part of some long work, which may get a transaction of its own."""


def stored_zone(db: Session) -> ZoneInfo | None:
    """The zone that the bot last ran in, for a command started without its variables."""
    name = community.settings(db).get("zone")
    return ZoneInfo(name) if name else None
