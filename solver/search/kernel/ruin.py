"""Taking strings of stops out, and choosing what to offer in their place."""

import numpy as np

from solver.search.kernel.editing import take_out
from solver.search.kernel.jit import inline, inner
from solver.search.kernel.random_numbers import below, happens
from solver.search.layout import MAX_GAPS, MAX_OFFERS, NOBODY, Search

_MOST_STRINGS = 2.5
_LONG_STRING, _SHORT_STRING, _SHORT_SHARE = 5.0, 3.6, 0.2
_FAR_SHARE = 0.1
_MOST_UNVISITED = 12.0
_SCATTER_SHARE = 0.4


@inner
def ruin(search: Search, seed: int) -> None:
    """Remove strings around `seed`, and at times one far away, whose time may be spent here."""
    state = search.state
    strings = 1 + below(state, _MOST_STRINGS)
    longest = _SHORT_STRING if happens(state, _SHORT_SHARE) else _LONG_STRING
    for slot in range(-1, search.near.shape[1]):
        node = seed if slot < 0 else _neighbour(search, seed, slot)
        if search.links[node].route != NOBODY:
            _remove_string(search, node, longest)
            strings -= 1
            if not strings:
                break
    if state.touched and happens(state, _FAR_SHARE):
        route = search.routes[search.touched[below(state, float(state.touched))]]
        if route.size:
            node = route.start
            for _ in range(1 + below(state, float(route.size))):
                node = search.links[node].after
            _remove_string(search, node, longest)


@inner
def offer_unvisited(search: Search, seed: int) -> None:
    """Offer unvisited stops: those around the seed, or those around a few removed ones."""
    state = search.state
    removed, wanted = state.offers, 2 + below(state, _MOST_UNVISITED)
    if search.links[seed].route == NOBODY:
        _offer(search, seed)
    if removed and happens(state, _SCATTER_SHARE):
        for _ in range(3):
            _offer_around(search, search.offers[below(state, float(removed))].node, 1 + wanted // 3)
    else:
        _offer_around(search, seed, wanted)


@inner
def _offer_around(search: Search, centre: int, wanted: int) -> None:
    enough = search.state.offers + wanted
    for slot in range(search.near.shape[1]):
        node = _neighbour(search, centre, slot)
        if search.links[node].route == NOBODY:
            _offer(search, node)
            if search.state.offers >= enough:
                break


@inner
def _remove_string(search: Search, node: int, longest: float) -> None:
    links, state, stops = search.links, search.state, len(search.near)
    length = 1 + below(state, min(longest, float(search.routes[links[node].route].size)))
    for _ in range(below(state, float(length))):
        if links[node].before < stops:
            node = links[node].before
    if state.gaps < MAX_GAPS:
        state.gap[state.gaps] = links[node].before
        state.gaps += 1
    for _ in range(length):
        if node < stops:
            take_out(search, node)
            _offer(search, node)
            node = links[node].after


@inline
def _offer(search: Search, node: int) -> None:
    state = search.state
    if search.marks[node].offered != state.step and state.offers < MAX_OFFERS:
        search.marks[node].offered = state.step
        search.offers[state.offers].node = node
        state.offers += 1


@inline
def _neighbour(search: Search, node: int, slot: int) -> int:
    return int(np.int64(search.near[node, slot]))
