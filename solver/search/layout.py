"""The arrays that the kernel works on.

With n stops and m drivers, nodes 0 to n - 1 are the stops, node n + r is where route r starts, and
node n + m + r is where it ends. A route is a doubly linked list between those two.

On a day with unloading, `travel` has the centres as further nodes. It has a block of rows for each
mode in use. A negative leg joins two stops at one address, and gives one service back.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.matrix import Floats, Ints

Record = Any
"""One element of a record array. Compiled code reads and writes its fields as attributes."""

Records = NDArray[Any]

NOBODY = -1
"""As a route: the stop is not visited. As a pin: any driver will do. As a node: there is none."""

NEVER = 1e18
"""When a stop without a window closes."""

KEY, SIZE, FIRST_STOP = range(3)
"""The columns of a harvested route."""
LONGEST_HARVESTED = 46

MAX_OFFERS = 96
MAX_GAPS = 8
SKEW_STEPS = 16
"""Entries of `RISK.scores` for each unit of skew."""
MAX_SKEW = 8


def _record(whole: str = "", real: str = "", *others: Any) -> np.dtype[np.void]:
    fields = [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()]
    return np.dtype([*fields, *others], align=True)


STOP = _record(
    "pin timed key hopeless",
    "reward worth load opens closes service service_variance service_third pauses resumes",
)
"""What never changes about a stop. `timed` counts its windows. It is `hopeless` if no driver could
take it even alone. `key` is random, so that a sum of keys names a set of stops. `worth` is the
reward, plus a bonus if the stop must be visited."""

LINK = _record("before after", "leg", ("route", "i4"), ("rows", "i4"))
"""Where a node is now. `leg` is the base time to the node after it. `rows` is its route's."""

MARK = _record("rank offered best_after walked", "elapsed served latest lateness further")
"""Notes on a node. `rank` and `elapsed` place it in the accepted solution. `served` and `latest`
bound the start of its service on routes with windows. `offered` is the last step that offered it.
`walked` is the last request whose stop was tried behind it by a walk, with these results."""

ROUTE = _record(
    "start end size key timed misplaced touched rows true_rows flexible choosy plain",
    "limit capacity departs steepness pace tempo shared_variance shared_third "
    "hold aboard leeway caution impatience further missed "
    "worth load legs squares cubes service service_variance service_third need lateness",
)
"""A driver's terms, then running sums. `legs`, `squares` and `cubes` sum powers of leg times.
`need` is the limit that the route would just fit, waiting aside. `lateness` is what windows add.
`steepness` is 1 / limit when work is to be shared evenly, and otherwise 0. `further` is the time
that counts besides `need`: unloading, and waiting if `impatience` is 1. `rows` is where the
driver's mode begins in `travel`, and `true_rows` differs only with shortcuts through a centre.
`choosy` is 1 if there may be a departure or window to choose. A route is `plain` if what it has
`missed` on mean times is all its lateness, so that it needs no walk.

A route's times are base minutes, so that a stop costs the same on any route. A slower driver has a
shorter limit instead, and sees the day's clock multiplied by `tempo`, which is 1 / `pace`.
`shared_variance` and `shared_third` describe the factor that all of a route's legs share."""

CALL = _record(
    "together unloads later trip trial centre",
    "leg detour service load opens pauses resumes closes late ready elapsed doubt",
)
"""As `solver.choices.Call`, with the centre that its detour goes to."""

EDIT = _record("node after")
"""How to undo an edit: put `node` back behind `after`, or take it out if that is NOBODY."""

OFFER = _record("node", "priority")

RISK = _record(
    "noisy",
    "allowed pace knee variance_per_minute variance_per_square "
    "third_per_minute third_per_square third_per_cube leg_caution service_caution "
    "unloading unloading_variance unloading_third",
    ("scores", "f8", (SKEW_STEPS * MAX_SKEW + 2,)),
)
"""The noise model. `allowed` is the chance of failing that a route may have. `scores` gives, by
skew, how many standard deviations above the mean the target quantile lies. Past `knee` minutes, a
leg's square grows only in proportion to the leg."""

STATE = _record(
    "step edits touched offers gaps overdue overfull requests",
    "temperature penalty on_time_share time_price load_penalty within_load_share "
    "first_worth first_effort best_worth best_effort",
    ("random", "u8"),
    ("gap", "i8", (MAX_GAPS,)),
)
"""Counters, among them how much of each working array is in use, and the prices now in force.
`gap` holds the nodes behind which this step removed a string."""


class Search(NamedTuple):
    """Everything one thread needs. The first five are shared and only read."""

    travel: Floats
    near: NDArray[np.uint16]
    """For each stop, the other stops from the nearest outwards."""
    stops: Records
    risk: Record
    halt: Ints
    """Another thread sets its one element to end the run."""
    links: Records
    marks: Records
    routes: Records
    saved: Records
    """The routes as they were before this step."""
    edits: Records
    touched: Ints
    offers: Records
    places: Ints
    """The nodes behind which a stop is about to be tried."""
    calls: Records
    """The route that was last walked, if it had choices to make."""
    harvest: Ints
    """Feasible routes met on the way, a row each."""
    state: Record


class Roadbook(NamedTuple):
    """What walking a route needs of a `Search`, which is too much to pass in a real call."""

    travel: Floats
    stops: Records
    risk: Record
    links: Records
    calls: Records


class PricedRoutes(NamedTuple):
    """Harvested routes, priced for packing."""

    routes: Ints
    worth: Floats
    profit: Floats
    """By route: its worth, less the prices of its stops."""
    price: Floats
    demand: Floats
    drift: Floats
    """By stop: its price, how much the most profitable routes want it, and the last change."""
