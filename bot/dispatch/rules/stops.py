"""Whether a stop can stay on its route, given the facts as they are now."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from bot.dispatch.rules.hours import Stretch, holding, overlap

Counts = Mapping[str, int]
Pair = tuple[float, float]

SAME_ADDRESS_METRES = 25  # two phones' pins for one block of flats


class Cause(StrEnum):
    LEFT = "left"
    NOTHING = "nothing"
    COVERED = "covered"  # an earlier stop is for all that they have
    AWAY = "away"
    CLOSED = "closed"
    MOVED = "moved"
    HOURS = "hours"
    OUTGREW = "outgrew"  # other items than planned, and more of them than the car may hold
    NO_SHIFT = "no_shift"
    HANDED_BACK = "handed_back"
    NO_TIME = "no_time"
    REPLANNED = "replanned"
    ANSWERED = "answered"  # settled by its maker or a coordinator
    UNTICKED = "unticked"  # settled by the community's rule


# The maker needs no visit that day. After any other cause, another driver may go.
CANCELS = {Cause.LEFT, Cause.NOTHING, Cause.COVERED, Cause.AWAY, Cause.CLOSED}
# A stop that came off for one of these goes back when the driver takes that back.
DRIVERS_DOING = {Cause.NO_SHIFT, Cause.HANDED_BACK}
# After these it goes back only until the route sets off: later, it needs planning.
MAKERS_DOING = {*CANCELS, Cause.MOVED, Cause.HOURS, Cause.OUTGREW}


@dataclass(frozen=True)
class MakerFacts:
    """A maker, for one date's plan."""

    home: Pair | None
    stock: Counts
    stretches: Sequence[Stretch]
    member: bool = True
    away: bool = False
    closed: bool = False  # for everyone


@dataclass(frozen=True)
class StopFacts:
    """What a stop was made from, and its route. Times are minutes on the route's day."""

    place: Pair | None
    planned: Counts
    window: Stretch | None
    arrival: tuple[float, float]  # from the earliest to the latest likely
    driving: tuple[float, float]
    offered: bool = True
    handed_back: bool = False
    limited_load: bool = False
    earlier: Sequence[Counts] = ()  # what the maker's open stops on earlier dates are for
    served: bool = False  # by an earlier stop of the same date


@dataclass(frozen=True)
class Kept:
    planned: Counts
    window: Stretch


def review(stop: StopFacts, maker: MakerFacts) -> Kept | Cause:
    """The smallest change that keeps a stop right, or why it must come off."""
    if cause := _no_visit(maker):
        return cause
    if stop.served or not _less(maker.stock, stop.earlier):
        return Cause.COVERED
    if not stop.offered:
        return Cause.NO_SHIFT
    if stop.handed_back:
        return Cause.HANDED_BACK
    if stop.place != maker.home:
        return Cause.MOVED
    window = _window(stop, maker.stretches)
    if window is None or not overlap(window, stop.driving):
        return Cause.HOURS
    if stop.planned.keys() & maker.stock.keys():
        return Kept(stop.planned, window)
    if stop.limited_load and sum(maker.stock.values()) > sum(stop.planned.values()):
        return Cause.OUTGREW
    return Kept(maker.stock, window)


def review_overdue(planned: Counts, stock: Counts, *, member: bool) -> Cause | None:
    """Once its route is over a stop only awaits an answer, unless nothing is left to ask about."""
    if not member:
        return Cause.LEFT
    return None if planned.keys() & stock.keys() else Cause.NOTHING


def may_return(cause: str, *, set_off: bool, retimed: bool) -> bool:
    return (
        cause in DRIVERS_DOING
        or (cause in MAKERS_DOING and not set_off)
        or (cause == Cause.NO_TIME and retimed)
    )


def to_plan(stock: Counts, coming: Sequence[Counts], unsettled: Sequence[Counts]) -> dict[str, int]:
    """What a new stop may be planned for, given the maker's open stops on other dates.

    What an unticked stop may have taken is no reason to go. But a driver who goes anyway takes all.
    """
    free = _less(stock, coming)
    return free if _less(free, unsettled) else {}


def is_surprising(taken: Counts, known: Sequence[Counts]) -> bool:
    """Far more than was planned or reported: most likely a slip of the thumb."""
    return any(
        count > 2 * max(counts.get(item, 0) for counts in known) + 10
        for item, count in taken.items()
    )


def _no_visit(maker: MakerFacts) -> Cause | None:
    if not maker.member:
        return Cause.LEFT
    if maker.closed:
        return Cause.CLOSED
    if maker.away:
        return Cause.AWAY
    return None if maker.stock else Cause.NOTHING


def _window(stop: StopFacts, stretches: Sequence[Stretch]) -> Stretch | None:
    """New hours keep a stop if they hold its old ones, or every likely arrival."""
    return (stop.window and holding(stretches, stop.window)) or holding(stretches, stop.arrival)


def _less(counts: Counts, taken: Sequence[Counts]) -> dict[str, int]:
    left = {item: n - sum(each.get(item, 0) for each in taken) for item, n in counts.items()}
    return {item: n for item, n in left.items() if n > 0}
