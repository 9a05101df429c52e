"""A problem together with the means of searching it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from solver.analytic_check import AnalyticCheck
from solver.matrix import Flags
from solver.problem import Problem, Solution
from solver.search.arrays import hopeless_stops
from solver.search.districts import Districts
from solver.search.genetic import GeneticSearch
from solver.search.runner import SearchRunner, Strategy
from solver.search.running import AnnealingTask, run
from solver.search.styles import Styles
from solver.search.tables import Tables
from solver.search.until_full import UntilFull

_MANY_ROUTES, _MANY_STOPS = 8, 200
_HOLDING_ON = 8
"""How much more a stop is worth once only time is to be saved, lest dropping it be the way."""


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
    impatient: bool = False
    """Whether time is now the aim, waiting included. That would mislead a search for reward."""

    def improve(
        self,
        start: Solution,
        share: float,
        *,
        even: bool = False,
        shown: bool = True,
        until: Literal["done", "full", "full_or_stuck"] = "done",
    ) -> Solution:
        """Search for this share of the budget that is left. Progress reports it if `shown`."""
        problem, solution = self.problem, list(start)
        drivers = np.setdiff1d(np.arange(len(start)), self.frozen).astype(np.int64)
        if not drivers.size or not problem.wanted.any():
            return solution
        tables = Tables.of(problem, self.check, np.arange(1, problem.end), drivers, self.fixed)
        if not tables.size:
            return solution
        if self.impatient:
            tables = tables.with_routes(impatience=1).with_worths(_HOLDING_ON)
        if even:
            tables = tables.with_routes(steepness=1 / np.maximum(tables.routes["limit"], 1e-6))
        strategy = self._strategy(tables, tables.inward([start[each] for each in drivers.tolist()]))
        if until != "done":
            strategy = UntilFull(strategy, tables, patient=until == "full")
        aside = problem.reward_of([start[driver] for driver in self.frozen])
        self.runner.run_strategy(
            strategy, share, lambda: shown * (aside + tables.reward_of(strategy.solution))
        )
        for driver, tour in zip(drivers.tolist(), tables.outward(strategy.solution), strict=True):
            solution[driver] = tour
        return solution

    def has_all(self, solution: Solution) -> bool:
        """Whether it lacks only stops that no driver could take."""
        problem, left = self.problem, self.problem.left_out(solution)
        drivers = np.setdiff1d(np.arange(len(solution)), self.frozen).astype(np.int64)
        return bool(hopeless_stops(problem, self.check, left[problem.wanted[left]], drivers).all())

    def _strategy(self, tables: Tables, start: Solution) -> Strategy:
        first = run(AnnealingTask(tables, start, seed=int(self.rng.integers(2**63))))
        visits = sum(map(len, first.solution))
        minutes = first.effort / visits if visits and first.effort > 1e-6 else 1.0
        many = len(start) >= _MANY_ROUTES and tables.size >= _MANY_STOPS
        styles = Styles(
            tables.usual_worth / minutes, self.rng, _HOLDING_ON if self.impatient else 1
        )
        return (Districts if many else GeneticSearch)(tables, first, styles)
