"""Dropping the poorest stops of a route that runs over."""

import math

import numpy as np

from solver.search.kernel.bounds import missed_between, missed_with
from solver.search.kernel.editing import refresh, take_out
from solver.search.kernel.jit import inline, inner
from solver.search.kernel.pricing import excess, is_overdue, is_overfull, is_unfit, surplus
from solver.search.layout import Record, Search


@inner
def trim(search: Search, route: Record, penalty: float) -> None:
    """Drop stops while each is worth less than the penalty that it causes."""
    while route.size and (is_overdue(route) or is_overfull(route)):
        node, worth_per_minute = _poorest(search, route)
        if worth_per_minute > penalty:
            return
        take_out(search, node)
        refresh(search, route)


@inner
def trim_to_fit(search: Search, route: Record) -> None:
    """Drop stops until the route keeps all its terms."""
    while route.size and (is_unfit(route) or is_overdue(route)):
        take_out(search, _poorest(search, route)[0])
        refresh(search, route)


@inline
def _poorest(search: Search, route: Record) -> tuple[int, float]:
    """The stop with the least worth for each minute of excess that its removal would save."""
    links, over, heavy = search.links, excess(route), surplus(route)
    load_rate = search.state.load_penalty / search.state.penalty
    by_windows = route.timed and (route.plain or route.missed > 1e-9)
    poorest, least = links[route.start].after, math.inf
    behind = route.start
    for _ in range(route.size):
        node, there = links[np.uint64(behind)].after, links[np.uint64(behind)].leg
        stop, link = search.stops[np.uint64(node)], links[np.uint64(node)]
        direct = search.travel[np.uint64(route.rows + behind), np.uint64(link.after)]
        saved = there + link.leg + stop.service - direct
        if by_windows:
            saved = missed_with(search, route, node, behind, link.after, there, link.leg)
            saved -= missed_between(search, behind, link.after, direct)
        saved = max(min(saved, over) + load_rate * min(stop.load, heavy), 1e-12)
        if stop.worth < least * saved:
            poorest, least = node, stop.worth / saved
        behind = node
    return poorest, least
