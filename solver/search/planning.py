"""The search from end to end."""

from dataclasses import replace

import numpy as np

from solver import simulation
from solver.analytic_check import AnalyticCheck
from solver.budget import Budget
from solver.options import Options
from solver.plan import WhatIf
from solver.problem import Problem, Solution
from solver.repair import repair
from solver.search import warm_start
from solver.search.attempt import Attempt
from solver.search.fewest import with_fewest
from solver.search.runner import SearchRunner
from solver.search.what_if import what_if
from solver.simulated_check import SimulatedCheck

_WHAT_IF_SHARE = 0.3
_EVEN_SHARE = 0.3
_WAITING_SHARE = 0.08


def search(
    problem: Problem, check: AnalyticCheck, kept: Solution, budget: Budget, rng: np.random.Generator
) -> tuple[Solution, WhatIf | None]:
    """`kept` holds the stops that drivers already have, which `problem` pins to them."""
    options = budget.options
    searching, simulating = rng.spawn(2)
    simulated = SimulatedCheck(
        problem, check, simulation.careful_runs(len(problem.day.stops)), simulating
    )
    kept = [
        warm_start.reordered_if_full(simulated, tour, driver, searching)
        for driver, tour in enumerate(kept)
    ]
    frozen = [
        driver for driver, tour in enumerate(kept) if warm_start.is_full(simulated, tour, driver)
    ]
    fixed = np.isin(np.arange(problem.end + 1), [node for tour in kept for node in tour])
    attempt = Attempt(problem, check, fixed, frozen, SearchRunner(budget), searching)

    solution = _best(attempt, kept, options)
    gains = what_if(attempt, solution, options.reliability) if options.what_if else None
    solution = [
        warm_start.in_old_order(simulated, tour, old, driver) if set(old) <= set(tour) else old
        for driver, (tour, old) in enumerate(zip(solution, kept, strict=True))
    ]
    return repair(simulated, solution, kept), gains


def _best(attempt: Attempt, start: Solution, options: Options) -> Solution:
    """First the most reward. Then, at no cost in reward, the routes that people would choose."""
    waits = bool(np.isfinite(attempt.problem.closes).any())
    own = 1 - _WHAT_IF_SHARE * options.what_if
    second = own * (_EVEN_SHARE if options.even else _WAITING_SHARE * waits)
    hands_over = waits or options.fewest_drivers
    solution = attempt.improve(start, own - second, until="full" if hands_over else "done")
    attempt = replace(attempt, impatient=hands_over)
    full = hands_over and attempt.has_all(solution)
    if full and options.fewest_drivers:
        return with_fewest(attempt, solution, own)
    if not second:
        return solution
    return attempt.improve(
        solution, own if full else second / (second + 1 - own), even=options.even
    )
