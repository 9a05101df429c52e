"""The search from end to end."""

import numpy as np

from solver import simulation
from solver.budget import Budget
from solver.judge import Judge
from solver.mending import mend
from solver.plan import WhatIf
from solver.problem import Problem, Solution
from solver.rule import Rule
from solver.search import keeping
from solver.search.attempt import Attempt
from solver.search.crew import Crew
from solver.search.what_if import what_if

_WHAT_IF_SHARE = 0.3
_EVEN_SHARE = 0.3


def search(
    problem: Problem, rule: Rule, kept: Solution, budget: Budget, rng: np.random.Generator
) -> tuple[Solution, WhatIf | None]:
    """`kept` holds the stops that drivers already have, which `problem` pins to them."""
    options = budget.options
    searching, judging = rng.spawn(2)
    judge = Judge(problem, rule, simulation.careful_runs(len(problem.day.stops)), judging)
    kept = [keeping.rescued(judge, tour, driver, searching) for driver, tour in enumerate(kept)]
    frozen = [driver for driver, tour in enumerate(kept) if keeping.is_full(judge, tour, driver)]
    fixed = np.isin(np.arange(problem.end + 1), [node for tour in kept for node in tour])
    attempt = Attempt(problem, rule, fixed, frozen, Crew(budget), searching)

    own = 1 - _WHAT_IF_SHARE * options.what_if
    evening = _EVEN_SHARE * own * options.even
    solution = attempt.improve(kept, own - evening)
    if options.even:
        solution = attempt.improve(solution, evening / (evening + 1 - own), even=True)
    gains = what_if(attempt, solution, options.reliability) if options.what_if else None
    solution = [
        keeping.in_old_order(judge, tour, old, driver) if set(old) <= set(tour) else old
        for driver, (tour, old) in enumerate(zip(solution, kept, strict=True))
    ]
    return mend(judge, solution, kept), gains
