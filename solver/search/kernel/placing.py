"""Finding the cheapest place for a stop."""

import math
from typing import NamedTuple

import numpy as np

from solver.problem import TOLERANCE
from solver.search.kernel.jit import inline, inner
from solver.search.kernel.pricing import effort, excess, need_of, sums_of, with_stop
from solver.search.kernel.random_numbers import below, happens
from solver.search.kernel.windows import lateness, may_fit
from solver.search.layout import NOBODY, Record, Search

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


@inner
def place_nearby(search: Search, request: InsertionRequest) -> Position:
    """Try beside the nearest visited stops, in this step's gaps, and at the ends of some routes."""
    links, state = search.links, search.state
    best = Position(NOBODY, math.inf)
    for slot in range(state.gaps):
        if links[state.gap[slot]].route != NOBODY:
            best = _better(search, request, state.gap[slot], best)
    wanted = _NEIGHBOURS
    for slot in range(search.near.shape[1]):
        other = int(np.int64(search.near[request.node, slot]))
        if links[other].route != NOBODY:
            best = _better(search, request, other, best)
            best = _better(search, request, links[other].before, best)
            wanted -= 1
            if wanted <= 0:
                break
    for slot in range(state.touched + 1):
        route = search.routes[
            search.touched[slot] if slot < state.touched else _any(search, request)
        ]
        best = _better(search, request, route.start, best)
        best = _better(search, request, links[route.end].before, best)
    return best


@inner
def place_anywhere(search: Search, request: InsertionRequest) -> Position:
    best = Position(NOBODY, math.inf)
    for behind in range(len(search.links) - len(search.routes)):
        if search.links[behind].route != NOBODY:
            best = _better(search, request, behind, best)
    return best


@inline
def _any(search: Search, request: InsertionRequest) -> int:
    pin: int = search.stops[request.node].pin
    return below(search.state, float(len(search.routes))) if pin == NOBODY else pin


@inline
def _better(search: Search, request: InsertionRequest, behind: int, best: Position) -> Position:
    """Most places lose on base times alone. Only the rest are priced in full."""
    node, link = np.uint64(request.node), search.links[np.uint64(behind)]
    route, stop = search.routes[np.uint64(link.route)], search.stops[node]
    there = search.travel[np.uint64(link.rows + behind), node]
    on = search.travel[np.uint64(link.rows + request.node), np.uint64(link.after)]
    added = there + on - link.leg + stop.service
    over = max(0.0, added - max(0.0, route.limit - route.need))
    price = (0.0 if route.steepness else route.pace * (added - route.further)) + request.rate * over
    if (price >= best.price) | (over > request.overtime):
        return best
    if route.load + stop.load > route.capacity or (stop.pin != NOBODY and stop.pin != link.route):
        return best
    if search.risk.noisy or route.steepness or _is_walked_with(route, stop):
        price = _full_price(search, request, behind, there, on, best.price)
    if price >= best.price or happens(search.state, request.blink):
        return best
    return Position(behind, price)


@inner
def _full_price(
    search: Search, request: InsertionRequest, behind: int, there: float, on: float, cap: float
) -> float:
    link = search.links[behind]
    route, stop = search.routes[link.route], search.stops[request.node]
    if stop.load > route.hold:
        return math.inf
    if route.timed and route.size and not may_fit(search, request.node, behind, there, on):
        return math.inf
    sums = with_stop(search.risk, sums_of(route), stop, there, on, link.leg, 1.0)
    need = need_of(search.risk, route, sums)
    before = effort(route, route.need + route.further)
    added = effort(route, need) - before
    over = max(0.0, need - route.limit - excess(route))
    if _is_walked_with(route, stop) and added + request.rate * over < cap:
        late, further = lateness(search, route, request.node, behind)
        added, over = effort(route, need + further) - before, max(over, late - excess(route))
    return added + request.rate * over if over <= request.overtime else math.inf


@inline
def _is_walked_with(route: Record, stop: Record) -> bool:
    return bool(route.timed or stop.timed or route.aboard + route.load + stop.load > route.hold)


@inline
def strict_request(node: int) -> InsertionRequest:
    return InsertionRequest(node, TOLERANCE / 4, 0.0, 0.0)
