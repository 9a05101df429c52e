"""Putting offered stops in, one by one, each in its cheapest place."""

import math

import numpy as np

from solver.search.kernel.bounds import is_bounded, missed_between, missed_with
from solver.search.kernel.editing import put_in_place
from solver.search.kernel.jit import inline, inner
from solver.search.kernel.placing import InsertionRequest, place_nearby
from solver.search.kernel.random_numbers import happens, uniform
from solver.search.layout import NOBODY, Search

_BLINK = 0.02
_BOLD_SHARE = 0.9
"""The share of steps that overfill their routes, and leave it to trimming to choose what stays."""
_BOLDEST = 0.03
"""The least share of the penalty that such a step reckons with."""
_FORCE_SHARE = 0.15
_STRAY_BLINK = 0.7
_BY_RATIO_SHARE, _BY_WORTH_SHARE = 0.65, 0.1
_UNVISITED_FIRST_SHARE = 0.25
_PADDING = 0.8
_MOST_MISSED = 5.0
"""An unvisited stop is passed over if its missed windows would cost this many times its worth."""
_PASSED_OVER = -1.0


@inner
def recreate(search: Search, seed: int, removed: int) -> None:
    """The first `removed` offers were visited a moment ago. The others were unvisited."""
    state = search.state
    penalty = state.penalty
    if happens(state, _BOLD_SHARE):
        penalty *= _BOLDEST + (1 - _BOLDEST) * uniform(state)
    rate, load_rate = state.penalty / state.time_price, state.load_penalty / state.penalty
    # The cheapest place would never hand a stop to a driver for whom it is a long way. The fewer
    # the stops, the likelier that the best plan needs that.
    strays = happens(state, 1 / len(search.near))
    if search.links[seed].route == NOBODY and (strays or happens(state, _FORCE_SHARE)):
        # No single stop of a distant cluster pays for the trip, so the first goes in regardless.
        blink = _STRAY_BLINK if strays else _BLINK
        _insert(search, InsertionRequest(seed, math.inf, rate, blink, load_rate))
    _prioritise(search, removed)
    _sort_offers(search)
    for slot in range(state.offers):
        node = search.offers[slot].node
        if search.links[node].route == NOBODY and search.offers[slot].priority >= 0:
            overtime = search.stops[node].worth / penalty
            _insert(search, InsertionRequest(node, overtime, rate, _BLINK, load_rate))


@inner
def _insert(search: Search, request: InsertionRequest) -> None:
    behind = place_nearby(search, request).behind
    if behind != NOBODY:
        put_in_place(search, request.node, behind)


@inline
def _prioritise(search: Search, removed: int) -> None:
    """By chance alone, by worth, or by worth for each minute; at times unvisited ones first."""
    state = search.state
    kind = uniform(state)
    unvisited_first = happens(state, _UNVISITED_FIRST_SHARE)
    for slot in range(state.offers):
        offer = search.offers[slot]
        stop, unvisited = search.stops[offer.node], slot >= removed
        offer.priority = (0.5 + uniform(state)) * (3 if unvisited and unvisited_first else 1)
        if kind < _BY_RATIO_SHARE + _BY_WORTH_SHARE:
            offer.priority *= stop.worth
        if kind < _BY_RATIO_SHARE or (unvisited and stop.timed):
            minutes, missed = _rough_minutes(search, offer.node)
            if kind < _BY_RATIO_SHARE:
                offer.priority /= minutes
            if unvisited and missed * state.penalty > _MOST_MISSED * stop.worth:
                offer.priority = _PASSED_OVER


@inline
def _rough_minutes(search: Search, node: int) -> tuple[float, float]:
    """The detour from the nearest gap, and the fewest minutes of windows missed in any gap.

    The detour is padded, so that a stop on the way is not infinitely good.
    """
    state, stop = search.state, search.stops[node]
    least = fewest = math.inf
    for slot in range(state.gaps):
        behind = state.gap[slot]
        link = search.links[np.uint64(behind)]
        there = search.travel[np.uint64(link.rows + behind), np.uint64(node)]
        on = search.travel[np.uint64(link.rows + node), np.uint64(link.after)]
        minutes, missed = there + on - link.leg, 0.0
        if stop.timed and link.route != NOBODY and is_bounded(search.routes[link.route]):
            route = search.routes[link.route]
            missed = missed_with(search, route, node, behind, link.after, there, on)
            missed -= missed_between(search, behind, link.after, link.leg)
            minutes += missed
        least, fewest = min(least, minutes), min(fewest, missed)
    padding = (_PADDING * stop.worth + state.load_penalty * stop.load) / state.penalty
    return float(max(least, 0.0) + stop.service + padding + 1e-9), fewest if state.gaps else 0.0


@inline
def _sort_offers(search: Search) -> None:
    offers = search.offers
    for slot in range(1, search.state.offers):
        node, priority = offers[slot].node, offers[slot].priority
        while slot and offers[slot - 1].priority < priority:
            offers[slot] = offers[slot - 1]
            slot -= 1
        offers[slot].node, offers[slot].priority = node, priority
