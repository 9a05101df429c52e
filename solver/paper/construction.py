"""The savings construction: one solution from one reading of the savings list."""

import numpy as np

from solver.analytic_check import ON_BASE_TIMES, AnalyticCheck
from solver.paper.merging import Merger
from solver.paper.savings import biased_order, ranked_arcs
from solver.problem import TOLERANCE, Problem, Solution, Tour

_REBUILD_BELOW = 0.9
"""A driver whose limit is within this share of the last build takes one of its routes, trimmed."""

_STARTS_PER_ARC = 50


class Construction:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._mergers: dict[AnalyticCheck, Merger] = {}
        longest = problem.limits.max(initial=-1.0) + TOLERANCE
        reachable = self._merger(ON_BASE_TIMES).alone <= longest
        self._nodes = np.flatnonzero(reachable & (problem.reward > 0))
        self._arcs = ranked_arcs(problem, self._nodes)

    @property
    def useful_starts(self) -> int:
        """On a tiny day, starts beyond this many only repeat earlier ones."""
        return int(_STARTS_PER_ARC * self._arcs.shape[1])

    def build(self, check: AnalyticCheck, rng: np.random.Generator | None = None) -> Solution:
        """Greedy without `rng`, biased-randomised with it. The richest routes get the drivers."""
        problem, arcs, free = self._problem, self._arcs, self._nodes
        if rng is not None:
            arcs = arcs.take(biased_order(arcs.shape[1], rng), axis=1)
        solution: Solution = [[] for _ in problem.limits]
        tours: list[Tour] = []
        built_for = np.inf
        for driver in np.argsort(-problem.limits, kind="stable").tolist():
            limit = float(problem.limits[driver])
            if limit < _REBUILD_BELOW * built_for or (limit < built_for and len(free) < 100):
                free = np.setdiff1d(free, [node for tour in solution for node in tour])
                tours = sorted(self._merger(check).merge(free, arcs, limit), key=self._worth)
                built_for = limit
            if tours:
                tour = tours.pop()
                solution[driver] = tour if limit == built_for else check.trim(problem, tour, driver)
        return solution

    def _worth(self, tour: Tour) -> float:
        return sum(map(self._problem.reward.item, tour))

    def _merger(self, check: AnalyticCheck) -> Merger:
        if check not in self._mergers:
            self._mergers[check] = Merger(self._problem, check)
        return self._mergers[check]
