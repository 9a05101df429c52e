"""The time, handed in so that tests and rehearsals can move it."""

from datetime import UTC, datetime, timedelta


class Clock:
    """Runs at real speed from wherever it was last set."""

    def __init__(self, start: datetime | None = None) -> None:
        self._offset = timedelta()
        if start:
            self.jump_to(start)

    def now(self) -> datetime:
        return datetime.now(UTC) + self._offset

    def jump_to(self, moment: datetime) -> None:
        self._offset = moment - datetime.now(UTC)

    def in_real_time(self, moment: datetime) -> datetime:
        return moment.astimezone(UTC) - self._offset
