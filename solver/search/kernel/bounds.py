"""When each stop can be served on mean times, which judges an edit's windows in constant time.

A driver who misses a closing is taken to be there at it, and the minutes count as `missed`: the
"time warp" of Nagata, Bräysy and Dullaert. One delay is then not charged again at every later stop.
The figure is exact on a `plain` route, and on others it is the least that a walk could find.
"""

import numpy as np

from solver.search.kernel.jit import apart, inline
from solver.search.layout import NEVER, Record, Records, Search


@inline
def is_bounded(route: Record) -> bool:
    """Whether its nodes' `served` and `latest` are kept up to date."""
    return bool(route.timed and route.size)


@inline
def hop(pace: float, stop: Record, leg: float) -> float:
    """From the start of a stop's service until the next stop is reached."""
    return float(stop.service + pace * leg if leg >= 0 else 0.0)


@inline
def missed_with(
    search: Search, route: Record, node: int, behind: int, ahead: int, there: float, on: float
) -> float:
    """What is missed on going from `behind` to `ahead` by way of `node`."""
    stop, pace = search.stops[np.uint64(node)], search.risk.pace
    arrives = search.marks[np.uint64(behind)].served
    arrives += hop(pace, search.stops[np.uint64(behind)], there)
    closes = route.tempo * stop.closes
    onward = min(max(arrives, route.tempo * stop.opens), closes) + hop(pace, stop, on)
    latest = search.marks[np.uint64(ahead)].latest
    return float(max(arrives - closes, 0.0) + max(onward - latest, 0.0))


@inline
def missed_between(search: Search, behind: int, ahead: int, leg: float) -> float:
    """What is missed on going straight from `behind` to `ahead`."""
    arrives = search.marks[np.uint64(behind)].served
    arrives += hop(search.risk.pace, search.stops[np.uint64(behind)], leg)
    return float(max(arrives - search.marks[np.uint64(ahead)].latest, 0.0))


@inline
def rebound(search: Search, route: Record) -> None:
    _rebound(search.links, search.marks, search.stops, search.risk, route)


@apart
def _rebound(links: Records, marks: Records, stops: Records, risk: Record, route: Record) -> None:
    """Both ways in one loop, which the processor can overlap."""
    pace, tempo, missed = risk.pace, route.tempo, 0.0
    # With noise, running over the limit is left to the quantile, which may lie below the mean.
    finish = NEVER if risk.noisy else route.departs + route.leeway + route.limit
    early, late, served, latest = (
        np.uint64(route.start),
        np.uint64(route.end),
        route.departs,
        finish,
    )
    marks[early].served, marks[late].latest = served, latest
    for _ in range(route.size):
        served += hop(pace, stops[early], links[early].leg)
        early, late = np.uint64(links[early].after), np.uint64(links[late].before)
        closes = tempo * stops[early].closes
        missed += max(served - closes, 0.0)
        marks[early].served = served = min(max(served, tempo * stops[early].opens), closes)
        latest = min(latest - hop(pace, stops[late], links[late].leg), tempo * stops[late].closes)
        marks[late].latest = latest = max(latest, tempo * stops[late].opens)
    route.missed = missed + max(served + hop(pace, stops[early], links[early].leg) - finish, 0.0)


@inline
def rebound_around(search: Search, route: Record, node: int, cut: float) -> None:
    """After `node` has replaced the leg `cut`. The change spreads only until a window stops it."""
    links, marks, stops, pace = search.links, search.marks, search.stops, search.risk.pace
    here, tempo = np.uint64(node), route.tempo
    behind, ahead = links[here].before, links[here].after
    there, on = links[np.uint64(behind)].leg, links[here].leg
    route.missed += missed_with(search, route, node, behind, ahead, there, on)
    route.missed -= missed_between(search, behind, ahead, cut)
    marks[here].served = marks[here].latest = NEVER + NEVER
    served = marks[np.uint64(behind)].served + hop(pace, stops[np.uint64(behind)], there)
    while here != np.uint64(route.end):
        served = min(max(served, tempo * stops[here].opens), tempo * stops[here].closes)
        if served == marks[here].served:
            break
        marks[here].served = served
        served += hop(pace, stops[here], links[here].leg)
        here = np.uint64(links[here].after)
    here, latest = np.uint64(node), marks[np.uint64(ahead)].latest
    while here != np.uint64(route.start):
        latest = min(latest - hop(pace, stops[here], links[here].leg), tempo * stops[here].closes)
        latest = max(latest, tempo * stops[here].opens)
        if latest == marks[here].latest:
            break
        marks[here].latest = latest
        here = np.uint64(links[here].before)


@apart
def missed_along(
    travel: Records,
    links: Records,
    marks: Records,
    stops: Records,
    pace: float,
    route: Record,
    behind: int,
    first: int,
    last: int,
    most: float,
) -> float:
    """About what is missed with the stretch from `first` to `last` put `behind` a node.

    It stops counting at `most`.
    """
    ahead, tempo = links[behind].after, route.tempo
    turned = ahead == last
    ahead = links[first].after if turned else ahead
    served, latest = marks[behind].served, marks[ahead].latest
    if links[first].route == links[behind].route and not turned:
        freed = abs(marks[last].elapsed - marks[first].elapsed) + stops[first].service
        if marks[first].rank < marks[behind].rank:
            served = max(served - freed, tempo * stops[behind].opens)
        else:
            latest = min(latest + freed, tempo * stops[ahead].closes)
    forwards, missed, node = marks[first].rank < marks[last].rank, 0.0, first
    while behind != last and missed < most:
        served += hop(pace, stops[behind], travel[route.rows + behind, node])
        missed += max(served - tempo * stops[node].closes, 0.0)
        served = min(max(served, tempo * stops[node].opens), tempo * stops[node].closes)
        behind, node = node, links[node].after if forwards else links[node].before
    served += hop(pace, stops[behind], travel[route.rows + behind, ahead])
    return float(missed + max(served - latest, 0.0))
