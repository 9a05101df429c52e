"""Whether a route keeps its terms. Under a target, simulation has the last word."""

import math
from dataclasses import dataclass

import numpy as np

from solver import simulation
from solver.analytic_check import AnalyticCheck
from solver.problem import ANYONE, TOLERANCE, Problem, Tour
from solver.schedule import is_overloaded

_FIRST_RUNS = 2_500
_SURE = 3.0
"""Standard errors from the target at which no more runs are needed."""


@dataclass(frozen=True)
class SimulatedCheck:
    problem: Problem
    analytic: AnalyticCheck
    runs: int
    rng: np.random.Generator

    def fits(self, tour: Tour, driver: int) -> bool:
        return not tour or (self.may_carry(tour, driver) and self._in_time(tour, driver))

    def may_carry(self, tour: Tour, driver: int) -> bool:
        problem = self.problem
        light = problem.load[tour].sum() <= problem.capacities[driver] + TOLERANCE
        light &= problem.load[tour].max(initial=0) <= problem.holds[driver] + TOLERANCE
        return bool(light and np.isin(problem.pins[tour], [ANYONE, driver]).all())

    def chance(self, tour: Tour, driver: int, runs: int) -> float:
        limit = float(self.problem.limits[driver])
        return simulation.reliability(self.problem, tour, limit, runs, self.rng, driver)

    def _in_time(self, tour: Tour, driver: int) -> bool:
        problem, target = self.problem, self.analytic.target
        limit = problem.limits[driver] + TOLERANCE
        if target is None:
            served, punctual = simulation.on_average(problem, tour, driver, self.analytic.noise)
            return bool(punctual[0] and served[0, -1] <= limit)
        # Where the formula is accurate and agrees, an unlucky sample should not cost a stop.
        plain = not problem.has_windows(tour) and not is_overloaded(problem, tour, driver)
        trusted = plain and self.analytic.need_of(problem, tour, driver) <= limit
        hits, runs = 0.0, 0
        while True:
            more = max(runs, _FIRST_RUNS)
            hits, runs = hits + more * self.chance(tour, driver, more), runs + more
            lead = (hits / runs - target) / math.sqrt(target * (1 - target) / runs)
            if abs(lead) > _SURE or (trusted and lead > 0.5 and runs >= self.runs / 2):
                return lead > 0
            if runs >= 2 * self.runs:
                return lead >= (-2 if trusted else 0)
