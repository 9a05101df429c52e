"""The entry point."""

import numpy as np

from solver import simulation
from solver.analytic_check import ON_BASE_TIMES, AnalyticCheck
from solver.budget import Budget, Cancel, Progress
from solver.day import Day
from solver.given import Routes, read_routes
from solver.options import Options
from solver.paper.simheuristic import LONG_RUNS, simheuristic
from solver.parts import in_parts, with_loads
from solver.plan import Plan
from solver.problem import ANYONE, Problem, Solution
from solver.repair import repair
from solver.report import report
from solver.search.planning import search
from solver.search.warm_start import pinned
from solver.search.warming import warm_up
from solver.simulated_check import SimulatedCheck

_DEFAULTS = Options()


def solve(
    day: Day,
    options: Options = _DEFAULTS,
    *,
    start: Routes | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
) -> Plan:
    """Plan a day. The same seed and iteration count give the same plan.

    The stops in `start` stay with their drivers, even on a route that is under the target.
    """
    whole, day = day, in_parts(day)
    kept = read_routes(day, {} if start is None else start, "start")
    if options.method == "search" and day.stops:
        warm_up()  # before the clock starts
    budget = Budget(options, progress, cancel)
    problem = pinned(Problem.of(day, options.noise, options.reliability), kept)
    method = _published if options.method == "paper" else _search
    plan = method(problem, kept, budget)
    if progress:
        progress(1.0, plan.reward)
    return with_loads(plan, whole, day)


def _search(problem: Problem, kept: Solution, budget: Budget) -> Plan:
    searching, reporting = np.random.default_rng(budget.options.seed).spawn(2)
    check = AnalyticCheck.reliable(problem.noise, budget.options.reliability)
    solution, gains = search(problem, check, kept, budget, searching)
    runs = simulation.careful_runs(sum(map(len, solution)))
    return report(problem, solution, check, runs, reporting).model_copy(update={"what_if": gains})


def _published(problem: Problem, kept: Solution, budget: Budget) -> Plan:
    searching, reporting = np.random.default_rng(budget.options.seed).spawn(2)
    found = (kept,) * 3 if any(kept) else simheuristic(problem, budget, searching)

    def plan(solution: Solution, check: AnalyticCheck) -> Plan:
        if _goes_beyond_the_paper(problem):
            solution = repair(SimulatedCheck(problem, check, LONG_RUNS, searching), solution, kept)
        return report(problem, solution, check, LONG_RUNS, reporting)

    greedy, bds, bss = map(
        plan, found, [ON_BASE_TIMES, ON_BASE_TIMES, AnalyticCheck(problem.noise)]
    )
    return bss.model_copy(update={"greedy": greedy, "bds": bds})


def _goes_beyond_the_paper(problem: Problem) -> bool:
    """Whether the day has terms that the savings construction does not know."""
    own_ends = problem.starts.any() or (problem.ends != problem.end).any()
    bounds = np.isfinite(problem.closes).any() or np.isfinite(problem.capacities).any()
    duties = problem.must.any() or (problem.pins != ANYONE).any()
    unlike = (problem.paces != 1).any() or len(problem.ways) > 1 or np.isfinite(problem.holds).any()
    return bool(own_ends or bounds or duties or unlike)
