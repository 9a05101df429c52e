"""The arrays that the kernel works on.

With n stops and m drivers, nodes 0 to n - 1 are the stops, node n + r is where route r starts, and
node n + m + r is where it ends. A route is a doubly linked list between those two.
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

MAX_OFFERS = 96
MAX_GAPS = 8
SKEW_STEPS = 16
"""Entries of `RISK.scores` for each unit of skew."""
MAX_SKEW = 8


def _record(whole: str = "", real: str = "", *others: Any) -> np.dtype[np.void]:
    fields = [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()]
    return np.dtype([*fields, *others], align=True)


STOP = _record("pin timed", "reward worth load opens closes service service_variance service_third")
"""What never changes about a stop. `timed` is 1 if it has a window. `worth` is the reward, plus a
bonus if the stop must be visited."""

LINK = _record("before after route", "leg")
"""Where a node is now. `leg` is the base time to the node after it."""

MARK = _record("rank offered best_after", "elapsed leaves latest")
"""Notes on a node. `rank` and `elapsed` place it in the accepted solution. `leaves` and `latest`
bound its timing on routes with windows. `offered` is the last step that offered it."""

ROUTE = _record(
    "start end size timed misplaced touched",
    "limit capacity departs steepness "
    "worth load legs squares cubes service service_variance service_third need lateness",
)
"""A driver's terms, then running sums. `legs`, `squares` and `cubes` sum powers of leg times.
`need` is the limit that the route would just fit, waiting aside. `lateness` is what windows add."""

EDIT = _record("node after")
"""How to undo an edit: put `node` back behind `after`, or take it out if that is NOBODY."""

OFFER = _record("node", "priority")

RISK = _record(
    "noisy",
    "allowed pace variance_per_minute variance_per_square third_per_minute third_per_cube "
    "shared_variance shared_third",
    ("scores", "f8", (SKEW_STEPS * MAX_SKEW + 2,)),
)
"""The noise model. `allowed` is the chance of failing that a route may have. `scores` gives, by
skew, how many standard deviations above the mean the target quantile lies."""

STATE = _record(
    "step edits touched offers gaps overdue",
    "temperature penalty time_price first_worth first_effort best_worth best_effort",
    ("random", "u8"),
)
"""Counters, among them how much of each working array is in use, and the prices now in force."""


class Tuning(NamedTuple):
    """The kernel's parameters. One set serves every day."""

    longest_string: float = 10
    most_strings: float = 3
    most_strangers: float = 20
    """Unvisited stops offered in a step, beside the removed ones."""
    neighbours: float = 6
    """Visited stops beside which an insertion is tried."""
    blink: float = 0.02
    rewire_share: float = 0.2
    rewire_tries: float = 3
    far_share: float = 0.2
    force_share: float = 0.1
    bold_share: float = 0.3
    ratio_share: float = 0.3
    worth_share: float = 0.3
    fresh_share: float = 0.3
    trim_share: float = 1.0
    on_time_share: float = 0.5
    """The share of routes that the penalty keeps within their limits."""
    adapt: float = 0.03
    spare_a: float = 0.0
    spare_b: float = 0.0


TUNING = _record("", " ".join(Tuning._fields))


class Search(NamedTuple):
    """Everything one thread needs. The first six are shared and only read."""

    travel: Floats
    near: NDArray[np.uint16]
    """For each stop, the other stops from the nearest outwards."""
    stops: Records
    risk: Record
    tuning: Record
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
    gaps: Ints
    """Nodes behind which this step removed a string."""
    state: Record
