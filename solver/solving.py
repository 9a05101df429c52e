"""The entry point."""

import numpy as np

from solver import simulation
from solver.budget import Budget, Cancel, Progress
from solver.day import Day
from solver.options import Options
from solver.paper.reliable import reliable_multistart
from solver.paper.simheuristic import LONG_RUNS, simheuristic
from solver.plan import Plan
from solver.problem import Problem
from solver.report import report
from solver.rule import ON_BASE_TIMES, Rule

_DEFAULTS = Options()


def solve(
    day: Day,
    options: Options = _DEFAULTS,
    *,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
) -> Plan:
    """Plan a day. The same seed and iteration count give the same plan."""
    budget = Budget(options, progress, cancel)
    problem = Problem.of(day, options.noise)
    method = _published if options.method == "paper" else _search
    plan = method(problem, options, budget)
    if progress:
        progress(1.0, plan.reward)
    return plan


def _search(problem: Problem, options: Options, budget: Budget) -> Plan:
    searching, reporting = np.random.default_rng(options.seed).spawn(2)
    solution = reliable_multistart(problem, options.reliability, budget, searching)
    rule = Rule.reliable(problem.noise, options.reliability)
    runs = simulation.careful_runs(sum(map(len, solution)))
    return report(problem, solution, rule, runs, reporting)


def _published(problem: Problem, options: Options, budget: Budget) -> Plan:
    searching, reporting = np.random.default_rng(options.seed).spawn(2)
    found = simheuristic(problem, budget, searching)
    others = {
        "greedy": report(problem, found.greedy, ON_BASE_TIMES, LONG_RUNS, reporting),
        "bds": report(problem, found.bds, ON_BASE_TIMES, LONG_RUNS, reporting),
    }
    bss = report(problem, found.bss, Rule(problem.noise), LONG_RUNS, reporting)
    return bss.model_copy(update=others)
