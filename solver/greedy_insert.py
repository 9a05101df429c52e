"""Adding every stop that some driver can still take."""

from dataclasses import replace

import numpy as np

from solver import simulation
from solver.analytic_check import AnalyticCheck
from solver.insertion import Insertions, allowed, has_room, inserted, insertions
from solver.matrix import Flags, Ints
from solver.problem import TOLERANCE, Problem, Solution, Tour
from solver.schedule import schedule_of
from solver.simulated_check import SimulatedCheck

_LIKELY = 0.8
"""From this target up, a place that fails on mean times needs no simulation."""

_SCREEN_RUNS = 1_000
_SCREEN_SLACK = 0.015
"""How far under the target a place may come in the screening, and still be simulated in full."""

_LOOSE_TRIES = 40
"""The screening knows no unloading, gap or late departure. With those, only so many are tried."""


def insert_greedily(simulated: SimulatedCheck, solution: Solution) -> Solution:
    problem, solution = simulated.problem, list(solution)
    left = problem.left_out(solution)
    left = left[problem.wanted[left]]
    left = left[np.lexsort((-problem.reward[left], ~problem.must[left]))]
    # Must-visit stops get their chance with every driver before any other stop takes the room.
    for nodes in (left[problem.must[left]], left[~problem.must[left]]):
        for driver in range(len(solution)):
            while longer := _with_one_more(simulated, solution[driver], driver, nodes):
                solution[driver], nodes = longer, nodes[~np.isin(nodes, longer)]
    return solution


def _with_one_more(simulated: SimulatedCheck, tour: Tour, driver: int, nodes: Ints) -> Tour | None:
    """The first of `nodes` that fits, in its cheapest place."""
    problem = simulated.problem
    nodes = nodes[allowed(problem, driver, nodes) & has_room(problem, tour, driver, nodes)]
    if not nodes.size:
        return None
    costs = insertions(problem, simulated.analytic, tour, driver, nodes)
    hopeful = costs.need + _unloading(problem, tour, driver) <= problem.limits[driver] + TOLERANCE
    if hopeful.any() and problem.has_windows([*tour, *nodes.tolist()]):
        if (simulated.analytic.target or 0) >= _LIKELY:
            on_average = replace(simulated, analytic=AnalyticCheck(simulated.analytic.noise))
            hopeful = _meets_windows(on_average, tour, driver, nodes, costs, hopeful)
        hopeful = _meets_windows(simulated, tour, driver, nodes, costs, hopeful)
    tries = _LOOSE_TRIES if _is_screened_loosely(problem, driver) else None
    for column in np.flatnonzero(hopeful.any(axis=0))[:tries].tolist():
        places = np.flatnonzero(hopeful[:, column])
        for place in places[np.argsort(costs.need[places, column], kind="stable")][:3].tolist():
            longer = inserted(tour, place, int(nodes[column]))
            if (not tries or _may_fit(simulated, longer, driver)) and simulated.fits(
                longer, driver
            ):
                return longer
    return None


def _unloading(problem: Problem, tour: Tour, driver: int) -> float:
    """The minutes that it adds to the route as it is."""
    if np.isinf(problem.holds[driver]):
        return 0.0
    plan = schedule_of(problem, tour, driver)
    whole = problem.paces[driver] * (plan.legs.sum() + plan.services.sum())
    return float(whole - problem.minutes(tour, driver))


def _is_screened_loosely(problem: Problem, driver: int) -> bool:
    leaves_later = problem.leeways[driver] and np.isfinite(problem.closes).any()
    return bool(leaves_later or np.isfinite([problem.holds[driver], problem.pauses.min()]).any())


def _may_fit(simulated: SimulatedCheck, tour: Tour, driver: int) -> bool:
    """A few mornings are enough to rule most tours out."""
    target = simulated.analytic.target
    return target is None or simulated.chance(tour, driver, _SCREEN_RUNS // 5) > target - 0.1


def _meets_windows(
    simulated: SimulatedCheck,
    tour: Tour,
    driver: int,
    nodes: Ints,
    costs: Insertions,
    hopeful: Flags,
) -> Flags:
    """Screen places on one set of mornings, with the route's own times worked out only once."""
    problem, check = simulated.problem, simulated.analytic.for_driver(simulated.problem, driver)
    noise, target = check.noise, check.target
    departs, base = problem.departs[driver], problem.legs(tour, driver)
    # The last two legs and the last service stand for the new stop's, per minute of their mean.
    legs = noise.pace * np.append(base, [1, 1])[None]
    services = np.append(problem.services(tour), 1)[None]
    if target is not None:
        legs = noise.draw_legs(np.append(base, [1, 1]), _SCREEN_RUNS, simulated.rng)
        services = noise.draw_services(services[0], _SCREEN_RUNS, simulated.rng)
        if noise.name == "paper":  # its spread does not grow in proportion, so leave it out
            legs[:, -2:], services[:, -1] = noise.pace, 1
    served, punctual = simulation.drive(problem, tour, driver, legs[:, :-2], services[:, :-1])
    legs, services = check.pace * legs, check.pace * services
    leaves = np.pad(served[:, :-1] + services[:, :-1], ((0, 0), (1, 0)))
    latest = np.where(punctual, problem.limits[driver] + problem.leeways[driver], -np.inf)
    passed = np.zeros_like(hopeful)
    for place in range(len(tour), -1, -1):
        at = np.flatnonzero(hopeful[place])
        arrives = leaves[:, place, None] + legs[:, -2, None] * costs.there[place, at]
        onward = np.maximum(arrives, problem.opens[nodes[at]] - departs)
        in_window = onward <= problem.closes[nodes[at]] - departs + TOLERANCE
        onward += services[:, -1, None] * costs.service[place, at]
        onward += legs[:, -1, None] * costs.on[place, at]
        chance = (in_window & (onward <= latest[:, None] + TOLERANCE)).mean(axis=0)
        passed[place, at] = chance >= (target or 1) - _SCREEN_SLACK
        if place:
            latest = latest - legs[:, place] - services[:, place - 1]
            latest = np.minimum(latest, problem.closes[tour[place - 1]] - departs)
            latest[latest < problem.opens[tour[place - 1]] - departs - TOLERANCE] = -np.inf
    # A stop shares its neighbour's wait and service at one address, which the above leaves out.
    return passed | (hopeful & (costs.service < problem.service[nodes]))
