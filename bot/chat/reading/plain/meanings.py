"""What reading plain talk takes and gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time
from enum import StrEnum, auto
from typing import Literal

from bot.chat.reading.quantities import Amount, Doubt
from bot.chat.reading.shifts import HomeHours, Offer, Offers, ShiftDoubt, Withdrawal

Question = Literal["", "yes_no", "amount", "minutes", "hours", "notes"]
JustSaid = Literal["", "away", "nobody_home"]
VisitStage = Literal["", "promised", "on_the_way"]
RouteStage = Literal["", "sent", "due", "under_way", "collected"]
"""A route is "due" near or past its start, and "collected" when only the delivery is left."""


@dataclass(frozen=True, kw_only=True)
class Context:
    """Who writes, and at what point of their day."""

    now: datetime
    """The local time at which the message was written."""
    maker: bool = False
    driver: bool = False
    coordinator: bool = False
    items: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Each item key's names and synonyms."""
    stock: Mapping[str, int] = field(default_factory=dict)
    """What they have ready, with a 0 for an item that they had before."""
    reported_today: bool = True
    """Whether that stock may already hold some of today's work."""
    absent: frozenset[date] = frozenset()
    """The days from today on which they are away, in either role."""
    visit: VisitStage = ""
    visit_day: date | None = None
    visitor: str = ""
    """The name of the driver who is to come."""
    own_visit: bool = False
    """Whether that driver is themselves."""
    ticked_off: bool = False
    """Whether a stop at their door counts as collected, today or yesterday."""
    just_said: JustSaid = ""
    """Their last action, if it is fresh and one that people take back."""
    shifts: Sequence[Offer] = ()
    """Those that they have offered and that are still to come, in order."""
    repeats: bool = False
    """Whether a weekly series goes on beyond those."""
    route: RouteStage = ""
    stops: Mapping[str, int] = field(default_factory=dict)
    """The number of each open stop, by its maker's name."""
    planned: Mapping[str, int] = field(default_factory=dict)
    """What the driver is to collect at their present stop."""
    unloading: bool = False
    """Whether they are to unload before their next stop."""
    mode: str = "car"
    """How their routes are planned."""
    may_have_arrived: bool = True
    """Whether there has been time to drive from the last tick to the drop-off."""
    asked: Question = ""
    """The kind of question that is waiting for their answer."""
    person_wrote: bool = False
    """Whether the last thing that they got was a person's message, or a knock."""
    person_asked: bool = False
    """Whether that message held a question."""
    from_a_stop: bool = False
    """Whether it came from the other side of a visit, so that no coordinator hears the answer."""
    month_first: bool = False
    night_doubt: bool = True
    """Whether "tomorrow" may mean today in the small hours."""

    @property
    def on_the_road(self) -> bool:
        return self.route in ("under_way", "collected")


class Intent(StrEnum):
    YES = auto()
    NO = auto()
    SMALL_TALK = auto()
    UNDO = auto()
    HELP = auto()
    PHONE = auto()
    PAUSE = auto()
    LEAVE = auto()
    BACK = auto()

    STOCK = auto()
    MY_STOCK = auto()
    AWAY = auto()
    HOME_HOURS = auto()
    DOOR_NOTES = auto()
    ADDRESS = auto()
    WHEN_VISIT = auto()
    DRIVER_CAME = auto()
    NOBODY_CAME = auto()
    """And their stop is still open."""
    NOT_COLLECTED = auto()
    """Though their stop was ticked off."""
    SUPPLIES = auto()

    OFFER = auto()
    WITHDRAW = auto()
    MOVE_SHIFT = auto()
    """From its `dates` to its `shifts`."""
    MY_SHIFTS = auto()
    TRAVEL = auto()
    CAPACITY = auto()
    CONFIRM_ROUTE = auto()
    SHOW_ROUTE = auto()
    NEXT_STOP = auto()
    SET_OFF = auto()
    AT_DOOR = auto()
    COLLECTED = auto()
    NONE_COLLECTED = auto()
    NOBODY_HOME = auto()
    SKIP_STOP = auto()
    LATE = auto()
    CAR_FULL = auto()
    UNLOAD = auto()
    """And then carry on."""
    UNLOADED = auto()
    CANNOT_GO_ON = auto()
    DELIVERED = auto()
    CONTACT = auto()

    CLOSE = auto()
    """Its `dates`, for everyone."""

    TELL_DRIVER = auto()
    TELL_MAKER = auto()
    TELL_COORDINATORS = auto()
    REPLY = auto()
    """For whoever last wrote to them."""


@dataclass(frozen=True)
class Meaning:
    """An intent, with whichever of its values were said."""

    intent: Intent
    amounts: tuple[Amount, ...] = ()
    stop: int | None = None
    """A stop's number on the route; None for the present one."""
    every_stop: bool = False
    minutes: int | None = None
    clock: time | None = None
    dates: tuple[date, ...] = ()
    hours: tuple[HomeHours, ...] = ()
    shifts: Offers | Withdrawal | None = None
    mode: str = ""
    capacity: int | None = None
    text: str = ""
    """As typed: a note, an address, a phone number, hours or a message to pass on."""


@dataclass(frozen=True)
class Part:
    text: str
    meaning: Meaning
    sure: bool
    """If not, the meaning is only the likeliest, and nothing may change without a tap."""
    alternatives: tuple[Meaning, ...] = ()
    doubt: Doubt | ShiftDoubt | None = None
    """Why a report or an offer was not understood."""


@dataclass(frozen=True)
class Reading:
    parts: tuple[Part, ...]
    """At least one, in the order typed."""
    unused: tuple[str, ...] = ()
    """The pieces of the message that no part stands for, as typed."""
