"""A problem together with the means of searching it."""

from dataclasses import dataclass

import numpy as np

from solver.analytic_check import AnalyticCheck
from solver.matrix import Flags
from solver.problem import Problem, Solution
from solver.search.districts import Districts
from solver.search.genetic import GeneticSearch
from solver.search.runner import SearchRunner, Strategy
from solver.search.running import AnnealingTask, run
from solver.search.styles import Styles
from solver.search.tables import Tables

_MANY_ROUTES, _MANY_STOPS = 8, 200


@dataclass(frozen=True)
class Attempt:
    problem: Problem
    check: AnalyticCheck
    fixed: Flags
    """By node: the stops that may not be dropped."""
    frozen: list[int]
    """The drivers whose routes stay as they are."""
    runner: SearchRunner
    rng: np.random.Generator

    def improve(
        self, start: Solution, share: float, *, even: bool = False, shown: bool = True
    ) -> Solution:
        """Search for this share of the budget that is left. Progress reports it if `shown`."""
        problem, solution = self.problem, list(start)
        drivers = np.setdiff1d(np.arange(len(start)), self.frozen).astype(np.int64)
        if not drivers.size or not problem.wanted.any():
            return solution
        tables = Tables.of(problem, self.check, np.arange(1, problem.end), drivers, self.fixed)
        if not tables.size:
            return solution
        if even:
            tables = tables.with_routes(steepness=1 / np.maximum(tables.routes["limit"], 1e-6))
        strategy = self._strategy(tables, tables.inward([start[each] for each in drivers.tolist()]))
        aside = problem.reward_of([start[driver] for driver in self.frozen])
        self.runner.run_strategy(
            strategy, share, lambda: shown * (aside + tables.reward_of(strategy.solution))
        )
        for driver, tour in zip(drivers.tolist(), tables.outward(strategy.solution), strict=True):
            solution[driver] = tour
        return solution

    def _strategy(self, tables: Tables, start: Solution) -> Strategy:
        first = run(AnnealingTask(tables, start, seed=int(self.rng.integers(2**63))))
        visits = sum(map(len, first.solution))
        minutes = first.effort / visits if visits and first.effort > 1e-6 else 1.0
        many = len(start) >= _MANY_ROUTES and tables.size >= _MANY_STOPS
        styles = Styles(tables.usual_worth / minutes, self.rng)
        return (Districts if many else GeneticSearch)(tables, first, styles)
