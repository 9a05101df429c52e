"""A reliable plan that needs no compiled code, for when the search cannot run."""

import numpy as np

from solver.analytic_check import AnalyticCheck
from solver.budget import Budget
from solver.day import Day
from solver.given import Routes, read_routes
from solver.options import Options
from solver.paper.simheuristic import simheuristic
from solver.parts import in_parts, with_loads
from solver.plan import Plan
from solver.problem import Problem
from solver.repair import repair
from solver.report import report
from solver.search.warm_start import pinned
from solver.simulated_check import SimulatedCheck

_RUNS = 5_000
_STARTS = 5


def quick_plan(day: Day, options: Options, *, start: Routes | None = None) -> Plan:
    """A few savings starts, trimmed to the target reliability and then filled greedily."""
    searching, reporting = np.random.default_rng(options.seed).spawn(2)
    whole, day = day, in_parts(day)
    solution = kept = read_routes(day, start or {}, "start")
    problem = pinned(Problem.of(day, options.noise, options.reliability), kept)
    if not any(kept):
        budget = Budget(Options(seconds=2, iterations=_STARTS), None, None)
        _, _, solution = simheuristic(problem, budget, searching)
    check = AnalyticCheck.reliable(problem.noise, options.reliability)
    solution = repair(SimulatedCheck(problem, check, _RUNS, searching), solution, kept)
    return with_loads(report(problem, solution, check, _RUNS, reporting), whole, day)
