"""What every rule works with: one transaction, one moment and the community's settings."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

from sqlmodel import Session

from bot.dispatch.settings import Settings
from storage import community
from storage.community import Item, Setting

DAY = timedelta(days=1)


@dataclass
class UnitOfWork:
    db: Session
    now: datetime
    zone: ZoneInfo

    @cached_property
    def settings(self) -> Settings:
        return Settings.model_validate(community.settings(self.db))

    @cached_property
    def items(self) -> Sequence[Item]:
        """Retired ones too, as old records name them."""
        return community.items(self.db)

    def change(self, **values: object) -> None:
        """Raises pydantic's ValidationError for a value out of bounds."""
        self.settings = Settings.model_validate(self.settings.model_dump() | values)
        for name, value in self.settings.model_dump(mode="json", include=set(values)).items():
            self.db.merge(Setting(name=name, value=value))

    @property
    def today(self) -> date:
        return self.local(self.now).date()

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(self.zone)

    def minute_of(self, moment: datetime) -> int:
        local = self.local(moment)
        return local.hour * 60 + local.minute

    def at(self, day: date, minute: int) -> datetime:
        """A wall-clock time in UTC. A repeated one is its first; a skipped one falls after."""
        wall = datetime.combine(day, time(), self.zone) + timedelta(minutes=minute)
        return wall.astimezone(UTC)


def stored_zone(db: Session) -> ZoneInfo | None:
    """The zone that the bot last ran in, for a command started without its variables."""
    name = community.settings(db).get("zone")
    return ZoneInfo(name) if name else None
