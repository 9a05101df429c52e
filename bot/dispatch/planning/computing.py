"""Solves a planning input. Runs in the worker process, and touches no database."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

import solver
from bot.dispatch.planning.models import Outcome, PlanningInput, Proposal
from bot.dispatch.trips import centre_key
from bot.roads.errors import RoadError
from bot.roads.osrm.client import REFUSE_METRES, RoadClient
from bot.roads.travel import with_road_times
from solver.day import Mode
from solver.estimate import estimate_minutes
from solver.quick import quick_plan

Legs = dict[str, dict[str, float]]

_WORTH_A_RESHUFFLE = 1.01  # a fresh plan must beat the one that people already have by this much
_SIMULATION_SLACK = 0.01


def compute(inputs: PlanningInput, client: RoadClient | None, *, hurried: bool = False) -> Outcome:
    """`hurried` makes a quick plan without the compiled search."""
    roads = with_road_times(inputs.day, client)
    stops = {stop.id for stop in roads.day.stops}
    keep = {driver: [s for s in ids if s in stops] for driver, ids in inputs.keep.items()}
    stretch: dict[int, int] = {}
    if hurried:
        start = keep if inputs.keep_only else {}
        plan = quick_plan(_pinned(roads.day, start), inputs.options, start=start)
    else:
        plan, stretch = _in_other_hours(inputs, roads.day, _best(inputs, roads.day, keep))
    plan = roads.complete(plan)
    client = None if roads.fallback else client
    stretch |= {int(stop): 1 for route in plan.routes for stop in route.second_windows or ()}
    what_if = plan.what_if
    return Outcome(
        routes={
            r.driver: _proposal(inputs, r, client, roads.estimated_modes)
            for r in plan.routes
            if r.stops
        },
        stretch=stretch,
        left_out=inputs.left_out | {int(skip.id): skip.code for skip in plan.skipped},
        short_by={int(s.id): s.minutes for s in plan.skipped if s.minutes is not None},
        reward=plan.reward,
        reliability=plan.reliability,
        what_if=what_if.model_dump(exclude_none=True) if what_if else {},
        estimated=roads.fallback is not None,
        cause=roads.cause,
        hurried=hurried,
    )


def _best(inputs: PlanningInput, day: solver.Day, keep: dict[str, list[str]]) -> solver.Plan:
    options = inputs.options
    if not keep and not inputs.keep_only:
        return solver.solve(day, options)
    kept = solver.solve(_pinned(day, keep), _briefly(options), start=keep)
    if inputs.keep_only:
        return kept
    fresh = solver.solve(day, options)
    floor = min([options.reliability, *(route.reliability for route in fresh.routes)])
    holds = all(route.reliability >= floor - _SIMULATION_SLACK for route in kept.routes)
    good = kept.reward * _WORTH_A_RESHUFFLE >= fresh.reward and _musts(day, kept) >= _musts(
        day, fresh
    )
    spreads_out = options.even and len(fresh.routes) > len(kept.routes)
    return kept if holds and good and not spreads_out else fresh


def _in_other_hours(
    inputs: PlanningInput, day: solver.Day, plan: solver.Plan
) -> tuple[solver.Plan, dict[int, int]]:
    """Tries those left out at their other times at home. Also returns which each one got."""
    used: dict[int, int] = {}
    for turn in range(max(map(len, inputs.other_windows.values()), default=0)):
        others = {skip.id: inputs.other_windows.get(skip.id, [])[turn:] for skip in plan.skipped}
        if not (changed := {i: windows[0] for i, windows in others.items() if windows}):
            break
        stops = [
            stop.model_copy(update={"window": changed[stop.id], "second_window": None})
            if stop.id in changed
            else stop
            for stop in day.stops
        ]
        day, what_if = day.model_copy(update={"stops": stops}), plan.what_if
        routes = {route.driver: route.stops for route in plan.routes}
        options = _briefly(inputs.options).model_copy(update={"what_if": False})
        plan = solver.solve(_pinned(day, routes), options, start=routes)
        plan = plan.model_copy(update={"what_if": what_if})
        used |= {int(i): len(inputs.stretches[int(i)]) - len(others[i]) for i in changed}
    return plan, used


def _briefly(options: solver.Options) -> solver.Options:
    seconds = min(options.time_limit, 2.0)
    as_it_is = {"even": False, "fewest_drivers": False}
    return options.model_copy(update={"method": "search", "seconds": seconds, **as_it_is})


def _musts(day: solver.Day, plan: solver.Plan) -> int:
    visited = {stop for route in plan.routes for stop in route.stops}
    return sum(stop.must_visit and stop.id in visited for stop in day.stops)


def _pinned(day: solver.Day, keep: dict[str, list[str]]) -> solver.Day:
    """A kept stop whose stock has outgrown its car is then for one load of that car."""
    small = {driver.id for driver in day.roster() if driver.capacity is not None}
    pins = {stop: driver for driver in small & keep.keys() for stop in keep[driver]}
    stops = [s.model_copy(update={"driver": pins[s.id]}) if s.id in pins else s for s in day.stops]
    return day.model_copy(update={"stops": stops})


def _proposal(
    inputs: PlanningInput, route: solver.Route, client: RoadClient | None, estimated: list[Mode]
) -> Proposal:
    day, terms, end = inputs.day, inputs.terms[route.driver], route.destination
    stops = {stop.id: stop for stop in day.stops}
    places: dict[str, solver.Point | solver.Stop] = {**terms.behind}
    places |= {stop: stops[stop] for stop in route.stops} | {"end": end}
    if terms.capacity is not None:
        places |= {centre_key((c.lat, c.lon)): c for c in (day.destination, *day.centres)}
    driver = next(driver for driver in day.roster() if driver.id == route.driver)
    delay, over = whole_minutes(route, driver.start_minutes)
    return Proposal(
        makers=[int(stop) for stop in route.stops],
        reliability=route.reliability,
        minutes=route.expected_minutes + over,
        arrivals=[solver.Arrival(**{k: t + over for k, t in each}) for each in route.arrivals],
        end=end,
        travel=legs_between(places, client, terms.mode),
        delay=delay,
        unloads={int(each.before): each.centre for each in route.unloads or ()},
        estimated=terms.mode in estimated,
    )


def whole_minutes(route: solver.Route, earliest: float) -> tuple[int, float]:
    """How much later than `earliest` it leaves, and the part of a minute that is over."""
    delay, over = divmod(max(0, (route.start_minutes or 0) - earliest), 1)
    return int(delay), over


def legs_between(
    places: Mapping[str, solver.Point | solver.Stop], client: RoadClient | None, mode: Mode = "car"
) -> Legs:
    """Between every two places of one route, for forecasts when stops are taken out of order."""
    return measured_legs(places, client, mode)[0]


def measured_legs(
    places: Mapping[str, solver.Point | solver.Stop], client: RoadClient | None, mode: Mode
) -> tuple[Legs, bool]:
    """Also whether a road server answered."""
    points = list(places.values())
    minutes, answered = estimate_minutes(points, mode), False
    if client := client and client.by(mode):
        with suppress(RoadError):
            table = replace(client, attempts=1).table(points)
            on_road = table.metres_to_road <= REFUSE_METRES
            known = np.isfinite(table.minutes) & on_road & on_road[:, None]
            minutes, answered = np.where(known, table.minutes, minutes), True
    legs = {
        a: {b: round(float(leg), 2) for b, leg in zip(places, row, strict=True)}
        for a, row in zip(places, minutes, strict=True)
    }
    return legs, answered
