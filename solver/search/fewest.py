"""When every stop fits: as few drivers as that takes, who then share the work."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.problem import ANYONE, Solution
from solver.search.attempt import Attempt

_TIDYING_SHARE = _TRY_SHARE = 0.25
_TRIES = 3
_BEST_SAVING = 0.25
"""No smaller team is tried that would need the work to shrink by more than this share."""


def with_fewest(attempt: Attempt, solution: Solution, share: float) -> Solution:
    """No stop is lost. Uses at most this share of the budget that is left."""
    solution = attempt.improve(solution, share * _TIDYING_SHARE)
    while smaller := _with_one_fewer(attempt, solution, share):
        solution = smaller
    team = [driver for driver, tour in enumerate(solution) if tour]
    return _only(attempt, team).improve(solution, share, even=True)


def _with_one_fewer(attempt: Attempt, solution: Solution, share: float) -> Solution | None:
    stops = {node for tour in solution for node in tour}
    for _, team in zip(range(_TRIES), _teams(attempt, solution), strict=False):
        start = [tour if driver in team else [] for driver, tour in enumerate(solution)]
        found = _only(attempt, team).improve(start, share * _TRY_SHARE, until="full_or_stuck")
        if stops <= {node for tour in found for node in tour}:
            return found
    return None


def _teams(attempt: Attempt, solution: Solution) -> Iterator[list[int]]:
    """Without one of the least busy; or those with most time, who may not be driving yet."""
    problem, drivers = attempt.problem, range(len(solution))
    busy = [driver for driver in drivers if solution[driver]]
    if len(busy) < 2:
        return
    work = [problem.minutes(tour, driver) for driver, tour in enumerate(solution)]
    pins = {int(problem.pins[node]) for tour in solution for node in tour} - {ANYONE}
    time = problem.limits
    spare = sorted(set(busy) - pins, key=lambda driver: work[driver])
    teams = [[driver for driver in busy if driver != resting] for resting in spare[:_TRIES]]
    ablest = sorted(drivers, key=lambda d: (d not in pins, -problem.base_limits[d], d not in busy))
    teams.insert(1, sorted(ablest[: len(busy) - 1]))
    # Standing at doors takes anyone as long, while a car may do a walker's legs in far less.
    alike = len(set(problem.modes)) == 1
    needed = sum(
        work[d] / problem.paces[d] if alike else problem.services(solution[d]).sum() for d in busy
    )
    for number, team in enumerate(teams):
        enough = np.sum(time[team] / problem.paces[team]) >= (1 - _BEST_SAVING) * needed
        if team and enough and pins <= set(team) and team not in teams[:number]:
            yield team


def _only(attempt: Attempt, team: list[int]) -> Attempt:
    resting = set(range(len(attempt.problem.limits))) - set(team)
    return replace(attempt, frozen=sorted({*attempt.frozen, *resting}))
