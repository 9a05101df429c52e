"""Routes with time windows. Waiting spoils the running sums, so these are walked stop by stop."""

import math

from solver.search.kernel.jit import inline, inner
from solver.search.kernel.pricing import Sums, moments, square, with_stop
from solver.search.layout import NEVER, Record, Search

_MINUTES_PER_RISK = 10.0
"""The lateness charged when a route is e times as likely to fail as it may be."""

_OVERLAP = 0.7
"""About how often two wholly dependent deadlines are counted as missed on the same morning."""


@inner
def lateness(search: Search, route: Record, extra: int, behind: int) -> float:
    """How far the route is from keeping its windows and limit, with `extra` put `behind` a node.

    Nothing is behind the route's end, so that gives the route as it is.
    """
    risk, links = search.risk, search.links
    clock = Sums(0.0, 0.0, 0.0, route.departs, 0.0, 0.0)
    late = failure = worst = carried = 0.0
    node, onward = route.start, links[route.start].after
    while node != route.end:
        here = extra if node == behind else onward
        if here == onward:
            onward = links[here].after
        stop, leg = search.stops[here], search.travel[node, here]
        clock = _after_leg(risk, clock, leg)
        closes = route.departs + route.limit if here == route.end else route.tempo * stop.closes
        if stop.timed or here == route.end:
            mean, variance, third = moments(risk, route, clock)
            late += max(0.0, mean - closes) if risk.allowed < 0.5 else 0.0
            chance = _chance_beyond(closes, mean, variance, third)
            failure += chance - _OVERLAP * min(chance, worst) * carried / max(
                variance, carried, 1e-9
            )
            if chance > worst:
                worst, carried = chance, variance
            opens = route.tempo * stop.opens
            clock, kept = _after_waiting(risk, route, clock, opens, mean, variance, third)
            carried *= kept * kept
        clock = with_stop(risk, clock, stop, 0.0, 0.0, 0.0, 1.0)
        node = here
    if risk.noisy and failure > risk.allowed:
        late += _MINUTES_PER_RISK * math.log(failure / risk.allowed)
    return late


@inner
def retime(search: Search, route: Record) -> None:
    """Refresh a route's lateness, and the bounds that `may_fit` reads."""
    links, marks, stops, pace = search.links, search.marks, search.stops, search.risk.pace
    route.lateness = lateness(search, route, route.end, route.end)
    node, clock = route.start, route.departs
    while node != route.end:
        marks[node].leaves = max(clock, route.tempo * stops[node].opens) + stops[node].service
        clock = marks[node].leaves + pace * links[node].leg
        node = links[node].after
    clock = NEVER
    while node != route.start:
        marks[node].latest = min(clock - stops[node].service, route.tempo * stops[node].closes)
        node = links[node].before
        clock = marks[links[node].after].latest - pace * links[node].leg


@inline
def may_fit(search: Search, node: int, behind: int, there: float, on: float) -> bool:
    """A quick test on mean times, which spares most walks."""
    stop, pace = search.stops[node], search.risk.pace
    tempo = search.routes[search.links[behind].route].tempo
    arrives = search.marks[behind].leaves + pace * there
    onward = max(arrives, tempo * stop.opens) + stop.service + pace * on
    latest = search.marks[search.links[behind].after].latest
    return bool(arrives <= tempo * stop.closes + 1e-9 and onward <= latest + 1e-9)


@inline
def _after_leg(risk: Record, clock: Sums, leg: float) -> Sums:
    return Sums(
        clock.legs + leg,
        clock.squares + square(risk, leg),
        clock.cubes + leg * leg * leg,
        clock.service,
        clock.service_variance,
        clock.service_third,
    )


@inline
def _chance_beyond(deadline: float, mean: float, variance: float, third: float) -> float:
    """By the shifted lognormal with these moments."""
    if variance < 1e-9:
        return 1.0 if mean > deadline + 1e-9 else 0.0
    deviation = math.sqrt(variance)
    score = (deadline - mean) / deviation
    if score > 7:
        return 0.0
    skew = max(third / (variance * deviation), 1e-3)
    spread = skew / (3 + skew * skew / (9 + skew * skew * 0.55))  # solves c³ + 3c = skew, nearly
    if score * spread <= -1:
        return 1.0
    width = math.sqrt(math.log(1 + spread * spread))
    return 0.5 * math.erfc((math.log(1 + score * spread) / width + width / 2) / math.sqrt(2.0))


@inline
def _after_waiting(
    risk: Record,
    route: Record,
    clock: Sums,
    opens: float,
    mean: float,
    variance: float,
    third: float,
) -> tuple[Sums, float]:
    """The later of `clock` and `opens`, by Clark's formulas, and the chance of not waiting."""
    deviation = math.sqrt(max(variance, 1e-18))
    lead = (mean - opens) / deviation
    if lead > 3:
        return clock, 1.0
    if lead < -5:
        return Sums(0.0, 0.0, 0.0, opens, 0.0, 0.0), 0.0
    kept = 0.5 * math.erfc(-lead / math.sqrt(2.0))
    density = math.exp(-lead * lead / 2) / math.sqrt(2 * math.pi)
    skew = min(max(third / (deviation * deviation * deviation), 0.0), 2.0)
    # Raw moments of the time past the opening, in deviations, with a first-order term for skew.
    one = lead * kept + density - skew / 6 * lead * density
    two = (lead * lead + 1) * kept + lead * density + skew / 3 * density
    three = lead * (lead * lead + 3) * kept + (lead * lead + 2) * density + skew * kept
    # The legs behind still share the morning's traffic with those ahead, but only if nobody waited.
    legs = Sums(kept * clock.legs, 0.0, 0.0, 0.0, 0.0, 0.0)
    shared = moments(risk, route, legs)
    return Sums(
        legs.legs,
        0.0,
        0.0,
        opens + deviation * one - shared[0],
        max(0.0, variance * (two - one * one) - shared[1]),
        variance * deviation * (three - 3 * one * two + 2 * one * one * one) - shared[2],
    ), kept
