"""What follows from a route's order: where to unload, which windows to use, and when to leave.

The kernel compiles these very functions, so that the search and the simulation choose alike.
Each therefore calls no other, and works on the first `count` calls, of which the last is the end.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

_SLACK = 1e-9
_WINDOW_DOUBT = 0.6
"""The share of its doubt by which an arrival must beat the end of a first window to use it."""


@dataclass(slots=True)
class Call:
    """Arriving at a stop. Times are means."""

    together: bool
    """It is at the same address as the call before."""
    leg: float
    detour: float
    """The same leg by way of a centre, with the unloading."""
    service: float
    load: float
    opens: float
    pauses: float
    resumes: float
    closes: float
    """With one window, it `pauses` and `resumes` never."""

    # What is chosen.
    unloads: bool = False
    later: bool = False

    # Working notes: the best way found to begin a trip here...
    late: float = 0.0
    ready: float = 0.0
    trip: int = 0
    # ...and the time to here without waiting, with the margin that it deserves.
    elapsed: float = 0.0
    doubt: float = 0.0
    trial: bool = False


class Caution(NamedTuple):
    """Margins, as shares of each leg, of each service, and of all legs together."""

    leg: float
    service: float
    route: float


def choose_unloads(
    calls: Sequence[Call], count: int, departs: float, aboard: float, hold: float
) -> None:
    """Cut the route into trips that fit the car, missing least and then ending soonest."""
    for at in range(count):
        calls[at].late = calls[at].ready = math.inf
    calls[0].late, calls[0].ready, calls[0].trip = 0.0, departs + calls[0].detour, -1
    calls_in = aboard > 0 or calls[0].detour < calls[0].leg - _SLACK  # if empty, for a shortcut
    for trip in range(-1, count - 1):  # by its first call; -1 sets off without unloading
        late, clock, load, busy = 0.0, departs + calls[0].leg, aboard, 0.0
        if trip >= 0:
            late, clock, load = calls[trip].late, calls[trip].ready, 0.0
        for at in range(max(trip, 0), count - 1 if trip or calls_in else 0):
            call, onward = calls[at], calls[at + 1]
            if load and call.load and load + call.load > hold:
                break
            clock = max(clock, call.resumes if clock > call.pauses + _SLACK else call.opens)
            late += max(0.0, clock - call.closes - _SLACK)
            load, busy = load + call.load, max(busy, call.service)
            ready = clock + busy + onward.detour
            if late < onward.late or (late == onward.late and ready < onward.ready - _SLACK):
                onward.late, onward.ready, onward.trip = late, ready, trip
            if not onward.together:
                clock, busy = clock + busy + onward.leg, 0.0
    trip = calls[count - 1].trip
    for at in range(count - 1, -1, -1):
        calls[at].unloads = at == trip
        trip = calls[at].trip if at == trip else trip


def add_up(calls: Sequence[Call], count: int, caution: Caution) -> None:
    legs = services = squares = busy = 0.0
    for at in range(count):
        call = calls[at]
        if call.unloads or not call.together:
            leg = call.detour if call.unloads else call.leg
            squares += (caution.leg * leg) ** 2 + (caution.service * busy) ** 2
            legs, services, busy = legs + leg, services + busy, 0.0
        busy = max(busy, call.service)
        call.elapsed, call.doubt = legs + services, math.sqrt(squares + (caution.route * legs) ** 2)


def choose_times(calls: Sequence[Call], count: int, earliest: float, flexible: bool) -> float:
    """The first departure that waits least and leaves every closing its margin. Follows `add_up`.

    Each round takes the first windows that can be met when leaving at `since`. The next leaves
    just too late for one of them.
    """
    best, least, since, finish = earliest, math.inf, earliest, calls[count - 1].closes
    while since < math.inf:
        unhindered, safe, missing = since, math.inf, math.inf
        for at in range(count):
            call = calls[at]
            margin = _WINDOW_DOUBT * call.doubt if call.resumes < finish else 0.0
            last_chance = call.pauses - call.elapsed - margin
            call.trial = unhindered > last_chance + _SLACK
            opens, closes = call.resumes, call.closes
            if not call.trial:
                opens, closes = call.opens, min(call.pauses, call.closes)
                missing = min(missing, last_chance if call.resumes < finish else math.inf)
            if since > earliest and unhindered + call.elapsed > closes + _SLACK:
                return best
            unhindered = max(unhindered, opens - call.elapsed)
            safe = min(safe, closes - call.elapsed - call.doubt)
        departs = max(since, min(unhindered, safe)) if flexible else since
        if unhindered - departs < least - _SLACK and (since == earliest or since <= safe):
            best, least = departs, unhindered - departs
            for at in range(count):
                calls[at].later = calls[at].trial
        since = max(missing, since) + 1e-6 if flexible and least > _SLACK else math.inf
    return best
