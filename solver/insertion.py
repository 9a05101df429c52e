"""What many stops would each cost at every place of one route."""

from typing import NamedTuple

import numpy as np

from solver import moments
from solver.analytic_check import AnalyticCheck
from solver.matrix import Flags, Floats, Ints
from solver.problem import ANYONE, NO_WAY, TOLERANCE, Problem, Tour


class Insertions(NamedTuple):
    """A row for each place in the tour, and a column for each stop."""

    there: Floats
    on: Floats
    service: Floats
    """Less what a neighbour at the same address already takes."""
    added: Floats
    """Mean minutes at the driver's pace, waiting aside. The three above are base times."""
    need: Floats


def insertions(
    problem: Problem, check: AnalyticCheck, tour: Tour, driver: int, nodes: Ints
) -> Insertions:
    check = check.for_driver(problem, driver)
    path, noise = problem.path(tour, driver), check.noise
    travel = problem.way(driver).travel
    there = travel[path[:-1, None], nodes]
    on = travel[nodes, path[1:, None]]
    cut = problem.legs(tour, driver)[:, None]
    shared = np.zeros((len(path), len(nodes)))
    stops = path[1:-1, None]
    shared[1:-1] = problem.together(stops, nodes) * problem.service[stops]
    service = np.maximum(problem.service[nodes] - np.maximum(shared[:-1], shared[1:]), 0)
    legs, services = check.sums(problem, tour, driver)
    legs = moments.add(moments.subtract(legs, noise.leg(cut)), noise.leg(there), noise.leg(on))
    need = check.need(legs, moments.add(services, noise.service(service)))
    added = problem.noise.pace * (there + on - (cut if tour else 0)) + service
    added = np.where(added < NO_WAY / 2, check.pace * added, added)
    return Insertions(there, on, service, added, need)


class Alone(NamedTuple):
    """How stops would fare as a driver's only one. Each test includes those above it."""

    over: Floats
    """The minutes that it needs beyond the limit. Infinite if there is no way."""
    carried: Flags
    """It is within the limit and within the car's capacity."""
    in_window: Flags


def alone(problem: Problem, check: AnalyticCheck, driver: int, nodes: Ints) -> Alone:
    check = check.for_driver(problem, driver)
    limit, departs, noise = problem.limits[driver], problem.departs[driver], check.noise
    there, on, service, added, need = (
        part[0] for part in insertions(problem, check, [], driver, nodes)
    )
    over = np.where(added < NO_WAY / 2, need - limit, np.inf)
    carried = (over <= TOLERANCE) & has_room(problem, [], driver, nodes)
    arrives = departs + check.need(noise.leg(there), moments.NOTHING)
    returns = problem.opens[nodes] + check.need(noise.leg(on), noise.service(service))
    in_window = (arrives <= problem.closes[nodes] + TOLERANCE) & (
        returns <= problem.finishes[driver] + TOLERANCE
    )
    return Alone(over, carried, carried & in_window)


def allowed(problem: Problem, driver: int, nodes: Ints) -> Flags:
    return np.isin(problem.pins[nodes], [ANYONE, driver])


def has_room(problem: Problem, tour: Tour, driver: int, nodes: Ints) -> Flags:
    room = min(problem.capacities[driver] - problem.load[tour].sum(), problem.holds[driver])
    return np.asarray(problem.load[nodes] <= room + TOLERANCE)


def inserted(tour: Tour, place: int, node: int) -> Tour:
    return [*tour[:place], node, *tour[place:]]
