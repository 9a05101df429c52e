"""Finding the cheapest place for a stop."""

import math
from typing import NamedTuple

import numpy as np

from solver.problem import TOLERANCE
from solver.search.kernel.bounds import is_bounded, missed_between, missed_with
from solver.search.kernel.jit import inline, inner
from solver.search.kernel.pricing import effort, excess, need_of, sums_of, with_stop
from solver.search.kernel.random_numbers import below, happens
from solver.search.kernel.windows import lateness
from solver.search.layout import NEVER, NOBODY, Record, Search

_NEIGHBOURS = 3


class Position(NamedTuple):
    behind: int
    price: float
    """Added effort, plus added excess at the rate that overtime is charged."""


class InsertionRequest(NamedTuple):
    node: int
    overtime: float
    """The most excess that the stop may add."""
    rate: float
    """How many minutes of effort a minute of excess counts for."""
    blink: float
    """The chance of overlooking a place."""
    load_rate: float = NEVER
    """How many minutes of excess a unit of load over the capacity counts for."""


@inner
def place_nearby(search: Search, request: InsertionRequest) -> Position:
    """Try beside the nearest visited stops, in this step's gaps, and at the ends of some routes."""
    links, state, places, count = search.links, search.state, search.places, 0
    # A place is always written and only then counted, as a test would be mispredicted.
    for slot in range(state.gaps):
        places[np.uint64(count)] = state.gap[slot]
        count += int(links[np.uint64(state.gap[slot])].route != NOBODY)
    enough = count + 2 * _NEIGHBOURS
    for slot in range(search.near.shape[1]):
        other = search.near[np.uint64(request.node), slot]
        places[np.uint64(count)], places[np.uint64(count + 1)] = other, links[other].before
        count += 2 * int(links[other].route != NOBODY)
        if count >= enough:
            break
    for slot in range(state.touched + 1):
        index = search.touched[slot] if slot < state.touched else _any(search, request)
        route = search.routes[np.uint64(index)]
        places[np.uint64(count)] = route.start
        places[np.uint64(count + 1)] = links[np.uint64(route.end)].before
        if route.timed:  # few stops have the hours to come first or last
            stop = search.stops[np.uint64(request.node)]
            first, last = links[np.uint64(route.start)].after, places[np.uint64(count + 1)]
            count += int(route.tempo * stop.opens < search.marks[np.uint64(first)].latest)
            places[np.uint64(count)] = last
            count += int(route.tempo * stop.closes > search.marks[np.uint64(last)].served)
        else:
            count += 2
    return _cheapest(search, request, count)


@inner
def place_anywhere(search: Search, request: InsertionRequest) -> Position:
    count = 0
    for behind in range(len(search.links) - len(search.routes)):
        search.places[count] = behind
        count += int(search.links[behind].route != NOBODY)
    return _cheapest(search, request, count)


@inline
def _any(search: Search, request: InsertionRequest) -> int:
    pin: int = search.stops[request.node].pin
    return below(search.state, float(len(search.routes))) if pin == NOBODY else pin


@inline
def _cheapest(search: Search, request: InsertionRequest, count: int) -> Position:
    best = Position(NOBODY, math.inf)
    search.state.requests += 1
    for slot in range(count):
        behind = search.places[slot]
        price = _price(search, request, behind, best.price)
        if price < best.price and not happens(search.state, request.blink):
            best = Position(behind, price)
    return best


@inline
def _price(search: Search, request: InsertionRequest, behind: int, cap: float) -> float:
    """Most places come to `cap` on base times alone. Only the rest are priced in full."""
    node, link = np.uint64(request.node), search.links[np.uint64(behind)]
    route, stop = search.routes[np.uint64(link.route)], search.stops[node]
    there = search.travel[np.uint64(link.rows + behind), node]
    on = search.travel[np.uint64(link.rows + request.node), np.uint64(link.after)]
    added = there + on - link.leg + stop.service
    if is_bounded(route):
        missed = missed_with(search, route, request.node, behind, link.after, there, on)
        missed -= missed_between(search, behind, link.after, link.leg)
        over = max(0.0, missed)
        if not route.plain:
            if search.risk.noisy and missed > TOLERANCE:
                return math.inf
            over = max(route.missed + missed, route.need + added - route.limit) - excess(route)
            over = max(0.0, over)
    else:
        over = max(0.0, added - max(0.0, route.limit - route.need))
    heavy = 0.0
    if request.load_rate:
        heavy = request.load_rate * min(
            max(route.load + stop.load - route.capacity, 0.0), stop.load
        )
    over += heavy
    price = (0.0 if route.steepness else route.pace * (added - route.further)) + request.rate * over
    if (price >= cap) | (over > request.overtime):
        return math.inf
    if stop.pin != NOBODY and stop.pin != link.route:
        return math.inf
    if search.risk.noisy or route.steepness or _is_walked_with(route, stop):
        return _full_price(search, request, behind, there, on, heavy, cap)
    return float(price)


@inline
def _full_price(
    search: Search,
    request: InsertionRequest,
    behind: int,
    there: float,
    on: float,
    heavy: float,
    cap: float,
) -> float:
    link, mark = search.links[behind], search.marks[behind]
    route, stop = search.routes[link.route], search.stops[request.node]
    if stop.load > route.hold:
        return math.inf
    sums = with_stop(search.risk, sums_of(route), stop, there, on, link.leg, 1.0)
    need = need_of(search.risk, route, sums)
    before = effort(route, route.need + route.further)
    added = effort(route, need) - before
    over = max(0.0, need - route.limit - excess(route))
    hopeful = added + request.rate * (over + heavy) < cap and over + heavy <= request.overtime
    if hopeful and (route.timed or _is_walked_with(route, stop)):
        if mark.walked != search.state.requests:
            mark.walked = search.state.requests
            mark.lateness, mark.further = lateness(search, route, request.node, behind)
        added = effort(route, need + mark.further) - before
        over = max(over, mark.lateness - excess(route))
    over += heavy
    return added + request.rate * over if over <= request.overtime else math.inf


@inline
def _is_walked_with(route: Record, stop: Record) -> bool:
    if route.timed and route.plain:
        return False
    return bool(route.timed or stop.timed or route.aboard + route.load + stop.load > route.hold)


@inline
def strict_request(node: int) -> InsertionRequest:
    return InsertionRequest(node, TOLERANCE / 4, 0.0, 0.0, NEVER)
