"""Moves that reconnect long stretches, which removing a few stops at a time cannot do.

Each is priced roughly, as if times were the same both ways. The step then judges it exactly.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernel.bounds import missed_along, missed_between
from solver.search.kernel.editing import put_in, take_out
from solver.search.kernel.jit import apart, inline, inner
from solver.search.kernel.random_numbers import below, happens, uniform
from solver.search.layout import NOBODY, Record, Search

_TRIES = 5
_BREADTH = 10
_CROSSING_SHARE = 0.65
_MOST_MISSED = 5.0
"""A move is ruled out if its missed windows would cost this many times its first stop's worth."""
_MISSED_SHARE = 0.1
"""What counts of that cost, as the rest of the step may mend them."""


class Move(NamedTuple):
    """Put the stretch from `first` to `last` behind a node, so that `first` comes first."""

    price: float
    behind: int
    first: int
    last: int
    """NOBODY exchanges the rest of the two routes instead."""


@inner
def rewire(search: Search, seed: int) -> int:
    """Make the most promising move around a few stops. Returns a stop near the change."""
    state, stops = search.state, len(search.near)
    best = Move(math.inf, seed, seed, seed)
    crossing = len(search.routes) > 1 and happens(state, _CROSSING_SHARE)
    for _ in range(_TRIES):
        node = below(state, float(len(search.links) - len(search.routes)))
        if node < stops and search.links[node].route != NOBODY:
            best = _best_around(search, node, crossing, best)
    if best.price == math.inf:
        return seed
    loose = search.links[best.behind].after
    if best.last == NOBODY:
        _exchange_tails(search, best.behind, best.first)
    else:
        _move_stretch(search, best.behind, best.first, best.last)
    return int(loose if loose < stops and happens(state, 0.5) else best.first)


@inline
def _best_around(search: Search, node: int, crossing: bool, best: Move) -> Move:
    links, breadth = search.links, min(_BREADTH, search.near.shape[1])
    ahead = links[node].after
    for slot in range(breadth):
        first = int(np.int64(search.near[node, slot]))
        if links[first].route == NOBODY or first == ahead:
            continue
        if links[first].route != links[node].route:
            if crossing:
                best = _cheaper(search, best, _tails(search, node, first))
        elif not crossing:
            best = _cheaper(search, best, _reversal(search, node, first))
        if ahead < len(search.near) and not crossing:
            for other in range(breadth):
                last = int(np.int64(search.near[ahead, other]))
                if links[last].route == links[first].route:
                    best = _cheaper(search, best, _relocation(search, node, first, last))
    return best


@inline
def _cheaper(search: Search, best: Move, move: Move) -> Move:
    price = move.price + search.state.temperature * uniform(search.state)
    if price >= best.price:
        return best
    route = search.routes[search.links[move.behind].route]
    if route.timed:
        most = _MOST_MISSED * search.stops[move.first].worth / search.state.penalty
        missed = _missed(search, route, move, most)
        price += _MISSED_SHARE * search.state.penalty * missed if missed < most else math.inf
    return Move(price, move.behind, move.first, move.last) if price < best.price else best


@inline
def _missed(search: Search, route: Record, move: Move, most: float) -> float:
    """The minutes by which the move would miss windows."""
    links, travel, pace = search.links, search.travel, search.risk.pace
    behind, first = move.behind, move.first
    if move.last != NOBODY:
        return missed_along(
            travel, links, search.marks, search.stops, pace, route, behind, first, move.last, most
        )
    before, ahead = links[first].before, links[behind].after
    if not search.routes[links[first].route].timed:
        return 0.0
    missed = missed_between(search, behind, first, travel[route.rows + behind, first])
    return missed + missed_between(search, before, ahead, travel[links[first].rows + before, ahead])


@inline
def _reversal(search: Search, one: int, other: int) -> Move:
    """2-opt: make two stops of one route adjacent by turning round what lies between."""
    links, travel = search.links, search.travel
    if search.marks[one].rank > search.marks[other].rank:
        one, other = other, one
    if happens(search.state, 0.5):
        one, other = links[one].before, links[other].before
    inside, outside = links[one].after, links[other].after
    if inside == other:
        return Move(math.inf, one, other, inside)
    route = search.routes[links[one].route]
    added = travel[route.rows + one, other] + travel[route.rows + inside, outside]
    added -= links[one].leg + links[other].leg
    return Move(_price(search, route, added), one, other, inside)


@inline
def _relocation(search: Search, behind: int, first: int, last: int) -> Move:
    """Or-opt: move a stretch of any length, either way round, to any route."""
    links, marks, travel = search.links, search.marks, search.travel
    head, tail = (first, last) if marks[first].rank < marks[last].rank else (last, first)
    source, target = links[head].route, links[behind].route
    within = source == target and marks[head].rank - 1 <= marks[behind].rank <= marks[tail].rank
    if within or marks[tail].rank - marks[head].rank < 2:
        return Move(math.inf, behind, first, last)
    before, old, new = links[head].before, search.routes[source].rows, search.routes[target].rows
    closed = travel[old + before, links[tail].after] - links[before].leg - links[tail].leg
    opened = travel[new + behind, first] + travel[new + last, links[behind].after]
    opened -= links[behind].leg
    if source == target:
        return Move(_price(search, search.routes[source], closed + opened), behind, first, last)
    carried = marks[tail].elapsed - marks[head].elapsed + search.stops[head].service
    price = _price(search, search.routes[source], closed - carried)
    return Move(
        price + _price(search, search.routes[target], opened + carried), behind, first, last
    )


@inline
def _tails(search: Search, behind: int, first: int) -> Move:
    links, marks, travel = search.links, search.marks, search.travel
    one, other = search.routes[links[behind].route], search.routes[links[first].route]
    before, ahead = links[first].before, links[behind].after
    own_rest = one.legs + one.service - marks[behind].elapsed - links[behind].leg
    other_rest = other.legs + other.service - marks[before].elapsed - links[before].leg
    to_one = travel[one.rows + behind, first] - links[behind].leg + other_rest - own_rest
    to_other = travel[other.rows + before, ahead] - links[before].leg + own_rest - other_rest
    return Move(
        _price(search, one, to_one) + _price(search, other, to_other), behind, first, NOBODY
    )


@inline
def _price(search: Search, route: Record, added: float) -> float:
    """Overtime counts for half, as the step may yet trade it for stops elsewhere."""
    over = max(0.0, route.need + added - route.limit) - max(0.0, route.need - route.limit)
    return float(search.state.penalty * 0.5 * (added + 0.5 * over))


@apart
def _move_stretch(search: Search, behind: int, first: int, last: int) -> None:
    forwards = search.marks[first].rank < search.marks[last].rank
    node, done = first, False
    while not done:
        done = node == last
        following = search.links[node].after if forwards else search.links[node].before
        take_out(search, node)
        put_in(search, node, behind)
        behind, node = node, following


@inline
def _exchange_tails(search: Search, behind: int, first: int) -> None:
    links = search.links
    before, ahead = links[first].before, links[behind].after
    own_last = links[search.routes[links[behind].route].end].before
    _move_stretch(search, behind, first, links[search.routes[links[first].route].end].before)
    if own_last != behind:
        _move_stretch(search, before, ahead, own_last)
