"""From a solution to the plan that people read."""

import math

import numpy as np

from solver import simulation
from solver.analytic_check import ON_BASE_TIMES, AnalyticCheck
from solver.plan import Plan, Route, Skipped, Unload
from solver.problem import Problem, Solution, Tour
from solver.schedule import schedule_of
from solver.skip_reasons import EXPLANATIONS, skipped_stops, why_empty


def report(
    problem: Problem, solution: Solution, check: AnalyticCheck, runs: int, rng: np.random.Generator
) -> Plan:
    """Simulate afresh: the draws that picked a winner flatter it. `check` explains the skips."""
    routes = [route(problem, tour, who, runs, rng) for who, tour in enumerate(solution) if tour]
    plan = assemble(problem, solution, routes, skipped_stops(problem, solution, check))
    if routes:
        return plan
    note = why_empty(problem, check)
    return plan.model_copy(update={"note": note, "explanation": EXPLANATIONS[note]})


def assemble(
    problem: Problem, solution: Solution, routes: list[Route], skipped: list[Skipped]
) -> Plan:
    musts = {stop.id for stop in problem.day.stops if stop.must_visit}
    return Plan(
        reward=problem.reward_of(solution),
        reliability=math.prod(route.reliability for route in routes),
        routes=routes,
        skipped=skipped,
        unmet=[each.id for each in skipped if each.id in musts] or None,
    )


def route(problem: Problem, tour: Tour, driver: int, runs: int, rng: np.random.Generator) -> Route:
    limit = float(problem.limits[driver])
    *arrivals, end = simulation.timetable(problem, tour, rng, driver)
    day, plan = problem.day, schedule_of(problem, tour, driver)
    names, centres = [day.stops[node - 1].id for node in tour], [day.destination, *day.centres]
    later = np.flatnonzero(plan.opens[plan.stops] > problem.opens[tour]).tolist()
    unloads = [Unload(before=names[at], centre=centres[n]) for at, n in plan.unloads.items()]
    return Route(
        driver=problem.day.roster()[driver].id,
        stops=names,
        minutes=simulation.on_average(problem, tour, driver, ON_BASE_TIMES.noise).served[0, -1],
        expected_minutes=end.expected,
        reliability=simulation.reliability(problem, tour, limit, runs, rng, driver),
        arrivals=arrivals,
        destination=problem.destination(tour, driver),
        start_minutes=plan.departs if problem.flexible[driver] else None,
        second_windows=[names[at] for at in later] or None,
        unloads=unloads or None,
    )
