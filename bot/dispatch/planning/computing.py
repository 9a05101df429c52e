"""Solves a planning input. Runs in the worker process, and touches no database."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

import solver
from bot.dispatch.planning.models import Outcome, PlanningInput, Proposal
from bot.roads.errors import RoadError
from bot.roads.osrm.client import REFUSE_METRES, RoadClient
from bot.roads.travel import with_road_times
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
        plan = quick_plan(roads.day, inputs.options, start=keep if inputs.keep_only else None)
    else:
        plan, stretch = _in_other_hours(inputs, roads.day, _best(inputs, roads.day, keep))
    plan = roads.complete(plan)
    client = None if roads.fallback else client
    what_if = plan.what_if
    return Outcome(
        routes={r.driver: _proposal(inputs, r, client) for r in plan.routes if r.stops},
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
    kept = solver.solve(day, _briefly(options), start=keep)
    if inputs.keep_only:
        return kept
    fresh = solver.solve(day, options)
    floor = min([options.reliability, *(route.reliability for route in fresh.routes)])
    holds = all(route.reliability >= floor - _SIMULATION_SLACK for route in kept.routes)
    good = kept.reward * _WORTH_A_RESHUFFLE >= fresh.reward and _musts(day, kept) >= _musts(
        day, fresh
    )
    spreads_out = options.even and len(fresh.routes) > len(kept.routes)
    return kept if holds and good and not spreads_out and _fits(day, kept) else fresh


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
            stop.model_copy(update={"window": changed.get(stop.id, stop.window)})
            for stop in day.stops
        ]
        day, what_if = day.model_copy(update={"stops": stops}), plan.what_if
        routes = {route.driver: route.stops for route in plan.routes}
        options = _briefly(inputs.options).model_copy(update={"what_if": False})
        plan = solver.solve(day, options, start=routes).model_copy(update={"what_if": what_if})
        used |= dict.fromkeys(map(int, changed), turn + 1)
    return plan, used


def _briefly(options: solver.Options) -> solver.Options:
    seconds = min(options.time_limit, 2.0)
    return options.model_copy(update={"method": "search", "seconds": seconds, "even": False})


def _musts(day: solver.Day, plan: solver.Plan) -> int:
    visited = {stop for route in plan.routes for stop in route.stops}
    return sum(stop.must_visit and stop.id in visited for stop in day.stops)


def _fits(day: solver.Day, plan: solver.Plan) -> bool:
    """Kept stops stay even when their stock has outgrown the car."""
    loads = {stop.id: stop.load for stop in day.stops}
    room = {driver.id: driver.capacity for driver in day.roster()}
    return all(
        (capacity := room[route.driver]) is None or sum(loads[s] for s in route.stops) <= capacity
        for route in plan.routes
    )


def _proposal(inputs: PlanningInput, route: solver.Route, client: RoadClient | None) -> Proposal:
    stops = {stop.id: stop for stop in inputs.day.stops}
    end = route.destination
    places: dict[str, solver.Point | solver.Stop] = {**inputs.terms[route.driver].behind}
    places |= {stop: stops[stop] for stop in route.stops} | {"end": end}
    return Proposal(
        makers=[int(stop) for stop in route.stops],
        reliability=route.reliability,
        minutes=route.expected_minutes,
        arrivals=route.arrivals,
        end=end,
        travel=legs_between(places, client),
    )


def legs_between(
    places: Mapping[str, solver.Point | solver.Stop], client: RoadClient | None
) -> Legs:
    """Between every two places of one route, for forecasts when stops are taken out of order."""
    points = list(places.values())
    minutes = estimate_minutes(points)
    if client:
        with suppress(RoadError):
            table = replace(client, attempts=1).table(points)
            on_road = table.metres_to_road <= REFUSE_METRES
            known = np.isfinite(table.minutes) & on_road & on_road[:, None]
            minutes = np.where(known, table.minutes, minutes)
    return {
        a: {b: round(float(leg), 2) for b, leg in zip(places, row, strict=True)}
        for a, row in zip(places, minutes, strict=True)
    }
