"""Putting offered stops in, one by one, each in its cheapest place."""

import math

from solver.search.kernel.editing import put_in, refresh
from solver.search.kernel.jit import inline, inner
from solver.search.kernel.placing import InsertionRequest, place_nearby
from solver.search.kernel.random_numbers import happens, uniform
from solver.search.layout import NOBODY, Search

_BLINK = 0.02
_BOLD_SHARE = 0.3
"""The share of steps that overfill their routes, and leave it to trimming to choose what stays."""
_FORCE_SHARE = 0.15
_BY_RATIO_SHARE = _BY_WORTH_SHARE = 0.3
_UNVISITED_FIRST_SHARE = 0.15


@inner
def recreate(search: Search, seed: int, removed: int) -> None:
    """The first `removed` offers were visited a moment ago. The others were unvisited."""
    state = search.state
    penalty = state.penalty
    if happens(state, _BOLD_SHARE):
        penalty *= 0.2 + 0.8 * uniform(state)
    rate = state.penalty / state.time_price
    if search.links[seed].route == NOBODY and happens(state, _FORCE_SHARE):
        # No single stop of a distant cluster pays for the trip, so the first goes in regardless.
        _insert(search, InsertionRequest(seed, math.inf, rate, _BLINK))
    _prioritise(search, seed, removed)
    _sort_offers(search)
    for slot in range(state.offers):
        node = search.offers[slot].node
        if search.links[node].route == NOBODY:
            _insert(
                search, InsertionRequest(node, search.stops[node].worth / penalty, rate, _BLINK)
            )


@inner
def _insert(search: Search, request: InsertionRequest) -> None:
    behind = place_nearby(search, request).behind
    if behind != NOBODY:
        put_in(search, request.node, behind)
        refresh(search, search.routes[search.links[behind].route])


@inline
def _prioritise(search: Search, seed: int, removed: int) -> None:
    """By chance alone, by worth, or by worth for each minute; at times unvisited ones first."""
    state = search.state
    kind = uniform(state)
    unvisited_first = happens(state, _UNVISITED_FIRST_SHARE)
    for slot in range(state.offers):
        offer = search.offers[slot]
        offer.priority = 0.5 + uniform(state)
        if kind < _BY_RATIO_SHARE + _BY_WORTH_SHARE:
            offer.priority *= search.stops[offer.node].worth
        if kind < _BY_RATIO_SHARE:
            offer.priority /= _rough_minutes(search, offer.node)
        if unvisited_first and slot >= removed:
            offer.priority *= 3


@inline
def _rough_minutes(search: Search, node: int) -> float:
    """The detour from the nearest gap, padded so that a stop on the way is not infinitely good."""
    least = math.inf
    for slot in range(search.state.gaps):
        behind = search.state.gap[slot]
        link = search.links[behind]
        rows = link.rows
        via = search.travel[rows + behind, node] + search.travel[rows + node, link.after]
        least = min(least, via - link.leg)
    padding = 0.3 * search.stops[node].worth / search.state.penalty
    return float(max(least, 0.0) + search.stops[node].service + padding + 1e-9)


@inline
def _sort_offers(search: Search) -> None:
    offers = search.offers
    for slot in range(1, search.state.offers):
        node, priority = offers[slot].node, offers[slot].priority
        while slot and offers[slot - 1].priority < priority:
            offers[slot] = offers[slot - 1]
            slot -= 1
        offers[slot].node, offers[slot].priority = node, priority
