"""What one more driver, 30 more minutes or a lower target would add, by a short search each."""

from dataclasses import replace

import numpy as np

from solver.analytic_check import AnalyticCheck
from solver.plan import WhatIf
from solver.problem import Problem, Solution
from solver.search.attempt import Attempt

_LOWER_TARGETS = (0.95, 0.9, 0.8, 0.7, 0.5)
_MORE_MINUTES = 30


def what_if(attempt: Attempt, solution: Solution, target: float) -> WhatIf:
    problem, check = attempt.problem, attempt.check
    lower = next((each for each in _LOWER_TARGETS if each < target - 0.02), target / 2)
    lacking = problem.reward[problem.left_out(solution)].any()

    def gain(changed: Attempt, start: Solution, share: float) -> float:
        if not lacking:
            return 0.0
        found = changed.improve(start, share, shown=False)
        return max(0.0, problem.reward_of(found) - problem.reward_of(solution))

    longer = replace(problem, limits=problem.limits + _MORE_MINUTES)
    bolder = replace(attempt, check=AnalyticCheck(check.noise, lower))
    return WhatIf(
        extra_driver=gain(replace(attempt, problem=_one_more(problem)), [*solution, []], 1 / 3),
        extra_30_minutes=gain(replace(attempt, problem=longer), solution, 1 / 2),
        lower_target=0.0 if check.target is None else gain(bolder, solution, 1),
        lower_reliability=lower,
    )


def _one_more(problem: Problem) -> Problem:
    """They leave with the first driver, in a car like the largest."""
    departs = problem.departs.min() if problem.departs.size else 0.0
    capacity = problem.capacities.max() if problem.capacities.size else np.inf
    hold = problem.holds.max() if problem.holds.size else np.inf
    return replace(
        problem,
        holds=np.append(problem.holds, hold),
        aboard=np.append(problem.aboard, 0.0),
        flexible=np.append(problem.flexible, problem.flexible.any()),
        leeways=np.append(problem.leeways, 0.0),
        modes=[*problem.modes, "car"],
        limits=np.append(problem.limits, problem.day.max_minutes),
        capacities=np.append(problem.capacities, capacity),
        departs=np.append(problem.departs, departs),
        starts=np.append(problem.starts, 0),
        ends=np.append(problem.ends, problem.end),
        paces=np.append(problem.paces, 1.0),
        spreads=np.append(problem.spreads, problem.day.spreads.route),
    )
