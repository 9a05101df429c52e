"""Waiting and unloading spoil the running sums, so routes with either are walked stop by stop."""

import math

import numpy as np

from solver.search.kernel.bounds import missed_between, missed_with, rebound
from solver.search.kernel.choosing import choose
from solver.search.kernel.jit import apart, inline
from solver.search.kernel.pricing import Sums, moments, square, with_stop
from solver.search.layout import Record, Roadbook, Search

_MINUTES_PER_RISK = 10.0
"""The lateness charged when a route is e times as likely to fail as it may be."""

_OVERLAP = 0.7
"""About how often two wholly dependent deadlines are counted as missed on the same morning."""


@inline
def lateness(search: Search, route: Record, extra: int, behind: int) -> tuple[float, float]:
    """Walk the route for its `lateness` and `further`, with `extra` put `behind` a node.

    Nothing is behind the route's end, so that gives the route as it is.
    """
    book = Roadbook(search.travel, search.stops, search.risk, search.links, search.calls)
    return _walk(book, route, extra, behind)


@apart
def _walk(book: Roadbook, route: Record, extra: int, behind: int) -> tuple[float, float]:
    risk, links, stops = book.risk, book.links, book.stops
    overloaded = route.aboard + route.load + stops[extra].load > route.hold
    chosen = overloaded or route.choosy != 0
    departs = choose(book, route, extra, behind, overloaded) if chosen else route.departs
    clock = Sums(0.0, 0.0, 0.0, departs, 0.0, 0.0)
    late = failure = worst = carried = unloading = waiting = 0.0
    node = busy = route.start  # `busy` has the longest service at the present address
    onward, place = links[node].after, 0
    while node != route.end:
        here = extra if node == behind else onward
        if here == onward:
            onward = links[here].after
        stop, leg = (
            stops[np.uint64(here)],
            book.travel[np.uint64(route.true_rows + node), np.uint64(here)],
        )
        if route.rows != route.true_rows:
            unloading += risk.pace * (leg - book.travel[route.rows + node, here])
        call = book.calls[np.uint64(place)]
        if overloaded and call.unloads:
            unloading += call.detour - risk.pace * leg
            clock = _after_unloading(risk, clock, book.travel[route.true_rows + node, call.centre])
            leg = book.travel[route.true_rows + call.centre, here]
        if leg >= 0:
            clock = with_stop(risk, clock, stops[np.uint64(busy)], leg, 0.0, 0.0, 1.0)
        busy = here if leg >= 0 or stop.service > stops[busy].service else busy
        node, place = here, place + 1
        if not stop.timed and here != route.end:
            continue
        opens, closes = route.tempo * stop.opens, route.tempo * min(stop.pauses, stop.closes)
        if here == route.end:
            closes = min(departs, route.departs + route.leeway) + route.limit
        elif chosen and call.later:
            opens, closes = call.resumes, call.closes
        if not risk.noisy:
            mean = risk.pace * clock.legs + clock.service
            late, waiting = late + max(0.0, mean - closes), waiting + max(0.0, opens - mean)
            clock = Sums(0.0, 0.0, 0.0, max(mean, opens), 0.0, 0.0)
            continue
        mean, variance, third = moments(risk, route, clock)
        late += max(0.0, mean - closes) if risk.allowed < 0.5 else 0.0
        chance = _chance_beyond(closes, mean, variance, third)
        failure += chance - _OVERLAP * min(chance, worst) * carried / max(variance, carried, 1e-9)
        if chance > worst:
            worst, carried = chance, variance
        clock, kept = _after_waiting(risk, route, clock, opens, mean, variance, third)
        carried *= kept * kept
        waiting += max(0.0, risk.pace * clock.legs + clock.service - mean)
    if risk.noisy and failure > risk.allowed:
        late += _MINUTES_PER_RISK * math.log(failure / risk.allowed)
    return late, unloading + route.impatience * waiting


@inline
def retime(search: Search, route: Record) -> None:
    """Refresh what windows and unloading add."""
    if route.timed:
        rebound(search, route)
    if route.timed and route.plain:
        route.lateness = route.missed
    else:
        route.lateness, route.further = lateness(search, route, route.end, route.end)


@inline
def may_fit(search: Search, node: int, behind: int, there: float, on: float) -> bool:
    """Whether mean times miss no more with the stop than without it."""
    link = search.links[behind]
    missed = missed_with(search, search.routes[link.route], node, behind, link.after, there, on)
    return missed <= missed_between(search, behind, link.after, link.leg) + 1e-9


@inline
def _after_unloading(risk: Record, clock: Sums, leg: float) -> Sums:
    """`leg` leads to the centre."""
    return Sums(
        clock.legs + leg,
        clock.squares + square(risk, leg),
        clock.cubes + leg * leg * leg,
        clock.service + risk.unloading,
        clock.service_variance + risk.unloading_variance,
        clock.service_third + risk.unloading_third,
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
