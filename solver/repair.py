"""Making a solution keep every term: drop what breaks one, then add what still fits."""

import numpy as np

from solver import simulation
from solver.analytic_check import reward_per_minute
from solver.greedy_insert import insert_greedily
from solver.insertion import allowed, inserted, insertions
from solver.problem import TOLERANCE, Solution, Tour
from solver.schedule import schedule_of
from solver.simulated_check import SimulatedCheck


def repair(simulated: SimulatedCheck, solution: Solution, kept: Solution) -> Solution:
    """The stops of `kept` are never dropped. A route that cannot fit goes back to its own there."""
    solution = [
        _trimmed(simulated, tour, driver, set(own)) or own
        for driver, (tour, own) in enumerate(zip(solution, kept, strict=True))
    ]
    left = simulated.problem.left_out(solution)
    for node in left[simulated.problem.must[left]].tolist():
        solution = _with_room_for(simulated, solution, kept, node)
    return insert_greedily(simulated, solution)


def _trimmed(simulated: SimulatedCheck, tour: Tour, driver: int, fixed: set[int]) -> Tour | None:
    problem = simulated.problem
    pinned_here = allowed(problem, driver, np.array(tour, dtype=np.int64))
    tour = [node for node, fine in zip(tour, pinned_here, strict=True) if fine]
    while not simulated.fits(tour, driver):
        loose = [place for place, node in enumerate(tour) if node not in fixed]
        if not loose:
            return None
        # Dropping a stop after a missed window cannot help with that window.
        until = _first_late(simulated, tour, driver)
        rates = reward_per_minute(problem, tour, driver)
        worst = min(loose, key=lambda at: (at > until, problem.must[tour[at]], rates[at]))
        tour = tour[:worst] + tour[worst + 1 :]
    return tour


def _first_late(simulated: SimulatedCheck, tour: Tour, driver: int) -> int:
    problem = simulated.problem
    served = simulation.on_average(problem, tour, driver, simulated.analytic.noise).served[0, :-1]
    plan = schedule_of(problem, tour, driver)
    late = served + plan.departs > plan.closes[plan.stops] + TOLERANCE
    return int(np.argmax(np.append(late, True)))


def _with_room_for(
    simulated: SimulatedCheck, solution: Solution, kept: Solution, node: int
) -> Solution:
    """Put a must-visit stop on the route where its detour is least, at the cost of other stops."""
    problem, nodes = simulated.problem, np.array([node])
    offers = []
    for driver, tour in enumerate(solution):
        fixed = [each for each in tour if problem.must[each] or each in kept[driver]]
        if len(fixed) == len(tour) or not simulated.may_carry([*fixed, node], driver):
            continue
        least = insertions(problem, simulated.analytic, fixed, driver, nodes).need.min()
        if least <= problem.limits[driver] + TOLERANCE:
            added = insertions(problem, simulated.analytic, tour, driver, nodes).added[:, 0]
            offers.append((added.min(), driver, int(added.argmin()), fixed))
    for _, driver, place, fixed in sorted(offers)[:3]:
        longer = inserted(solution[driver], place, node)
        bare = [each for each in longer if each == node or each in fixed]
        if simulated.fits(bare, driver):
            tour = _trimmed(simulated, longer, driver, set(bare)) or bare
            return [*solution[:driver], tour, *solution[driver + 1 :]]
    return solution
