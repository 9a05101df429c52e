"""From a solution to the plan that people read."""

import math

import numpy as np

from solver import simulation
from solver.plan import Plan, Route
from solver.problem import Problem, Solution
from solver.rule import Rule
from solver.skipping import EXPLANATIONS, skipped_stops, why_empty


def report(
    problem: Problem, solution: Solution, rule: Rule, runs: int, rng: np.random.Generator
) -> Plan:
    """Simulate afresh: the draws that picked a winner flatter it. `rule` explains the skips."""
    day = problem.day
    routes = [
        Route(
            driver=driver.id,
            stops=[day.stops[node - 1].id for node in tour],
            minutes=problem.minutes(tour),
            expected_minutes=problem.expected_minutes(tour),
            reliability=simulation.reliability(problem, tour, day.limit_of(driver), runs, rng),
            arrivals=simulation.arrivals(problem, tour, rng),
        )
        for driver, tour in zip(day.roster(), solution, strict=True)
        if tour
    ]
    note = None if routes else why_empty(problem, rule)
    return Plan(
        reward=problem.reward_of(solution),
        reliability=math.prod(route.reliability for route in routes),
        routes=routes,
        skipped=skipped_stops(problem, solution, rule),
        note=note,
        explanation=EXPLANATIONS[note] if note else None,
    )
