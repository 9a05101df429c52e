"""The choices that follow from a route's order, left in `calls` for the walk to read."""

import math
from typing import Any

from solver import choices
from solver.choices import Caution
from solver.search.kernel.jit import apart, inline
from solver.search.layout import Record, Roadbook

_choose_unloads = apart(choices.choose_unloads)
_add_up = apart(choices.add_up)
_choose_times = apart(choices.choose_times)


@apart
def choose(book: Roadbook, route: Record, extra: int, behind: int, overloaded: bool) -> float:
    """With `extra` put `behind` a node, as in `lateness`. Returns the departure."""
    risk, links = book.risk, book.links
    calls: Any = book.calls
    node, onward, count = route.start, links[route.start].after, 0
    while node != route.end:
        here = extra if node == behind else onward
        if here == onward:
            onward = links[here].after
        _describe(book, route, calls[count], node, here)
        if overloaded and here != route.end:
            _find_centre(book, route, calls[count], node, here)
        node, count = here, count + 1
    calls[count - 1].closes = route.departs + route.leeway + route.limit
    departs: float = route.departs
    for _ in range(2):  # as in `schedule_of`
        if overloaded:
            _choose_unloads(calls, count, departs, route.aboard, route.hold)
        _add_up(calls, count, Caution(risk.leg_caution, risk.service_caution, route.caution))
        departs = _choose_times(calls, count, route.departs, route.flexible != 0)
        if not overloaded or departs == route.departs:
            break
    return departs


@inline
def _describe(book: Roadbook, route: Record, call: Record, before: int, node: int) -> None:
    stop, leg = book.stops[node], book.travel[route.true_rows + before, node]
    call.together, call.unloads = leg < 0, False
    call.leg = call.detour = book.risk.pace * max(leg, 0.0)
    call.service, call.load = stop.service, stop.load
    call.opens, call.closes = route.tempo * stop.opens, route.tempo * stop.closes
    call.pauses, call.resumes = route.tempo * stop.pauses, route.tempo * stop.resumes


@inline
def _find_centre(book: Roadbook, route: Record, call: Record, before: int, node: int) -> None:
    travel, least = book.travel, math.inf
    for centre in range(len(book.links), travel.shape[1]):
        minutes = travel[route.true_rows + before, centre] + travel[route.true_rows + centre, node]
        if minutes < least:
            call.centre, least = centre, minutes
    call.detour = book.risk.pace * least + book.risk.unloading
