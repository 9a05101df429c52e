"""The published multi-start with one change: every route must reach a target reliability."""

import numpy as np

from solver import simulation
from solver.budget import Budget
from solver.paper.construction import Construction
from solver.paper.incumbent import Incumbent
from solver.problem import Problem, Solution
from solver.rule import Rule, without_poorest


def reliable_multistart(
    problem: Problem, target: float, budget: Budget, rng: np.random.Generator
) -> Solution:
    construction, rule = Construction(problem), Rule.reliable(problem.noise, target)
    best = Incumbent([[] for _ in problem.limits])
    for start in range(construction.useful_starts + 1):
        solution = construction.build(rule, rng if start else None)
        reward = problem.reward_of(solution)
        if reward >= best.reward:
            minutes = sum(problem.expected_minutes(tour) for tour in solution if tour)
            best.offer(solution, reward, minutes)
        if not budget.allows(start, best.reward):
            break
    return _confirmed(problem, best.solution, target, rng)


def _confirmed(
    problem: Problem, solution: Solution, target: float, rng: np.random.Generator
) -> Solution:
    """The rule is an approximation, so simulation has the last word."""
    runs = simulation.careful_runs(sum(map(len, solution)))
    confirmed = []
    for tour, limit in zip(solution, problem.limits.tolist(), strict=True):
        while tour and simulation.reliability(problem, tour, limit, runs, rng) < target:
            tour = without_poorest(problem, tour)
        confirmed.append(tour)
    return confirmed
