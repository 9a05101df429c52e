"""The published method: a biased-randomised multi-start, screened by short simulations."""

from typing import NamedTuple

import numpy as np

from solver import simulation
from solver.analytic_check import ON_BASE_TIMES, AnalyticCheck
from solver.budget import Budget
from solver.paper.construction import Construction
from solver.paper.incumbent import Incumbent
from solver.problem import TOLERANCE, Problem, Solution

SHORT_RUNS = 100
LONG_RUNS = 1_000


class Solutions(NamedTuple):
    greedy: Solution
    bds: Solution
    bss: Solution


def simheuristic(problem: Problem, budget: Budget, rng: np.random.Generator) -> Solutions:
    problem = problem.at_usual_pace()
    construction = Construction(problem)
    bds, bss = (Incumbent([[] for _ in problem.limits]) for _ in range(2))

    def consider(solution: Solution) -> None:
        reward = problem.reward_of(solution)
        if reward >= bds.reward:
            bds.offer(solution, reward, sum(problem.minutes(tour) for tour in solution if tour))
        # Against the best deterministic reward instead, hardly anything would be simulated.
        if reward >= bss.reward and _fits_on_average(problem, solution):
            bss.offer(solution, reward, _short_simulation(problem, solution, rng))

    # Starts built on base times fill the limit, so on a tight day none would fit on average.
    checks = [ON_BASE_TIMES, AnalyticCheck(problem.noise)]
    greedy = construction.build(ON_BASE_TIMES)
    consider(greedy)
    consider(construction.build(checks[1]))
    for start in range(construction.useful_starts):
        if not budget.allows(start, bss.reward):
            break
        consider(construction.build(checks[start % 2], rng))
    return Solutions(greedy, bds.solution, bss.solution)


def _fits_on_average(problem: Problem, solution: Solution) -> bool:
    """By the exact mean, so that a lucky short simulation cannot let a late route through."""
    return all(
        problem.expected_minutes(tour) <= limit + TOLERANCE
        for tour, limit in zip(solution, problem.limits, strict=True)
        if tour
    )


def _short_simulation(problem: Problem, solution: Solution, rng: np.random.Generator) -> float:
    """The mean total time."""
    runs = (simulation.durations(problem, tour, SHORT_RUNS, rng) for tour in solution if tour)
    return sum(float(times.mean()) for times in runs)
