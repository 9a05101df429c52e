"""Dropping the poorest stops of a route that runs over."""

import math

from solver.search.kernel.editing import refresh, take_out
from solver.search.kernel.jit import inline, inner
from solver.search.kernel.pricing import excess, is_overdue, is_unfit
from solver.search.layout import Record, Search


@inner
def trim(search: Search, route: Record, penalty: float) -> None:
    """Drop stops while each is worth less than the penalty that it causes."""
    while route.size and is_overdue(route):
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
    links, over = search.links, excess(route)
    poorest, least = links[route.start].after, math.inf
    behind = route.start
    for _ in range(route.size):
        node = links[behind].after
        stop, link = search.stops[node], links[node]
        direct = search.travel[route.rows + behind, link.after]
        saved = links[behind].leg + link.leg + stop.service - direct
        saved = max(min(saved, over), 1e-12)
        if stop.worth < least * saved:
            poorest, least = node, stop.worth / saved
        behind = node
    return poorest, least
