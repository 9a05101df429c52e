"""A story is a list of plain steps. Each has its own time, so any can be left out."""

from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from bot.rehearsal.stage import ZONE

LOCAL = ZoneInfo(ZONE)
DAY, HOUR, MINUTE = timedelta(days=1), timedelta(hours=1), timedelta(minutes=1)

_WORDS = {
    "say": "writes “{0}”",
    "forward": "forwards “{0}”",
    "reply": "swipe-replies “{0}” to the last message passed on",
    "pin": "sends a {1} pin at {0}",
    "edit": "edits “{0}” to “{1}”",
    "tap": "taps [{0}] (passing over {1} newer)",
    "restart": "restarts",
    "slow": "solves slowly for three minutes",
    "wait": "waits",
}


class Step(NamedTuple):
    at: datetime
    who: str
    gesture: str
    args: tuple = ()
    means: tuple = ("nothing",)  # a key of MEANINGS, then its arguments

    def __str__(self):
        words = _WORDS[self.gesture].format(*self.args).replace(" (passing over 0 newer)", "")
        return f"{self.at.astimezone(LOCAL):%a %d %b %H:%M:%S}  {self.who} {words}"


class Story(NamedTuple):
    first_day: date
    steps: list[Step]

    def __str__(self):
        return "\n".join(map(str, self.steps))


def moment(day, minute, fold=0):
    """By the local wall clock. In UTC, so that sums are right across a clock change."""
    wall = datetime.combine(day, time(), LOCAL) + minute * MINUTE
    return wall.replace(fold=fold).astimezone(UTC)


def day_of(at):
    return at.astimezone(LOCAL).date()


def days(first, last):
    return [first + n * DAY for n in range((last - first).days + 1)]
