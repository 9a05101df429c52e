"""A problem together with the means of searching it."""

from dataclasses import dataclass

import numpy as np

from solver.matrix import Flags
from solver.problem import Problem, Solution
from solver.rule import Rule
from solver.search.crew import Crew
from solver.search.improving import improve
from solver.search.tables import Tables


@dataclass(frozen=True)
class Attempt:
    problem: Problem
    rule: Rule
    fixed: Flags
    """By node: the stops that may not be dropped."""
    frozen: list[int]
    """The drivers whose routes stay as they are."""
    crew: Crew
    rng: np.random.Generator

    def improve(
        self, start: Solution, share: float, *, even: bool = False, counts: bool = True
    ) -> Solution:
        """Search for this share of the budget that is left."""
        problem, solution = self.problem, list(start)
        drivers = np.setdiff1d(np.arange(len(start)), self.frozen).astype(np.int64)
        if not drivers.size or not problem.wanted.any():
            return solution
        tables = Tables.of(problem, self.rule, np.arange(1, problem.end), drivers, self.fixed)
        if even:
            tables = tables.with_routes(steepness=1 / np.maximum(tables.routes["limit"], 1e-6))
        tours = [start[driver] for driver in drivers.tolist()]
        found = improve(tables, tours, self.crew, share, self.rng, counts=counts)
        for driver, tour in zip(drivers.tolist(), found, strict=True):
            solution[driver] = tour
        return solution
